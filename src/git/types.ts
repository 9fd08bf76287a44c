export interface GitCredentials {
  username: string;
  password: string;
}

/** A repository that git can reach. */
export interface Remote {
  /** Names the mirror. It outlasts a rename, which changes `url`. */
  id: string;
  /** A URL without credentials, or an absolute path. */
  url: string;
  /** Asked each time git goes to the remote, since tokens expire. */
  credentials?: () => Promise<GitCredentials | undefined>;
}

export interface RemoteRefs {
  /** The branch that the remote's HEAD names. */
  head: string | undefined;
  /** Commit ids by full name, such as `refs/heads/main`: branches and tags, with tags peeled. */
  refs: Map<string, string>;
}

export interface GitPerson {
  name: string;
  email: string;
}

export interface GitCommit {
  sha: string;
  parents: string[];
  message: string;
  /** The committer's time, in ISO 8601. */
  timestamp: string;
  author: GitPerson;
  committer: GitPerson;
}

export interface TreeEntry {
  kind: "file" | "executable" | "link" | "directory" | "submodule";
  id: string;
}

/** One folder of a commit, by name. */
export type Tree = ReadonlyMap<string, TreeEntry>;

/** Reads what a mirror already has. Each method throws `not-found` for an id that it lacks. */
export interface GitObjects {
  /** Takes the id of a tree, or of a commit for its top folder. */
  tree(id: string): Promise<Tree>;
  /** The buffer is shared with other readers: do not change it. */
  blob(id: string): Promise<Buffer>;
  /** Blocks on a git process unless the answer is cached, as does `blobSync`. */
  treeSync(id: string): Tree;
  blobSync(id: string): Buffer;
}

/** A private, clean checkout of one commit. Disposing of it gives the folder back. */
export interface WorkingCopy extends AsyncDisposable {
  readonly dir: string;
}

/** A bare copy of one repository. */
export interface Mirror {
  readonly dir: string;
  readonly remote: Remote;
  readonly objects: GitObjects;
  /**
   * Makes sure that the commit is here, and returns its id; a tag object is peeled.
   * One that no branch or tag has, such as a fork's, is fetched by its id.
   * A tag that `ref` names in full is fetched even if its commit is here, so that working copies have it.
   * Throws `not-found` when the remote answered but lacks the commit, else `unavailable` or `forbidden`.
   */
  ensureCommit(sha: string, options?: { ref?: string; signal?: AbortSignal }): Promise<string>;
  /** Starts to fetch the branches and tags, for a caller who knows that one has moved but not yet where to. */
  prefetch(): void;
  /** Commits that `head` has and none of `exclude` has, newest first. Unknown excluded ids are ignored. */
  log(head: string, options: { exclude?: string[]; limit: number }): Promise<GitCommit[]>;
  isAncestor(ancestor: string, descendant: string): Promise<boolean>;
  /**
   * Paths that differ between two commits; a rename counts as both its paths. When `before` is absent or
   * gone, compares with the merge base of `defaultBranch`. Undefined means unknown: count every file.
   */
  changedFiles(range: {
    before?: string;
    after: string;
    defaultBranch?: string;
  }): Promise<string[] | undefined>;
  /** Paths changed since the merge base of `base` and `head`, as a pull request shows them. */
  changedSinceMergeBase(base: string, head: string): Promise<string[] | undefined>;
  /** With `branch`, HEAD is that branch at the commit; otherwise it is detached. */
  checkOut(sha: string, options?: { branch?: string; signal?: AbortSignal }): Promise<WorkingCopy>;
}

/** The mirrors and working copies under one folder, which one process owns. */
export interface Mirrors extends AsyncDisposable {
  readonly dir: string;
  /** An empty folder beside the working copies, which is removed as they are, also after a crash. */
  scratchDir(): WorkingCopy;
  /** Touches neither disk nor network until the mirror is used. */
  of(remote: Remote): Mirror;
  /** Removes those that nothing has fetched to, nor this process read, since then. They are made again on use. */
  removeUnused(before: number): Promise<void>;
}
