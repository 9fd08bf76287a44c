import { buffer } from "node:stream/consumers";
import { MAX_LOG_BYTES, MAX_LOG_CHUNK_BYTES } from "../../protocol/frames.js";
import { readParts } from "../blobs/blob-store.js";
import type { Hub } from "../hub.js";
import type { Transaction, Db } from "../store/store.js";
import { Topic } from "../topics.js";
import type { AttemptRow } from "./tables.js";

const READ_BYTES = 1024 * 1024;

/** What is read in place of a log that retention has removed. */
export const EXPIRED_LOG = Buffer.from("This log has expired: it was older than the hub's SDM_LOGS_DAYS.\n");

/** Appends what is new in a chunk, so one that is sent twice is stored once. Returns why it was refused. */
export async function appendLog(
  tx: Transaction,
  attempt: AttemptRow,
  offset: number,
  chunk: Buffer,
): Promise<string | undefined> {
  const endOffset = offset + chunk.length;
  if (chunk.length > MAX_LOG_CHUNK_BYTES) return `A chunk may have ${MAX_LOG_CHUNK_BYTES} bytes.`;
  if (endOffset > MAX_LOG_BYTES) return `A log may have ${MAX_LOG_BYTES} bytes.`;
  if (offset > attempt.logBytes) return `The log has ${attempt.logBytes} bytes, so this would leave a gap.`;
  if (endOffset <= attempt.logBytes) return undefined;

  const data = chunk.subarray(attempt.logBytes - offset);
  await tx.db.insertInto("logChunk").values({ attemptId: attempt.id, endOffset, data }).execute();
  await tx.db.updateTable("attempt").set({ logBytes: endOffset }).where("id", "=", attempt.id).execute();
  tx.notify(Topic.goal(attempt.goalId));
  return undefined;
}

/** The bytes from `start` up to `end`, a piece at a time. A log that has left the store is in its blobs. */
export async function* readLog(
  { store, blobs }: Pick<Hub, "store" | "blobs">,
  attemptId: string,
  start: number,
  end: number,
): AsyncGenerator<Buffer> {
  for (let position = start; position < end;) {
    // No chunk is longer than READ_BYTES, so the first one always fits.
    const chunks = await store.db
      .selectFrom("logChunk")
      .select(["endOffset", "data"])
      .where("attemptId", "=", attemptId)
      .where("endOffset", ">", position)
      .where("endOffset", "<=", position + READ_BYTES)
      .orderBy("endOffset")
      .limit(1_000)
      .execute();
    const reached = chunks.at(-1)?.endOffset;
    if (reached === undefined) return yield* readParts(blobs.logs, attemptId, position, end);
    const bytes = Buffer.concat(chunks.map(({ data }) => data));
    const first = reached - bytes.length;
    yield bytes.subarray(position - first, Math.min(end, reached) - first);
    position = reached;
  }
}

export const lastAttemptOf = (db: Db, goalId: string): Promise<AttemptRow | undefined> =>
  db
    .selectFrom("attempt")
    .selectAll()
    .where("goalId", "=", goalId)
    .orderBy("number", "desc")
    .limit(1)
    .executeTakeFirst();

/** The whole lines among a log's last bytes. The machine masked them before it sent them. */
export async function tailOf(hub: Hub, { id, logBytes }: AttemptRow, bytes: number): Promise<string> {
  const start = Math.max(0, logBytes - bytes);
  const text = (await buffer(readLog(hub, id, start, logBytes))).toString();
  return start === 0 ? text : `…\n${text.replace(/^(.*\r?\n(?=[^])|\uFFFD+)/, "")}`;
}
