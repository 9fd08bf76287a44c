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
  if (rollback || !follows || follows.sha === commit.id.sha) return undefined;
  const isSameBranch = set.push !== null && follows.branch === set.push.branch;
  const isOlder = isSameBranch
    ? await isBehindOnBranch(commit, follows.sha, set.push?.branch ?? "")
    : await commit.reaches(follows.sha, commit.id.sha);
  if (!isOlder) return undefined;
  return `Skipped: the newer commit ${follows.sha.slice(0, 7)} has gone before it. To go back, use sdm rollback.`;
}

/** A branch can be reset or rewritten, so the newer commit is the one that it still has. */
async function isBehindOnBranch(commit: CommitSource, other: string, branch: string): Promise<boolean> {
  if (await commit.isDescendantOf(other)) return false;
  const head = await commit.headOf(branch);
  if (head === undefined) return true;
  const [hasOther, hasOurs] = await Promise.all([
    commit.reaches(head, other),
    commit.reaches(head, commit.id.sha),
  ]);
  return hasOther || !hasOurs;
}
