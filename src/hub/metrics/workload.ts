import { sql, type AliasedRawBuilder } from "kysely";
import { mayTakeLock } from "../deploys/locks.js";
import type { Db } from "../store/store.js";

/** What waits for the machines of one name, and what they have room for. */
export interface Workload {
  machines: number;
  slots: number;
  events: number;
  eventsSetAside: number;
  eventWaitMs: number;
  goalsRequested: number;
  /** Requested, and held back by no lock and no delay before a retry. */
  goalsReady: number;
  goalWaitMs: number;
  goalsRunning: number;
}

export const idle: Workload = {
  machines: 0,
  slots: 0,
  events: 0,
  eventsSetAside: 0,
  eventWaitMs: 0,
  goalsRequested: 0,
  goalsReady: 0,
  goalWaitMs: 0,
  goalsRunning: 0,
};

const count = <Name extends string>(name: Name): AliasedRawBuilder<number, Name> =>
  sql<number>`count(*)`.as(name);

/** By machine name. It reads only what is open, so its cost does not grow with history. */
export async function readWorkloads(db: Db, now: number): Promise<Map<string, Workload>> {
  const waitSince = <Name extends string>(column: string, name: Name): AliasedRawBuilder<number, Name> =>
    sql<number>`${now} - min(${sql.ref(column)})`.as(name);
  const events = db
    .selectFrom("delivery")
    .innerJoin("registration", "registration.id", "delivery.registrationId")
    .select("name")
    .groupBy("name");
  const requested = db
    .selectFrom("goal")
    .select("registration as name")
    .where("state", "=", "requested")
    .groupBy("registration");
  const queries = [
    // A durable machine that is away still has its zeros, for whatever scales it up from none.
    db.selectFrom("registration").select("name").where("active", "=", 1),
    db
      .selectFrom("session")
      .innerJoin("registration", "registration.id", "session.registrationId")
      .select(["name", count("machines"), sql<number>`sum(slots)`.as("slots")])
      .where("hubId", "is not", null)
      .groupBy("name"),
    events.select([count("events"), waitSince("createdAt", "eventWaitMs")]).where("setAside", "=", 0),
    events.select(count("eventsSetAside")).where("setAside", "=", 1),
    requested.select(count("goalsRequested")),
    requested
      .select([count("goalsReady"), waitSince("availableAt", "goalWaitMs")])
      .where("availableAt", "<=", now)
      .where(mayTakeLock),
    db
      .selectFrom("attempt")
      .select([
        sql<string>`(select name from registration where id = attempt."registrationId")`.as("name"),
        count("goalsRunning"),
      ])
      .where("leaseUntil", "is not", null)
      .groupBy(sql`1`),
  ];
  const workloads = new Map<string, Workload>();
  for (const query of queries) {
    for (const { name, ...figures } of await query.execute())
      workloads.set(name, { ...(workloads.get(name) ?? idle), ...figures });
  }
  return workloads;
}
