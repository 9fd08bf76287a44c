import type { Hub } from "../hub.js";
import { LEASE_MS } from "../machines/sessions.js";
import type { Transaction } from "../store/store.js";
import { correlationIdOf, endRun, lockRun } from "./runs.js";
import type { RunRow } from "./tables.js";

const NOT_AGAIN = "It may have done some of its work, and is not run again.";
/** Atomist's client does not say what it still runs, and drops what it would send while it is away. */
const UNCONFIRMED_MS = 3 * LEASE_MS;

/** A process that connects again keeps its runs. */
export async function inheritRuns(
  { db }: Transaction,
  { from, to, confirms }: { from: string; to: string; confirms: boolean },
): Promise<void> {
  const runs = db.updateTable("commandRun").where("state", "=", "running").where("sessionId", "=", from);
  const soon = Date.now() + UNCONFIRMED_MS;
  if (!confirms) await runs.set({ deadline: soon }).where("deadline", ">", soon).execute();
  await runs.set({ sessionId: to }).execute();
}

/** Fails the inherited runs that a process does not have, and returns those that it should stop. */
export async function compareRuns(hub: Hub, sessionId: string, held: readonly string[]): Promise<string[]> {
  const runs = await hub.store.db
    .selectFrom("commandRun")
    .selectAll()
    .where((where) => where.and({ state: "running", sessionId }))
    .execute();
  for (const run of runs.filter((one) => one.sentOn !== sessionId && !held.includes(correlationIdOf(one))))
    await giveUp(
      hub,
      run,
      `The link to the machine "${run.machine}" broke, and the command was lost. ${NOT_AGAIN}`,
    );
  return held.filter((id) => !runs.some((run) => correlationIdOf(run) === id));
}

/** Ends the runs that are past their deadline, or whose process has gone for good. */
export async function expireRuns(hub: Hub): Promise<void> {
  const open = await hub.store.db
    .selectFrom("commandRun")
    .leftJoin("session", "session.id", "commandRun.sessionId")
    .selectAll("commandRun")
    .select("session.id as liveSession")
    .where("state", "in", ["asking", "queued", "running"])
    .where((where) =>
      where("deadline", "<", Date.now()).or(where("sessionId", "is not", null).and("session.id", "is", null)),
    )
    .limit(100)
    .execute();
  for (const { liveSession, ...run } of open) {
    const machine = `The machine "${run.machine}"`;
    if (run.state === "asking") await giveUp(hub, run, undefined);
    else if (run.state === "queued")
      await giveUp(hub, run, `${machine} did not take it in time, so it did not run.`);
    else if (run.machine === null) await giveUp(hub, run, `The hub stopped while it ran. ${NOT_AGAIN}`);
    else if (liveSession === null) await giveUp(hub, run, `${machine} went away while it ran. ${NOT_AGAIN}`);
    else await giveUp(hub, run, `${machine} did not finish it in time. ${NOT_AGAIN}`);
  }
}

/** Does nothing if the run has moved on since it was read. Without a reason, it is dropped quietly. */
async function giveUp(hub: Hub, seen: RunRow, message: string | undefined): Promise<void> {
  await hub.store.write(async (tx) => {
    const run = await lockRun(tx, seen.id);
    if (run?.state !== seen.state || run.round !== seen.round || run.sessionId !== seen.sessionId) return;
    await endRun(hub, tx, run, { state: message === undefined ? "canceled" : "failed", message });
  });
}
