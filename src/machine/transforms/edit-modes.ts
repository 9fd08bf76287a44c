import type { GitPerson } from "../../git/types.js";

/** Where a transform's change goes. With a `title`, a pull request is opened from the branch. */
export interface EditMode {
  /** Default: the branch that the transform started from. */
  branch?: string;
  /** The commit's message. */
  message: string;
  title?: string;
  body?: string;
  /** Default: the branch that the transform started from. */
  targetBranch?: string;
  author?: GitPerson;
}

class PullRequestEditMode implements EditMode {
  constructor(
    readonly branch: string,
    readonly title: string,
    readonly body: string = title,
    readonly message: string = title,
    readonly targetBranch?: string,
  ) {}
}

export const editModes = {
  /** Commits to the branch that the transform started from, which is the default branch unless one was named. */
  commitToMaster: (message: string): EditMode => ({ message }),
  /** Commits to a branch, and opens no pull request. */
  commitToBranch: (branch: string, message: string): EditMode => ({ branch, message }),
  /** `body` and the commit's `message` default to the title. */
  PullRequest: PullRequestEditMode as new (
    branch: string,
    title: string,
    body?: string,
    message?: string,
    targetBranch?: string,
  ) => EditMode,
};
