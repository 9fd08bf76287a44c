import type { Flag } from "../store/columns.js";

export interface OrgRow {
  id: string;
  connectionId: string;
  owner: string;
  ownerType: "user" | "organization";
}

export interface RepoRow {
  id: string;
  connectionId: string;
  /** The forge's id for it. For a plain git repository, its URL or path. */
  forgeId: string;
  orgId: string;
  owner: string;
  name: string;
  defaultBranch: string | null;
  isPrivate: Flag;
  /** The forge's time for the last change of the above, so that a late webhook cannot undo a rename. */
  updatedAt: string | null;
  /** Set once its refs were recorded from git. Until then, a ref that we lack is not a missed push. */
  refsKnown: Flag;
  /** When its refs are next compared with git. Null when the hub does not ask git about it. */
  checkAt: number | null;
  /** Set if its forge told the hub of its creation. */
  seenCreated: Flag | null;
  /** The push that created its default branch, or the first to it since the hub saw the repository created. */
  firstPushId: string | null;
  /** Why the last comparison failed. */
  problem: string | null;
}

/** An event, which is not stored. */
export interface RepoOnboarding {
  repoId: string;
}

export interface AccountRow {
  id: string;
  login: string | null;
  name: string | null;
  email: string | null;
}

export interface RepoTables {
  org: OrgRow;
  repo: RepoRow;
  account: AccountRow;
}
