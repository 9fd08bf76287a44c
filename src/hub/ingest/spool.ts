// To put a webhook in the inbox writes a page in each of two indexes. In the spool, those that came together are
// one row at the end of a table. So a burst is answered sooner, and indexed in large pieces when it is over.
import { setTimeout as pause } from "node:timers/promises";
import type { Hub } from "../hub.js";
import { fromJson, newId, toJson } from "../store/columns.js";
import { prepared } from "../store/prepared.js";
import type { Db, Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { startWorker, type Worker } from "../worker.js";
import type { Burst } from "./burst.js";
import { addToInbox } from "./inbox.js";
import type { SpoolRow, StoredWebhook } from "./tables.js";

const LOOK_AGAIN_MS = 100;
/** How much one transaction moves, unless a single row is larger. */
const MOVE = { rows: 100, characters: 500_000 };

const insertRow = prepared((db, row: SpoolRow) => db.insertInto("spool").values(row));

export async function addToSpool(tx: Transaction, writer: string, all: StoredWebhook[]): Promise<void> {
  if (all.length === 0) return;
  const webhooks = toJson(all);
  await insertRow(tx.db, { id: newId(), writer, count: all.length, size: webhooks.length, webhooks });
  tx.notify(Topic.spool);
}

const oldest = (db: Db, limit: number): Promise<{ id: string; size: number }[]> =>
  db.selectFrom("spool").select(["id", "size"]).orderBy("id").limit(limit).execute();

export const isSpoolEmpty = async (db: Db): Promise<boolean> => (await oldest(db, 1)).length === 0;

export const isSpooledByOthers = async (db: Db, writer: string): Promise<boolean> =>
  (await db.selectFrom("spool").select("id").where("writer", "!=", writer).limit(1).execute()).length > 0;

async function moveOldest(tx: Transaction): Promise<void> {
  await tx.lock("spool");
  let room = MOVE.characters;
  const ids = (await oldest(tx.db, MOVE.rows))
    .filter(({ size }, index) => (room -= size) >= 0 || index === 0)
    .map(({ id }) => id);
  if (ids.length === 0) return;
  const rows = await tx.db
    .selectFrom("spool")
    .select("webhooks")
    .where("id", "in", ids)
    .orderBy("id")
    .execute();
  await tx.db.deleteFrom("spool").where("id", "in", ids).execute();
  await addToInbox(
    tx,
    rows.flatMap(({ webhooks }) => fromJson(webhooks)),
  );
}

/** Moves the spool to the inbox, oldest first. */
export function startEmptyingSpool(hub: Hub, burst: Burst): Worker {
  return startWorker(hub, {
    task: "move spooled webhooks to the inbox",
    topics: [Topic.spool],
    sweepMs: 2_000,
    async run() {
      const [first] = await oldest(hub.store.db, 1);
      if (!first) return false;
      if (burst.mayPutOff(first.id)) await pause(LOOK_AGAIN_MS);
      else await hub.store.write(moveOldest);
      return true;
    },
  });
}
