import { LockedSet } from "../goals/locked-set.js";
import { queueStatuses } from "../goals/statuses.js";
import type { Hub } from "../hub.js";
import type { Transaction } from "../store/store.js";

/** Queues what the status of this goal should say now, which after a replan is another goal's state. */
export async function mendStatus(hub: Hub, tx: Transaction, goalId: string): Promise<void> {
  const latest = await tx.db
    .selectFrom("goal as sent")
    .innerJoin("goalSet as sentSet", "sentSet.id", "sent.goalSetId")
    .innerJoin("goalSet", (join) =>
      join
        .onRef("goalSet.triggerId", "=", "sentSet.triggerId")
        .onRef("goalSet.sha", "=", "sentSet.sha")
        .onRef("goalSet.registration", "=", "sentSet.registration"),
    )
    .innerJoin("goal", (join) =>
      join.onRef("goal.goalSetId", "=", "goalSet.id").onRef("goal.uniqueName", "=", "sent.uniqueName"),
    )
    .select(["goal.id", "goal.goalSetId"])
    .where("sent.id", "=", goalId)
    .orderBy("goalSet.replan", "desc")
    .executeTakeFirst();
  if (!latest) return;
  const locked = await LockedSet.open(hub, tx, latest.goalSetId);
  await queueStatuses(hub, tx, locked.set, [locked.goal(latest.id)]);
}
