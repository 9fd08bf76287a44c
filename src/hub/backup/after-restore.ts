import { LockedSet } from "../goals/locked-set.js";
import type { Hub } from "../hub.js";
import type { Transaction } from "../store/store.js";
import { readTimer, setTimer } from "../timers/timers.js";

const TAKEN = "backup-taken";

/** Marks a copy whose original goes on running. */
export const markAsBackup = (tx: Transaction): Promise<void> => setTimer(tx, TAKEN, Date.now());

/** A goal that had not ended when a backup was taken may have run since, and must not run again unasked. */
export async function settleRestoredGoals(hub: Hub): Promise<void> {
  if ((await readTimer(hub.store.db, TAKEN)) === 0) return;
  const count = await hub.store.write(async (tx) => {
    const [mark] = await tx.db.deleteFrom("timer").where("name", "=", TAKEN).returning("at").execute();
    if (!mark) return 0;
    const sets = await tx.db.selectFrom("goalSet").select("id").where("pending", "=", 1).execute();
    const description = "Canceled: restored from a backup, so it may have run since";
    for (const { id } of sets) await (await LockedSet.open(hub, tx, id)).cancelAll({ description });
    // The forge may have newer statuses than these.
    await tx.db.deleteFrom("outbox").execute();
    return sets.length;
  });
  if (count === 0) return;
  hub.logger.warn(
    `The store is from a backup. Unfinished goal sets were canceled: ${count}. See: sdm replan`,
  );
}
