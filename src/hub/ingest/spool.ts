// A webhook in the inbox costs three pages: its body, and one in each of two indexes. In the spool, those that
// came together are one row at the end of a table, so a burst is answered sooner, and indexed when it is over.
import { setTimeout as pause } from "node:timers/promises";
import type { Hub } from "../hub.js";
import { fromJson, newId, timeOfId, toJson } from "../store/columns.js";
import type { Db, Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { startWorker, type Worker } from "../worker.js";
import { addToInbox, type Arrival } from "./inbox.js";
import type { SpoolRow } from "./tables.js";

/** A burst that lasts longer than this is slowed to the rate at which the spool is emptied. */
const MAX_WAIT_MS = 5_000;
const LOOK_AGAIN_MS = 100;
/** How much one transaction moves, unless a single row is larger. */
const MOVE_BYTES = 4 * 2 ** 20;
const MOVE_ROWS = 50;

export async function addToSpool(tx: Transaction, arrivals: Arrival[]): Promise<void> {
  if (arrivals.length === 0) return;
  const webhooks = arrivals.map(({ connectionId, deliveryId, type, events, body }) => ({
    connectionId,
    deliveryId,
    type,
    events,
    size: body.length,
  }));
  const bodies = Buffer.concat(arrivals.map(({ body }) => body));
  await tx.db
    .insertInto("spool")
    .values({ id: newId(), count: arrivals.length, size: bodies.length, webhooks: toJson(webhooks), bodies })
    .execute();
  tx.notify(Topic.spool);
}

function arrivalsIn({ webhooks, bodies }: SpoolRow): Arrival[] {
  let end = 0;
  return fromJson(webhooks).map(({ size, ...webhook }) => ({
    ...webhook,
    body: bodies.subarray(end, (end += size)),
  }));
}

export const isSpoolEmpty = async (db: Db): Promise<boolean> =>
  (await db.selectFrom("spool").select("id").limit(1).executeTakeFirst()) === undefined;

/** Moves the spool to the inbox, oldest first. */
export function startEmptyingSpool(hub: Hub, intake: { readonly isBusy: boolean }): Worker {
  const oldest = (db: Db) => db.selectFrom("spool").select(["id", "size"]).orderBy("id");

  const moveOldest = async (tx: Transaction): Promise<void> => {
    await tx.lock("spool");
    let room = MOVE_BYTES;
    const ids = (await oldest(tx.db).limit(MOVE_ROWS).execute())
      .filter(({ size }, index) => (room -= size) >= 0 || index === 0)
      .map(({ id }) => id);
    if (ids[0] === undefined) return;
    const rows = await tx.db.selectFrom("spool").selectAll().where("id", "in", ids).orderBy("id").execute();
    await tx.db.deleteFrom("spool").where("id", "in", ids).execute();
    await addToInbox(tx, rows.flatMap(arrivalsIn), timeOfId(ids[0]));
  };

  return startWorker(hub, {
    task: "move spooled webhooks to the inbox",
    topics: [Topic.spool],
    sweepMs: 2_000,
    async run() {
      const first = await oldest(hub.store.db).limit(1).executeTakeFirst();
      if (!first) return false;
      if (intake.isBusy && Date.now() - timeOfId(first.id) < MAX_WAIT_MS) await pause(LOOK_AGAIN_MS);
      else await hub.store.write(moveOldest);
      return true;
    },
  });
}
