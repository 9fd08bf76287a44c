import type { Hub } from "../hub.js";
import { startWorker, type Worker } from "../worker.js";

const DAY_MS = 24 * 60 * 60_000;
/** Longer than any forge allows a redelivery. */
const WEBHOOK_MS = 14 * DAY_MS;
const WAIT_FOR_MACHINE_MS = 7 * DAY_MS;
const SET_ASIDE_MS = 30 * DAY_MS;
const BATCH_SIZE = 500;

/** Drops old webhook bodies, and stops waiting for machines that stay away. */
export function startRetention(hub: Hub): Worker {
  return startWorker(hub, {
    task: "remove old events",
    sweepMs: 60 * 60_000,
    run: () =>
      hub.store.write(async ({ db }) => {
        const now = Date.now();
        const oldWebhooks = db
          .selectFrom("webhook")
          .select("id")
          .where("receivedAt", "<", now - WEBHOOK_MS)
          .limit(BATCH_SIZE);
        const removed = await db
          .deleteFrom("webhook")
          .where("id", "in", oldWebhooks)
          .returning("id")
          .execute();
        if (removed.length === BATCH_SIZE) return true;

        await db
          .deleteFrom("delivery")
          .where("setAside", "=", 1)
          .where("availableAt", "<", now - SET_ASIDE_MS)
          .execute();
        await db
          .updateTable("delivery")
          .set({ setAside: 1, availableAt: now, reason: "It waited a week for its machine." })
          .where("setAside", "=", 0)
          .where("availableAt", "<", now - WAIT_FOR_MACHINE_MS)
          .execute();
        return false;
      }),
  });
}
