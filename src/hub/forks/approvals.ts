import type { GoalSetRow } from "../goals/tables.js";
import type { PullRequestRow } from "../issues/tables.js";
import type { Db } from "../store/store.js";
import type { ForkApprovalRow } from "./tables.js";

export const approvalOf = (
  db: Db,
  pullRequestId: string,
  sha: string,
): Promise<ForkApprovalRow | undefined> =>
  db
    .selectFrom("forkApproval")
    .selectAll()
    .where((where) => where.and({ pullRequestId, sha }))
    .executeTakeFirst();

export const needsApproval = async (db: Db, pull: PullRequestRow, sha = pull.headSha): Promise<boolean> =>
  pull.fromFork === 1 && !(await approvalOf(db, pull.id, sha));

/** A pull request that the hub no longer has is taken to be a fork's. */
export async function isForFork(
  db: Db,
  { triggerType, triggerId }: Pick<GoalSetRow, "triggerType" | "triggerId">,
): Promise<boolean> {
  if (triggerType !== "pull_request") return false;
  const pull = await db
    .selectFrom("pullRequest")
    .select("fromFork")
    .where("id", "=", triggerId)
    .executeTakeFirst();
  return pull?.fromFork !== 0;
}
