import { nextTurn, turnAfter, type Timing } from "../../protocol/schedules.js";
import { messageOf, SdmError } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import { hashOf } from "../keys/tokens.js";
import { publish } from "../machines/publish.js";
import type { Subscription } from "../machines/tables.js";
import { fromJson, toJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import { startWorker, type Worker } from "../worker.js";
import type { ScheduleRow } from "./tables.js";

const TYPE = "Schedule";
const SWEEP_MS = 500;

function timingOf({ filter: { cron, timeZone, interval } }: Subscription): Timing {
  if (interval && !cron && !timeZone) return { interval: Number(interval[0]) };
  if (cron && timeZone && !interval) return { cron: String(cron[0]), timeZone: String(timeZone[0]) };
  throw new Error("It needs either `cron` and `timeZone`, or `interval`.");
}

/** Starts the clock of each schedule that a machine subscribes to, unless it is running. */
export async function addSchedules(
  tx: Transaction,
  machine: string,
  subscriptions: Subscription[],
): Promise<void> {
  for (const subscription of subscriptions.filter(({ type }) => type === TYPE)) {
    let row: ScheduleRow;
    try {
      if (subscription.filter.machine?.[0] !== machine)
        throw new Error(`Its \`machine\` must be "${machine}".`);
      const timing = timingOf(subscription);
      const id = hashOf(JSON.stringify([machine, timing]));
      row = { id, machine, timing: toJson(timing), dueAt: nextTurn(timing, Date.now()) };
    } catch (error) {
      throw new SdmError("invalid", `The subscription ${subscription.name} was refused. ${messageOf(error)}`);
    }
    await tx.db
      .insertInto("schedule")
      .values(row)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

export function startSchedules(hub: Hub): Worker {
  return startWorker(hub, {
    task: "fire triggers",
    sweepMs: SWEEP_MS,
    async run() {
      const due = hub.store.db.selectFrom("schedule").selectAll().where("dueAt", "<=", Date.now());
      for (const schedule of await due.execute()) await hub.store.write((tx) => fire(tx, schedule));
    },
  });
}

/** However many turns have passed, this is one, and the next lies ahead. */
async function fire(tx: Transaction, { id, machine, dueAt, timing: text }: ScheduleRow): Promise<void> {
  const timing = fromJson(text);
  const now = Date.now();
  // An interval keeps its beat, though each turn is noticed a little late.
  const from = "interval" in timing ? now - ((now - dueAt) % timing.interval) : now;
  const taken = await tx.db
    .updateTable("schedule")
    .set({ dueAt: turnAfter(timing, from) ?? Number.MAX_SAFE_INTEGER })
    .where((where) => where.and({ id, dueAt }))
    .returning("id")
    .executeTakeFirst();
  if (!taken) return;

  const versions = await tx.db
    .selectFrom("registration")
    .select(["id", "subscriptions"])
    .where("name", "=", machine)
    .execute();
  const operations = versions
    .flatMap(({ subscriptions }) => fromJson(subscriptions))
    .filter((subscription) => subscription.type === TYPE && toJson(timingOf(subscription)) === text)
    .map(({ name }) => name);
  if (operations.length === 0) {
    await tx.db.deleteFrom("schedule").where("id", "=", id).execute();
    return;
  }
  const lastTurn = tx.db
    .selectFrom("delivery")
    .select("id")
    .where(
      "registrationId",
      "in",
      versions.map((version) => version.id),
    )
    .where("operation", "in", operations)
    .where("setAside", "=", 0);
  if (!(await lastTurn.executeTakeFirst())) await publish(tx, TYPE, { ...timing, machine, dueAt });
}
