import { createHmac, randomUUID } from "node:crypto";

export const ZERO_SHA = "0".repeat(40);

export interface TestRepo {
  id: number;
  owner: string;
  name: string;
  defaultBranch?: string;
  private?: boolean;
}

/** A sha, or a commit's fields as GitHub names them. */
export type TestCommit = string | ({ id: string } & Record<string, unknown>);

const SHOP: TestRepo = { id: 1, owner: "acme", name: "shop" };
const TIME = "2026-01-02T03:04:05Z";
const AUTHOR = { name: "Test Author", email: "author@example.com", username: "author" };

export function repositoryBody({ id, owner, name, ...rest }: TestRepo = SHOP) {
  return {
    id,
    name,
    full_name: `${owner}/${name}`,
    owner: { login: owner, type: "Organization" },
    private: rest.private ?? false,
    default_branch: rest.defaultBranch ?? "main",
  };
}

function commitBody(commit: TestCommit) {
  const fields = typeof commit === "string" ? { id: commit } : commit;
  return { message: "Change things", timestamp: TIME, author: AUTHOR, committer: AUTHOR, ...fields };
}

/** `ref` is a full ref. By default a branch lists the commit `after`, which is also the head commit. */
export function pushBody(push: {
  repo?: TestRepo;
  ref?: string;
  before?: string | null;
  after: string | null;
  commits?: TestCommit[];
  headCommit?: TestCommit | null;
}) {
  const { repo, ref = "refs/heads/main" } = push;
  const before = push.before ?? ZERO_SHA;
  const after = push.after ?? ZERO_SHA;
  const deleted = after === ZERO_SHA;
  const commits = (push.commits ?? (deleted || ref.startsWith("refs/tags/") ? [] : [after])).map(commitBody);
  const defaultHead = deleted ? null : (commits.find(({ id }) => id === after) ?? after);
  const head = push.headCommit === undefined ? defaultHead : push.headCommit;
  return {
    ref,
    before,
    after,
    created: before === ZERO_SHA,
    deleted,
    commits,
    head_commit: head === null ? null : commitBody(head),
    repository: repositoryBody(repo),
    pusher: { name: AUTHOR.username, email: AUTHOR.email },
    sender: { login: AUTHOR.username },
  };
}

interface Discussion {
  repo?: TestRepo;
  action?: string;
  number?: number;
  title?: string;
  body?: string | null;
  state?: "open" | "closed";
  author?: string;
  updatedAt?: string;
}

function discussionBody(discussion: Discussion) {
  const { number = 1, title = "A title", body = "Some words", updatedAt = TIME } = discussion;
  const state = discussion.state ?? (discussion.action === "closed" ? "closed" : "open");
  return {
    number,
    title,
    body,
    state,
    user: { login: discussion.author ?? AUTHOR.username },
    created_at: TIME,
    updated_at: updatedAt,
    closed_at: state === "closed" ? updatedAt : null,
  };
}

export function issueBody(issue: Discussion & { assignees?: string[] } = {}) {
  return {
    action: issue.action ?? "opened",
    issue: { ...discussionBody(issue), assignees: (issue.assignees ?? []).map((login) => ({ login })) },
    repository: repositoryBody(issue.repo),
    sender: { login: AUTHOR.username },
  };
}

export function pullRequestBody(
  pull: Discussion & {
    head?: { branch: string; sha: string };
    base?: { branch: string; sha: string };
    /** Another repository for a fork, or null for one that is gone. */
    headRepo?: TestRepo | null;
    merged?: boolean;
    draft?: boolean;
  } = {},
) {
  const { head = { branch: "feature", sha: "b".repeat(40) }, merged = false, draft = false } = pull;
  const { base = { branch: "main", sha: "a".repeat(40) } } = pull;
  const repository = repositoryBody(pull.repo);
  const headRepo = pull.headRepo === null ? null : repositoryBody(pull.headRepo ?? pull.repo);
  return {
    action: pull.action ?? "opened",
    pull_request: {
      ...discussionBody(pull),
      merged,
      draft,
      head: { ref: head.branch, sha: head.sha, repo: headRepo },
      base: { ref: base.branch, sha: base.sha, repo: repository },
    },
    repository,
    sender: { login: AUTHOR.username },
  };
}

export interface TestWebhook {
  forge?: "github" | "gitea";
  event: string;
  /** A string or a buffer is sent as it is, anything else as JSON. */
  body: unknown;
  secret: string;
  delivery?: string;
  contentType?: string;
}

/** The headers and bytes that the forge would send. */
export function signedWebhook(webhook: TestWebhook) {
  const { forge = "github", event, secret, delivery = randomUUID(), body: given } = webhook;
  const body = Buffer.isBuffer(given)
    ? Buffer.from(given)
    : Buffer.from(typeof given === "string" ? given : JSON.stringify(given));
  const signature = createHmac("sha256", secret).update(body).digest("hex");
  const headers: Record<string, string> = {
    "content-type": webhook.contentType ?? "application/json",
    [`x-${forge}-event`]: event,
    [`x-${forge}-delivery`]: delivery,
    ...(forge === "github"
      ? { "x-hub-signature-256": `sha256=${signature}` }
      : { "x-gitea-signature": signature }),
  };
  return { headers, body };
}

export function postWebhook(hubUrl: string, webhook: TestWebhook): Promise<Response> {
  return fetch(`${hubUrl}/webhooks/${webhook.forge ?? "github"}`, {
    method: "POST",
    ...signedWebhook(webhook),
  });
}
