import type { Flag, Json } from "../store/columns.js";

export type RefType = "branch" | "tag";

export interface CommitRow {
  id: string;
  repoId: string;
  sha: string;
  message: string | null;
  timestamp: string | null;
  authorId: string | null;
  committerId: string | null;
  /** The last push that listed it, which keeps it from being removed; or any id of the time it was last seen. */
  seenWith: string;
}

/** Where a branch or tag is now. */
export interface RefRow {
  id: string;
  repoId: string;
  refType: RefType;
  name: string;
  /** Null when it is known not to exist. */
  sha: string | null;
  /** The push that put it there, unless it was just found there. */
  pushId: string | null;
  /** Set while webhooks leave the order of its pushes open and git has not settled it. */
  guessed: Flag;
}

/** One creation, move or deletion of a branch or a tag. */
export interface PushRow {
  id: string;
  repoId: string;
  refType: RefType;
  name: string;
  before: string | null;
  /** Null for a deletion. */
  sha: string | null;
  commits: Json<string[]>;
  pusherId: string | null;
  /** Found by comparing refs, so it may stand for several pushes. */
  madeUp: Flag;
  timestamp: string;
}

export interface PushTables {
  gitCommit: CommitRow;
  ref: RefRow;
  push: PushRow;
}

export const commitId = (repoId: string, sha: string): string => `${repoId}:${sha}`;

export const refId = (repoId: string, refType: RefType, name: string): string =>
  `${repoId}:${refType}:${name}`;
