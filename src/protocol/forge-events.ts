// What happened on a forge, in our words. The hub stores these as JSON until it has correlated them.
import type { BuildFacts } from "./builds.js";

/** A forge account, a commit's signature, or both. */
export interface PersonFacts {
  login?: string;
  name?: string;
  email?: string;
}

export interface RepoFacts {
  /** The forge's own id, which outlasts a rename or a transfer. */
  forgeId: string;
  owner: string;
  /** Absent when the event does not say. */
  ownerType?: "user" | "organization";
  name: string;
  defaultBranch?: string;
  isPrivate: boolean;
  /** When the forge last changed any of this, by its own clock. */
  updatedAt?: string;
}

export interface CommitFacts {
  sha: string;
  message: string;
  /** ISO 8601 in UTC, like every time here. */
  timestamp?: string;
  author?: PersonFacts;
  committer?: PersonFacts;
}

/** A branch or a tag was created, moved or deleted. */
export interface RefEvent {
  kind: "ref";
  repo: RepoFacts;
  refType: "branch" | "tag";
  /** Without `refs/heads/` or `refs/tags/`. */
  name: string;
  /** Null for a new ref, and for a deletion that does not say. */
  before: string | null;
  /** Null for a deletion. */
  after: string | null;
  /** Set when `after` may be a tag object, because the event did not name the commit. */
  unpeeled?: boolean;
  /** The pushed commits that the forge listed, oldest first. It may list only some. */
  commits: CommitFacts[];
  /** The commit at `after`, when the event describes it. */
  head?: CommitFacts;
  pusher?: PersonFacts;
}

export interface RepoEvent {
  kind: "repo";
  repo: RepoFacts;
  /** `refs-changed` says that a ref moved, but not where to. `withdrawn` is from the reach of our app. */
  action: "created" | "changed" | "deleted" | "withdrawn" | "refs-changed";
}

interface Discussion {
  repo: RepoFacts;
  /** In GitHub's spelling, such as `opened`, `closed` or `synchronize`. */
  action: string;
  number: number;
  title: string;
  body: string | null;
  author?: PersonFacts;
  createdAt: string;
  updatedAt: string;
  closedAt: string | null;
}

export interface IssueEvent extends Discussion {
  kind: "issue";
  state: "open" | "closed" | "deleted";
  closedBy?: PersonFacts;
  assignees: PersonFacts[];
}

export interface PullRequestEvent extends Discussion {
  kind: "pull-request";
  state: "open" | "closed";
  merged: boolean;
  draft: boolean;
  /** Also true when the head repository is gone. */
  fromFork: boolean;
  head: { branch: string; sha: string };
  base: { branch: string; sha: string };
}

export interface BuildEvent {
  kind: "build";
  repo: RepoFacts;
  build: BuildFacts;
}

export interface StatusFacts {
  sha: string;
  context: string;
  state: "pending" | "success" | "error" | "failure";
  description: string | null;
  targetUrl: string | null;
  timestamp: string;
}

export interface StatusEvent {
  kind: "status";
  repo: RepoFacts;
  status: StatusFacts;
}

export const releaseActions = [
  "created",
  "published",
  "released",
  "prereleased",
  "unpublished",
  "edited",
  "deleted",
] as const;

export interface ReleaseEvent {
  kind: "release";
  repo: RepoFacts;
  action: (typeof releaseActions)[number];
  forgeId: string;
  tagName: string;
  name: string;
  body: string | null;
  url: string | null;
  draft: boolean;
  prerelease: boolean;
  author?: PersonFacts;
  timestamp: string;
}

/** Someone asked, on the forge, for a commit's checks to run again. */
export interface RerunEvent {
  kind: "rerun";
  repo: RepoFacts;
  sha: string;
  /** Absent when it is for all of them. */
  check?: { id: string; name: string };
  sender?: PersonFacts;
}

export type ForgeEvent =
  BuildEvent | StatusEvent | ReleaseEvent | RefEvent | RepoEvent | IssueEvent | PullRequestEvent | RerunEvent;
