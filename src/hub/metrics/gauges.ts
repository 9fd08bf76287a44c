import { sql } from "kysely";
import { timeOfId } from "../store/columns.js";
import type { Db } from "../store/store.js";
import { MAX_MACHINES, OTHER_MACHINES } from "./meters.js";
import type { Metric, Sample } from "./text.js";
import { readWorkloads, type Workload } from "./workload.js";

const gauge = (name: string, help: string, samples: Sample[]): Metric => ({
  name,
  type: "gauge",
  help,
  samples,
});

/** Read from the store, so every hub gives the same. */
export async function readGauges(db: Db, now: number): Promise<Metric[]> {
  return [...(await hubQueues(db, now)), ...machineGauges(await readWorkloads(db, now))];
}

async function hubQueues(db: Db, now: number): Promise<Metric[]> {
  const count = sql<number>`count(*)`.as("count");
  const oldest = (column: string) => sql<string | null>`min(${sql.ref(column)})`.as("oldest");
  const ageOf = (id: string | null): number => (id === null ? 0 : Math.max(0, now - timeOfId(id)) / 1000);
  const inbox = db.selectFrom("inbox").select([count, oldest("id")]);
  const waiting = await inbox.where("problem", "is", null).executeTakeFirstOrThrow();
  const stuck = await inbox.where("problem", "is not", null).executeTakeFirstOrThrow();
  const spooled = await db
    .selectFrom("spool")
    .select([sql<number>`coalesce(sum(count), 0)`.as("count"), oldest("id")])
    .executeTakeFirstOrThrow();
  const outbox = await db
    .selectFrom("outbox")
    .select([count, oldest("place")])
    .executeTakeFirstOrThrow();
  const one = (name: string, help: string, value: number): Metric => gauge(name, help, [{ value }]);
  return [
    one(
      "sdm_inbox_webhooks",
      "Webhooks that are stored but not yet correlated.",
      waiting.count + spooled.count,
    ),
    one(
      "sdm_inbox_oldest_seconds",
      "The age of the oldest of them.",
      Math.max(ageOf(waiting.oldest), ageOf(spooled.oldest)),
    ),
    one("sdm_inbox_set_aside", "Webhooks that could not be correlated.", stuck.count),
    one("sdm_outbox_items", "Statuses and messages that are still to be sent.", outbox.count),
    one("sdm_outbox_lag_seconds", "The age of the oldest of them.", ageOf(outbox.oldest)),
  ];
}

function machineGauges(workloads: Map<string, Workload>): Metric[] {
  const all = [...workloads].sort(([one], [other]) => (one < other ? -1 : 1));
  const others = all.splice(MAX_MACHINES);
  const each = (name: string, help: string, read: (load: Workload) => number): Metric => {
    const samples = all.map(([machine, load]) => ({ labels: { machine }, value: read(load) }));
    const join = name.endsWith("_seconds") ? Math.max : (sum: number, next: number) => sum + next;
    const value = others.reduce((joined, [, load]) => join(joined, read(load)), 0);
    if (others.length > 0) samples.push({ labels: { machine: OTHER_MACHINES }, value });
    return gauge(name, help, samples);
  };
  const seconds = (ms: number): number => Math.max(0, ms) / 1000;
  return [
    each("sdm_machines_connected", "Machine processes that are connected.", (load) => load.machines),
    each("sdm_slots", "Goals that they can run at once.", (load) => load.slots),
    each("sdm_events_queued", "Events that are not yet acknowledged.", (load) => load.events),
    each("sdm_events_oldest_seconds", "The age of the oldest of them.", (load) => seconds(load.eventWaitMs)),
    each("sdm_events_set_aside", "Events that wait to be redelivered.", (load) => load.eventsSetAside),
    each(
      "sdm_goals_requested",
      "Goals that wait for a slot, a lock or a retry.",
      (load) => load.goalsRequested,
    ),
    each("sdm_goals_oldest_seconds", "The longest wait of a goal that could start.", (load) =>
      seconds(load.goalWaitMs),
    ),
    each("sdm_goals_running", "Attempts that hold a slot.", (load) => load.goalsRunning),
    each(
      "sdm_goals_wanting_slots",
      "Goals that could start now, and those that run.",
      (load) => load.goalsReady + load.goalsRunning,
    ),
  ];
}
