import { branchOfPullRequest } from "../../protocol/goals/forks.js";
import type {
  AccountFieldsFragment,
  CommitFieldsFragment,
  GoalSetFieldsFragment,
  PullRequestFieldsFragment,
  PushFieldsFragment,
  RepoFieldsFragment,
  TagFieldsFragment,
  TaskFieldsFragment,
} from "../../protocol/generated/machine.js";
import { SdmError } from "../../support/errors.js";

export type TriggerType = "push" | "tag" | "pull_request" | "task";

/** An account on a forge, or just the name and address on a commit. */
export interface Account {
  login?: string;
  name?: string;
  emails: { address: string }[];
  /** `screenName` is what `addressUsers` takes. */
  person?: { chatId?: { screenName: string } };
}

export interface Repo {
  id: string;
  owner: string;
  name: string;
  defaultBranch?: string;
  isPrivate: boolean;
  providerId: string;
  /** Its page on its forge. */
  url?: string;
  cloneUrl?: string;
  /** The chat channels that are linked to it. */
  channels: { name: string }[];
}

export interface Commit {
  sha: string;
  /** Empty if no event has described the commit. */
  message: string;
  timestamp?: string;
  author?: Account;
  committer?: Account;
}

/** What was pushed. A tag and a pull request have one too, so that one test serves all three. */
export interface Push {
  /** The id of the push, tag or pull request. */
  id: string;
  /** A pull request's own branch, or `pull/NUMBER` if it is from a fork. Empty for a tag. */
  branch: string;
  /** When the hub learned of it, in ISO 8601. */
  timestamp: string;
  /** Absent for a new branch, a tag and a pull request. */
  before?: { sha: string };
  after: Commit;
  /** Oldest first. The forge may list only some. */
  commits: { sha: string; message: string }[];
  repo: Repo;
}

export interface Tag {
  name: string;
}

export interface PullRequest {
  number: number;
  title: string;
  body: string;
  url?: string;
  draft: boolean;
  fromFork: boolean;
  branchName: string;
  baseBranchName: string;
  base: { sha: string };
  author?: Account;
}

/** Work that no rule planned, such as a skill's run or one repository's part in a campaign. */
export interface Task {
  kind: string;
  name: string;
  parameters: Readonly<Record<string, unknown>>;
}

/** What goals are planned for: a push to a branch, unless it has a `task`, a `tag` or a `pullRequest`. */
export interface Trigger {
  push: Push;
  tag?: Tag;
  pullRequest?: PullRequest;
  /** @internal */
  task?: Task;
}

export const typeOfTrigger = (trigger: Trigger): TriggerType =>
  trigger.task ? "task" : trigger.tag ? "tag" : trigger.pullRequest ? "pull_request" : "push";

export function triggerOfPush(push: PushFieldsFragment): Trigger {
  return {
    push: {
      id: push.id,
      branch: push.branch,
      timestamp: push.timestamp,
      before: push.before ?? undefined,
      after: commitOf(present(push.after, "commit")),
      commits: push.commits.map(({ sha, message }) => ({ sha, message: message ?? "" })),
      repo: repoOf(push.repo),
    },
  };
}

export function triggerOfTag({ id, name, timestamp, commit, repo }: TagFieldsFragment): Trigger {
  return {
    push: { id, branch: "", timestamp, after: commitOf(commit), commits: [], repo: repoOf(repo) },
    tag: { name },
  };
}

export function triggerOfPullRequest(request: PullRequestFieldsFragment): Trigger {
  const { id, number, title, draft, fromFork, branchName, baseBranchName, base } = request;
  return {
    push: {
      id,
      branch: branchOfPullRequest(request),
      timestamp: request.updatedAt,
      after: commitOf(request.head),
      commits: [],
      repo: repoOf(request.repo),
    },
    pullRequest: {
      number,
      title,
      draft,
      fromFork,
      branchName,
      baseBranchName,
      base,
      body: request.body ?? "",
      url: request.url ?? undefined,
      author: accountOf(request.author),
    },
  };
}

export function triggerOfTask(task: TaskFieldsFragment): Trigger {
  const { id, kind, name, branch, tag, commit, repo } = task;
  const timestamp = new Date(task.ts).toISOString();
  return {
    push: { id, branch: branch ?? "", timestamp, after: commitOf(commit), commits: [], repo: repoOf(repo) },
    tag: tag === null ? undefined : { name: tag },
    // The hub takes only an object.
    task: { kind, name, parameters: task.parameters as Task["parameters"] },
  };
}

/** The trigger as it was planned, even if its pull request has moved on since. */
export function triggerOfGoalSet({ commit, push, tag, pullRequest, task }: GoalSetFieldsFragment): Trigger {
  if (task) return triggerOfTask(task);
  if (pullRequest) return triggerOfPullRequest({ ...pullRequest, head: commit });
  return tag ? triggerOfTag(tag) : triggerOfPush(present(push, "push"));
}

export function repoOf(fields: RepoFieldsFragment | null): Repo {
  const repo = present(fields, "repository");
  return {
    ...repo,
    defaultBranch: repo.defaultBranch ?? undefined,
    url: repo.url ?? undefined,
    cloneUrl: repo.cloneUrl ?? undefined,
  };
}

function commitOf(commit: CommitFieldsFragment): Commit {
  return {
    sha: commit.sha,
    message: commit.message ?? "",
    timestamp: commit.timestamp ?? undefined,
    author: accountOf(commit.author),
    committer: accountOf(commit.committer),
  };
}

export function accountOf(account: AccountFieldsFragment | null): Account | undefined {
  if (!account) return undefined;
  const { login, name, emails, person } = account;
  return {
    login: login ?? undefined,
    name: name ?? undefined,
    emails,
    person: { chatId: person?.chatId ?? undefined },
  };
}

/** These fields are nullable only because a filter can empty them, and we use none. */
function present<T>(value: T | null, what: string): T {
  if (value === null) throw new SdmError("invalid", `The hub sent a trigger without its ${what}.`);
  return value;
}
