import type { RunGoalSubscription } from "../../protocol/generated/machine.js";
import type { CommitSource } from "../triggers/commit-source.js";

export type Assigned = RunGoalSubscription["SdmGoal"][number];

/**
 * Says why a goal that holds a lock must not run: a newer commit has been there before it. Git decides
 * which is newer, so it does not matter whether a webhook, an approval or a retry made this one late.
 */
export async function whyOutdated(
  { follows, rollback, set }: Assigned,
  commit: CommitSource,
): Promise<string | undefined> {
  const branch = set.push?.branch;
  for (const other of rollback ? [] : follows) {
    if (await commit.isDescendantOf(other.sha)) continue;
    const isOlder =
      branch !== undefined && other.branch === branch
        ? await isBehindOnBranch(commit, other.sha, branch)
        : await commit.reaches(other.sha, commit.id.sha);
    if (isOlder) return `The newer commit ${other.sha.slice(0, 7)} came first. To go back, use sdm rollback.`;
  }
  return undefined;
}

/** A branch can be reset or rewritten, so a commit is the newer only if the branch has kept it and not the other. */
async function isBehindOnBranch(commit: CommitSource, other: string, branch: string): Promise<boolean> {
  const head = await commit.headOf(branch);
  return (
    head === undefined || (await commit.reaches(head, other)) || !(await commit.reaches(head, commit.id.sha))
  );
}
