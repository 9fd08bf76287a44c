import { PART_SIZE } from "../blobs/blob-store.js";
import type { Hub } from "../hub.js";
import { startWorker, type Worker } from "../worker.js";
import { readLog } from "./logs.js";

/** Most logs are read, if at all, right after they end. */
const STAYS_MS = 60_000;
const BATCH_SIZE = 20;

export function startMovingLogs(hub: Hub): Worker {
  return startWorker(hub, {
    task: "move finished logs to the bucket",
    sweepMs: 30_000,
    run: () => moveLogs(hub, Date.now() - STAYS_MS),
  });
}

/** Two hubs may move one log at once: both write the same bytes. Returns true if more may be left. */
export async function moveLogs(hub: Hub, endedBefore: number): Promise<boolean> {
  const { store, blobs } = hub;
  const finished = await store.db
    .selectFrom("attempt")
    .select(["id", "logBytes"])
    .where("id", "in", store.db.selectFrom("logChunk").select("attemptId"))
    .where("leaseUntil", "is", null)
    .where("endedAt", "<", endedBefore)
    .limit(BATCH_SIZE)
    .execute();
  for (const { id, logBytes } of finished) {
    for (let start = 0; start < logBytes; start += PART_SIZE) {
      await blobs.logs.put(
        id,
        start / PART_SIZE,
        readLog(hub, id, start, Math.min(logBytes, start + PART_SIZE)),
      );
    }
    await store.write((tx) => tx.db.deleteFrom("logChunk").where("attemptId", "=", id).execute());
  }
  return finished.length === BATCH_SIZE;
}
