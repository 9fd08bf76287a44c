import type { Engine } from "../graphql/engine.js";
import type { Hub } from "../hub.js";
import type { RegistrationRow, SessionRow, TurnColumn } from "../machines/tables.js";
import { fromJson } from "../store/columns.js";
import type { FairQueues } from "../store/fair-queues.js";
import type { Connection } from "./connection.js";

/** A replica that takes work now. */
export interface Member extends Pick<SessionRow, "id" | "slots" | TurnColumn> {
  instance: string;
  labels: readonly string[];
  /** Undefined when another hub holds its socket. */
  connection: Connection | undefined;
}

export type MemberHere = Member & { connection: Connection };

export const isHere = (member: Member): member is MemberHere => member.connection !== undefined;

/** The replicas of one version, on every hub. */
export interface Team {
  registration: RegistrationRow;
  members: Member[];
}

/** What one pass of the dispatcher shares. */
export interface Round {
  hub: Hub;
  engine: Engine;
  queues: FairQueues;
}

/** The teams of the versions that have these sockets. */
export async function teamsOf({ store, id: here }: Hub, connections: Connection[]): Promise<Team[]> {
  const ids = [...new Set(connections.map(({ session }) => session.registrationId))];
  const registrations = await store.db
    .selectFrom("registration")
    .selectAll()
    .where("id", "in", ids)
    .execute();
  const sessions = await store.db
    .selectFrom("session")
    .select(["id", "registrationId", "hubId", "instance", "slots", "labels"])
    .select(["eventTurns", "goalTurns", "commandTurns"])
    .where("registrationId", "in", ids)
    .where("hubId", "is not", null)
    .where("pausedUntil", "<=", Date.now())
    .orderBy("id")
    .execute();
  const ready = new Map(connections.filter((one) => !one.isBackedUp).map((one) => [one.session.id, one]));
  const teams = new Map<string, Team>(
    registrations.map((registration) => [registration.id, { registration, members: [] }]),
  );
  for (const { registrationId, hubId, instance, labels, ...session } of sessions) {
    const connection = ready.get(session.id);
    if (hubId === here && !connection) continue;
    const member = { ...session, instance: instance ?? session.id, labels: fromJson(labels), connection };
    teams.get(registrationId)?.members.push(member);
  }
  return [...teams.values()].filter(({ members }) => members.some(isHere));
}

export function countsOf<Key>(keys: Key[]): Map<Key, number> {
  const counts = new Map<Key, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

/** Runs a subscription on one event. Undefined when `@required` drops the event. */
export async function render(
  { hub, engine }: Round,
  { text, type, subject }: { text: string; type: string; subject: object },
  loaders: Map<string, unknown>,
): Promise<object | undefined> {
  const caller = { keyId: "", name: "subscription", role: "viewer", machines: [] } as const;
  const { data, errors } = await engine.run(await engine.prepareLatest(text), {
    hub,
    caller,
    loaders,
    rootValue: { [type]: [subject] },
  });
  if (errors?.[0]) throw errors[0].originalError ?? errors[0];
  return data && Object.values(data).some((list) => (list as unknown[]).length > 0) ? data : undefined;
}
