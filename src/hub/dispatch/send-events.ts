import type { EventFrame } from "../../protocol/frames.js";
import { codeOf, messageOf } from "../../support/errors.js";
import { passes } from "../graphql/filters.js";
import { holdsSession } from "../machines/sessions.js";
import type { DeliveryRow, RegistrationRow } from "../machines/tables.js";
import { fromJson } from "../store/columns.js";
import { repoAfter } from "../store/fair-queues.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { countsOf, render, type MemberHere, type Round, type Team } from "./team.js";
import { Turns } from "./turns.js";

/** With this, a slow machine holds up only itself, and cannot grow the hub's memory. */
export const MAX_IN_FLIGHT = 32;
const MAX_BATCH = 200;
const HANDLING_MS = 15 * 60_000;

type Prepared =
  | { kind: "send"; delivery: DeliveryRow; data: object }
  | { kind: "unwanted"; delivery: DeliveryRow }
  | { kind: "undeliverable"; delivery: DeliveryRow; reason: string };

/** Deals a version's waiting events to its sockets in turn. Returns true when more may be waiting. */
export async function sendEvents(round: Round, team: Team): Promise<boolean> {
  const { store, workspace, id: hubId } = round.hub;
  const { registration, members } = team;
  const waiting = store.db
    .selectFrom("delivery")
    .selectAll()
    .where((where) => where.and({ registrationId: registration.id, setAside: 0 }))
    .where("availableAt", "<=", Date.now())
    .where("sessionId", "is", null);
  const oldest = (limit: number, query = waiting): Promise<DeliveryRow[]> =>
    query.orderBy("availableAt").orderBy("id").limit(limit).execute();
  if ((await oldest(1)).length === 0) return false;

  const handling = await store.db
    .selectFrom("delivery")
    .select("sessionId")
    .where(
      "sessionId",
      "in",
      members.map(({ id }) => id),
    )
    .execute();
  const inFlight = countsOf(handling.map(({ sessionId }) => sessionId));
  const turns = new Turns(team, "eventTurns", ({ id }) => MAX_IN_FLIGHT - (inFlight.get(id) ?? 0));
  if (turns.takers.length === 0) return false;
  const dealt = await turns.dealFrom(
    round.queues,
    {
      name: `events:${registration.id}`,
      oldest,
      byRepo: (after, limit) => oldest(limit, waiting.where(repoAfter(after)).orderBy("repoId")),
    },
    { limit: MAX_BATCH, since: ({ availableAt }) => availableAt },
  );
  if (dealt.length === 0) return false;

  const loaders = new Map<string, unknown>();
  const prepared = await Promise.all(
    dealt.map(async ([delivery, member]) => ({
      ...(await prepare(round, registration, delivery, loaders)),
      member,
    })),
  );
  const wanted = prepared.filter((item) => item.kind === "send");
  const claimed = await store.write(async (tx) => {
    const ids = await claim(tx, hubId, turns, wanted);
    await discard(tx, prepared);
    return ids;
  });

  for (const { delivery, data, member } of wanted.filter(({ delivery }) => claimed.has(delivery.id))) {
    const extensions: EventFrame["extensions"] = {
      operationName: delivery.operation,
      team_id: workspace,
      team_name: workspace,
      correlation_id: delivery.id,
      replan: delivery.replan ?? undefined,
    };
    member.connection.send({ data, secrets: [], extensions });
  }
  return claimed.size > 0 || wanted.length < prepared.length;
}

async function prepare(
  round: Round,
  registration: RegistrationRow,
  delivery: DeliveryRow,
  loaders: Map<string, unknown>,
): Promise<Prepared> {
  const { operation, type } = delivery;
  const subscription = fromJson(registration.subscriptions).find(
    (found) => found.name === operation && found.type === type,
  );
  if (!subscription) {
    return {
      kind: "undeliverable",
      delivery,
      reason: `Version ${registration.version} has no subscription ${operation}.`,
    };
  }
  const subject = fromJson(delivery.subject);
  try {
    // The event may have been queued under another version's filter.
    const data =
      passes(subject, subscription.filter) && (await render(round, { ...subscription, subject }, loaders));
    return data ? { kind: "send", delivery, data } : { kind: "unwanted", delivery };
  } catch (error) {
    if (codeOf(error) === "unavailable") throw error;
    return { kind: "undeliverable", delivery, reason: messageOf(error) };
  }
}

async function discard(tx: Transaction, prepared: Prepared[]): Promise<void> {
  for (const item of prepared) {
    const { id } = item.delivery;
    if (item.kind === "unwanted") await tx.db.deleteFrom("delivery").where("id", "=", id).execute();
    if (item.kind !== "undeliverable") continue;
    await tx.db
      .updateTable("delivery")
      .set({ setAside: 1, reason: item.reason, availableAt: Date.now() })
      .where("id", "=", id)
      .execute();
    tx.notify(Topic.machines);
  }
}

/** Returns the ids that no other hub took first, and that have not passed to another version. */
async function claim(
  tx: Transaction,
  hubId: string,
  turns: Turns,
  dealt: { delivery: DeliveryRow; member: MemberHere }[],
): Promise<Set<string>> {
  const claimed = new Set<string>();
  for (const member of new Set(dealt.map((item) => item.member))) {
    const { id: sessionId, registrationId } = member.connection.session;
    if (!member.connection.isOpen || !(await holdsSession(tx, hubId, sessionId))) continue;
    const ids = dealt.filter((item) => item.member === member).map(({ delivery }) => delivery.id);
    const rows = await tx.db
      .updateTable("delivery")
      .set({ sessionId, availableAt: Date.now() + HANDLING_MS })
      .where("id", "in", ids)
      .where("registrationId", "=", registrationId)
      .where("sessionId", "is", null)
      .returning("id")
      .execute();
    for (const { id } of rows) claimed.add(id);
    await turns.record(tx, member, rows.length);
  }
  return claimed;
}
