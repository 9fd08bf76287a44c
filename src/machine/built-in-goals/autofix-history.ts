import type { GitCommit } from "../../git/types.js";
import type { CommitSource } from "../triggers/commit-source.js";

/** A fix may commit this often between two commits by people. One more time means that it is in a loop. */
export const MAX_REPEATS = 2;

const MAX_TRAILING_COMMITS = 200;

export function markerOf(fixName: string): string {
  return `[atomist:autofix=${fixName.toLowerCase().replace(/[\s\]]+/g, "_")}]`;
}

export const commitMessageOf = (fixName: string): string =>
  `Autofix: ${fixName}\n\n[atomist:generated] ${markerOf(fixName)}`;

export interface AutofixHistory {
  /** Whether this push is the one that brought the fix's commit. */
  justRan(fixName: string): boolean;
  /** How often the fix has committed since the last commit by a person. */
  repeats(fixName: string): number;
}

export async function readAutofixHistory(commit: CommitSource): Promise<AutofixHistory> {
  const byFixes = trailingFixes(await commit.history(MAX_TRAILING_COMMITS));
  const pushed = byFixes.length > 0 ? trailingFixes(await commit.newCommits(byFixes.length)) : [];
  const count = (commits: GitCommit[], fixName: string): number =>
    commits.filter(({ message }) => message.includes(markerOf(fixName))).length;
  return {
    justRan: (fixName) => count(pushed, fixName) > 0,
    repeats: (fixName) => count(byFixes, fixName),
  };
}

/** A squashed commit quotes the messages of the fixes in it, but is a person's, with a subject of its own. */
function trailingFixes(newestFirst: GitCommit[]): GitCommit[] {
  const end = newestFirst.findIndex(({ message }) => !/^Autofix: .*\[atomist:autofix=/s.test(message));
  return end === -1 ? newestFirst : newestFirst.slice(0, end);
}
