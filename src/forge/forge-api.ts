import type { Annotation } from "../protocol/goals/annotations.js";
import type { RepoFacts } from "../protocol/forge-events.js";
import type { RepoName } from "./forge.js";

/**
 * Calls that need credentials. Each is safe to repeat, also after it failed halfway, and each forge cuts
 * any text to fit. They do not retry. They throw `RateLimitError`, or an `SdmError`: `canceled` by the
 * signal, `unavailable` for a passing fault or a timeout, else `unauthenticated`, `forbidden`, `not-found`,
 * `conflict` or `invalid`.
 */
export interface ForgeApi {
  with(options: CallOptions): ForgeApi;
  /** Resolves if the forge knows the credentials, with whatever it says they lack, each as a sentence. */
  checkAccess(): Promise<string[]>;
  /** The owners that have installed an app. A token has none. */
  installedOn?(): Promise<string[]>;
  gitCredentials(repo: RepoName): Promise<{ username: string; password: string }>;

  /** Those of an organisation or a user that the credentials can see. */
  listRepos(owner: string): Promise<ForgeRepo[]>;
  findRepo(repo: RepoName): Promise<ForgeRepo | undefined>;
  /** A new one has no commits. One that exists is left as it is. */
  ensureRepo(draft: RepoDraft): Promise<Ensured<ForgeRepo>>;
  deleteRepo(repo: RepoName): Promise<void>;
  /** Keeps the topics that it has, and returns them all. `Spring Boot` is spelled `spring-boot`. */
  addTopics(repo: RepoName, topics: readonly string[]): Promise<string[]>;
  /** With `sha`, a branch that has moved on from that commit is a `conflict`. */
  deleteBranch(repo: RepoName, branch: string, sha?: string): Promise<void>;

  /** Leaves one active webhook to this address, with this secret and every event that we read. */
  ensureWebhook(target: Scope, webhook: { url: string; secret: string }): Promise<void>;
  deleteWebhook(target: Scope, url: string): Promise<void>;

  /** An open pull request from `head` to `base` is left as it is. */
  ensurePullRequest(repo: RepoName, draft: PullRequestDraft): Promise<Ensured<ForgePullRequest>>;
  /** By number, or the newest from a branch of the same repository, in any state. */
  findPullRequest(
    repo: RepoName,
    which: { number: number } | { head: string; base?: string },
  ): Promise<ForgePullRequest | undefined>;
  /** A `conflict` if its head is no longer `sha`, if it is closed, or if the forge's rules forbid it. */
  mergePullRequest(repo: RepoName, number: number, merge: Merge): Promise<ForgePullRequest>;
  /** One that is merged stays so. */
  closePullRequest(repo: RepoName, number: number): Promise<ForgePullRequest>;

  /** Opens an issue, or rewrites the open one that was made with the same key. */
  ensureIssue(
    repo: RepoName,
    draft: { key: string; title: string; body: string },
  ): Promise<Ensured<ForgeIssue>>;
  /** Comments on an issue or a pull request, or rewrites the comment that was made with the same key. */
  ensureComment(
    repo: RepoName,
    number: number,
    draft: { key: string; body: string },
  ): Promise<Ensured<{ url: string }>>;
  /** The tag must exist. A release that it has, even a draft, is left as it is. */
  ensureRelease(repo: RepoName, draft: ReleaseDraft): Promise<Ensured<ForgeRelease>>;

  setCommitStatus(repo: RepoName, status: CommitStatus): Promise<void>;
  /** Takes the place of `setCommitStatus` where the forge and the credentials allow for more. */
  setCheckRun?(repo: RepoName, run: CheckRun): Promise<void>;
}

export interface CallOptions {
  signal?: AbortSignal;
  /** Awaited before each request that changes something. It throws to hold that request back. */
  beforeWrite?(): Promise<void>;
}

/** An owner, or one repository. */
export interface Scope {
  owner: string;
  name?: string;
}

/** `created` is false when it was there already. */
export type Ensured<T> = T & { created: boolean };

export interface ForgeRepo extends RepoFacts {
  isArchived: boolean;
  /** It has no commits. */
  isEmpty: boolean;
}

export interface RepoDraft extends RepoName {
  description?: string;
  isPrivate: boolean;
}

export interface PullRequestDraft {
  title: string;
  body: string;
  /** Branches of the same repository. */
  head: string;
  base: string;
}

export interface ForgePullRequest {
  number: number;
  url: string;
  state: "open" | "closed" | "merged";
  head: string;
  headSha: string;
  base: string;
  /** The commit that merging put on `base`. */
  mergeSha?: string;
}

export interface Merge {
  sha: string;
  method: "merge" | "squash" | "rebase";
}

export interface ForgeIssue {
  number: number;
  url: string;
}

export interface ReleaseDraft {
  tag: string;
  name: string;
  body: string;
  prerelease: boolean;
  /** Unset, the forge decides. Gitea always does. */
  makeLatest?: boolean;
}

export interface ForgeRelease {
  tag: string;
  url: string;
  prerelease: boolean;
  draft: boolean;
}

export interface CommitStatus {
  sha: string;
  context: string;
  state: "pending" | "success" | "failure" | "error";
  description: string;
  targetUrl?: string;
}

export interface CheckRun extends CommitStatus {
  /** Another id is another run of the same context. It comes back in a `RerunEvent`. */
  id: string;
  hasStarted: boolean;
  /** Shown as it is, never as markup. Only its end, if it is long. */
  text: string;
  /** Shown once it has ended. For one id, the list must stay the same. */
  annotations: readonly Annotation[];
  canRerun: boolean;
}
