import * as z from "zod";
import type { ForgeEvent, IssueEvent } from "../../protocol/forge-events.js";
import {
  flag,
  forgeId,
  optional,
  parseBody,
  person,
  refName,
  repository,
  sha,
  text,
  toPerson,
  toRepo,
  toTime,
} from "./fields.js";

export interface DiscussionDialect {
  /** GitHub's spelling for each action that the forge spells differently. */
  actions: ReadonlyMap<string, string>;
}

const discussion = z.object({
  number: z.int32().positive(),
  title: text,
  body: text,
  state: text,
  user: person,
  created_at: text,
  updated_at: text,
  closed_at: text,
});

const issueBody = z.object({
  repository,
  action: text,
  sender: person,
  issue: discussion.extend({ assignees: optional(z.array(person)), closed_by: person }),
});

const branch = z.object({ ref: refName, sha, label: text, repo: optional(z.object({ id: forgeId })) });

const pullRequestBody = z.object({
  repository,
  action: text,
  pull_request: discussion.extend({ merged: flag, merged_at: text, draft: flag, head: branch, base: branch }),
});

type Discussion = Omit<IssueEvent, "kind" | "repo" | "state" | "assignees"> & { state: "open" | "closed" };

function toDiscussion(
  fields: z.infer<typeof discussion>,
  givenAction: string | null | undefined,
  { actions }: DiscussionDialect,
): Discussion {
  const action = givenAction ? (actions.get(givenAction) ?? givenAction) : "edited";
  const closedAt = toTime(fields.closed_at) ?? null;
  const isClosed = fields.state ? fields.state === "closed" : closedAt !== null || action === "closed";
  const createdAt = toTime(fields.created_at);
  const updatedAt = toTime(fields.updated_at) ?? new Date().toISOString();
  return {
    action,
    number: fields.number,
    title: fields.title ?? "",
    body: fields.body ?? null,
    state: isClosed ? "closed" : "open",
    author: toPerson(fields.user),
    createdAt: createdAt ?? updatedAt,
    updatedAt,
    closedAt: isClosed ? closedAt : null,
  };
}

export function issueEvents(payload: unknown, dialect: DiscussionDialect): ForgeEvent[] {
  const body = parseBody(issueBody, "issues", payload);
  const facts = toDiscussion(body.issue, body.action, dialect);
  return [
    {
      kind: "issue",
      repo: toRepo(body.repository),
      ...facts,
      state: facts.action === "deleted" ? "deleted" : facts.state,
      closedBy: toPerson(body.issue.closed_by ?? (facts.action === "closed" ? body.sender : undefined)),
      assignees: body.issue.assignees?.flatMap((assignee) => toPerson(assignee) ?? []) ?? [],
    },
  ];
}

export function pullRequestEvents(payload: unknown, dialect: DiscussionDialect): ForgeEvent[] {
  const body = parseBody(pullRequestBody, "pull_request", payload);
  const { head, base, merged, merged_at, draft } = body.pull_request;
  const repo = toRepo(body.repository);
  // Gitea names the pull request's own ref when no branch holds the commits. Either the branch was
  // deleted, and `label` recalls it, or they came by `refs/for/`, which takes no write access.
  const hasBranch = !head.ref.startsWith("refs/pull/");
  const headBranch = hasBranch ? head.ref : refName.safeParse(head.label).data;
  return [
    {
      kind: "pull-request",
      repo,
      ...toDiscussion(body.pull_request, body.action, dialect),
      merged: merged ?? toTime(merged_at) !== undefined,
      draft: draft ?? false,
      fromFork: !head.repo || String(head.repo.id) !== repo.forgeId || headBranch === undefined,
      head: { branch: headBranch ?? head.ref, sha: head.sha },
      base: { branch: base.ref, sha: base.sha },
    },
  ];
}
