import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import type { Hub } from "../hub.js";
import { requireRole, type Caller } from "../keys/access.js";
import { publish } from "../machines/publish.js";
import { findRow } from "../store/rows.js";
import type { Transaction } from "../store/store.js";
import { commitOf, type Actor } from "./interventions.js";
import { LockedSet } from "./locked-set.js";
import { queueStatuses } from "./statuses.js";
import type { GoalSetRow } from "./tables.js";
import { findTrigger } from "./triggers.js";

export function replan({ hub, caller }: Actor, goalSetId: string): Promise<GoalSetRow> {
  requireRole(caller, "operator");
  return hub.store.write((tx) => planAgain(hub, tx, caller, goalSetId));
}

/** When it refuses, it has written nothing. */
export async function planAgain(
  hub: Hub,
  tx: Transaction,
  caller: Pick<Caller, "name">,
  goalSetId: string,
): Promise<GoalSetRow> {
  const locked = await LockedSet.open(hub, tx, goalSetId);
  const { triggerId, sha, registration } = locked.set;
  const later = tx.db
    .selectFrom("goalSet")
    .select("id")
    .where((where) => where.and({ triggerId, sha, registration }))
    .where("replan", ">", locked.set.replan);
  if (await later.executeTakeFirst()) {
    throw new SdmError("conflict", "That goal set has been planned again already. Replan the latest one.");
  }
  const { event } = await findTrigger(tx, locked.set);
  if (
    (await publish(tx, event.type, event.subject, {
      machine: registration,
      number: locked.set.replan + 1,
    })) === 0
  ) {
    throw new SdmError(
      "conflict",
      `No version of the machine "${registration}" is there to plan it. Start one.`,
    );
  }
  await audit(tx, caller, "goal.replan", await commitOf(tx.db, locked.set));
  await locked.cancelAll({
    by: { action: "cancel", userId: caller.name },
    description: `Replanned by ${caller.name}`,
  });
  await queueStatuses(hub, tx, locked.set, []);
  return tx.db
    .updateTable("goalSet")
    .set({ replannedBy: caller.name })
    .where("id", "=", goalSetId)
    .returningAll()
    .executeTakeFirstOrThrow();
}

export function planTrigger(
  { hub, caller }: Actor,
  triggerId: string,
  machine: string | undefined,
): Promise<boolean> {
  requireRole(caller, "operator");
  return hub.store.write(async (tx) => {
    const push = await findRow(tx.db, "push", triggerId);
    const sha = push?.sha ?? "";
    const { event, repoId } = await findTrigger(tx, {
      triggerType: push?.refType === "tag" ? "tag" : "push",
      triggerId,
      sha,
    });
    if ((await publish(tx, event.type, event.subject, { machine, number: 0 })) === 0) {
      throw new SdmError("conflict", "No machine is there that plans goals for it. Start one.");
    }
    await audit(tx, caller, "goal.replan", await commitOf(tx.db, { repoId, sha }));
    return true;
  });
}
