/** Paths start at the working copy's top folder. A glob that begins with `!` leaves files out. */
export type FilePattern = { directory: string } | { globPattern: string | string[] };

/** Files that a goal hands to later goals of its set. */
export interface GoalOutput {
  classifier: string;
  pattern: FilePattern;
}

/** Files that last from one commit to the next, and that the goal can make again if they are missing. */
export interface DependencyCache {
  /** Goals of one repository share a cache if they declare it alike. */
  classifier: string;
  pattern: FilePattern;
  /** Globs of the files whose contents decide whether it still fits, such as the lockfile. */
  keyFiles: string | readonly string[];
  /** Whatever else it depends on, such as the version of a compiler. */
  key?: string;
  /** Whether to start from the latest one when the key files have changed. Default false. */
  reuseOlder?: boolean;
}

/** The goal details that pass files between goals and commits. */
export interface FileDetails {
  /** The classifiers of earlier goals' outputs, which are put into its working copy before it runs. */
  input?: readonly (string | { classifier: string })[];
  /** What later goals of its set can ask for, saved when it succeeds. */
  output?: readonly GoalOutput[];
  /** Restored before it runs if there is one that fits, and otherwise saved when it succeeds. */
  cache?: readonly DependencyCache[];
}
