import type { Db, Transaction } from "../store/store.js";
import { readTimer, setTimer } from "../timers/timers.js";
import type { Payloads } from "./tables.js";

const pauseTimer = (lane: string): string => `outbox-pause:${lane}`;

/** No hub sends on the lane before this time. Calls that bypass the outbox should wait for it too. */
export const pausedUntil = (db: Db, lane: string): Promise<number> => readTimer(db, pauseTimer(lane));

/** Never shortens a pause. */
export async function pauseLane(tx: Transaction, lane: string, until: number): Promise<void> {
  await tx.lock(pauseTimer(lane));
  if (until > (await pausedUntil(tx.db, lane))) await setTimer(tx, pauseTimer(lane), until);
}

/** The lanes in which an effect of this kind waits, for a courier whose lanes are not known beforehand. */
export async function lanesWith(db: Db, kind: keyof Payloads): Promise<string[]> {
  const rows = await db.selectFrom("outbox").select("lane").distinct().where("kind", "=", kind).execute();
  return rows.map(({ lane }) => lane);
}
