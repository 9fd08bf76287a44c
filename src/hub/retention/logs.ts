import { sql } from "kysely";
import type { Hub } from "../hub.js";
import { isCurrent } from "./history.js";
import { findOld, type Rule } from "./rule.js";

/** Deleting more in one transaction would keep other writers waiting. */
const BYTES_AT_ONCE = 8 * 2 ** 20;

export const logsRule: Rule = {
  what: "logs",
  tables: ["logChunk"],
  period: "logs",
  async *sweep(hub, before) {
    const { db } = hub.store;
    const old = findOld(db, {
      table: "attempt",
      by: "endedAt",
      before,
      among: sql`"endedAt" is not null and "logExpired" = 0`,
      keep: sql`exists (
        select 1 from goal as own
        join "goalSet" as "ownSet" on "ownSet".id = own."goalSetId"
        join activity on activity."triggerId" = "ownSet"."triggerId" and activity.sha = "ownSet".sha
        where own.id = attempt."goalId" and ${isCurrent(sql`deployment.live = 1`)}
      )`,
    });
    for await (const ids of old) {
      const logs = db.selectFrom("attempt").select(["id", "logBytes"]).where("id", "in", ids);
      let [batch, bytes]: [string[], number] = [[], 0];
      for (const { id, logBytes } of ids.length > 0 ? await logs.execute() : []) {
        // First, so that a crash cannot leave a blob that no row knows of.
        if (logBytes > 0) await hub.blobs.logs.remove(id);
        batch.push(id);
        if ((bytes += logBytes) < BYTES_AT_ONCE) continue;
        yield await markExpired(hub, batch);
        [batch, bytes] = [[], 0];
      }
      yield await markExpired(hub, batch);
    }
  },
};

async function markExpired({ store }: Hub, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  await store.write(async ({ db }) => {
    await db.deleteFrom("logChunk").where("attemptId", "in", ids).execute();
    await db.updateTable("attempt").set({ logExpired: 1, logBytes: 0 }).where("id", "in", ids).execute();
  });
}
