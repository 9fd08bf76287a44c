import { readableBy } from "../chat/readable.js";
import type { MessageRow } from "../chat/tables.js";
import { MAX_PAGE } from "../graphql/limits.js";
import type { Hub } from "../hub.js";
import type { Caller } from "../keys/access.js";
import { findRow } from "../store/rows.js";
import type { Db } from "../store/store.js";
import { Topic } from "../topics.js";
import { watchTopic } from "../watch-topic.js";
import { keyRequesterId } from "./requester.js";
import { noSuchRun } from "./runs.js";
import type { RunRow } from "./tables.js";

const SWEEP_MS = 1_000;

/** Reads a caller's run until it is as wanted, or the signal aborts. */
export async function followRun(
  { store }: Hub,
  {
    caller,
    id,
    until,
    signal,
  }: { caller: Caller; id: string; until: (run: RunRow) => boolean; signal: AbortSignal },
): Promise<RunRow> {
  using changes = watchTopic(store, Topic.run(id), SWEEP_MS);
  for (;;) {
    const changed = changes.next();
    const run = await findRow(store.db, "commandRun", id);
    if (!run || (caller.role !== "admin" && run.requesterId !== keyRequesterId(caller))) throw noSuchRun(id);
    if (until(run)) return run;
    await changed;
    if (signal.aborted) return run;
  }
}

/** A run's answers, and what it sent elsewhere that the caller may read. The latest, if there are too many. */
export async function messagesOf(db: Db, caller: Caller, run: RunRow): Promise<MessageRow[]> {
  const readable = await readableBy(db, caller);
  const latest = await db
    .selectFrom("chatMessage")
    .selectAll()
    .where("runId", "=", run.id)
    .where((where) => where.or([where("place", "=", run.place), readable(where)]))
    .orderBy("id", "desc")
    .limit(MAX_PAGE)
    .execute();
  return latest.reverse();
}

export function dataOf({ data }: RunRow): unknown {
  try {
    return data === null ? undefined : JSON.parse(data);
  } catch {
    return data;
  }
}
