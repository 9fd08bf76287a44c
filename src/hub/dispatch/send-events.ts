import type { EventFrame } from "../../protocol/frames.js";
import { codeOf, messageOf } from "../../support/errors.js";
import { passes } from "../graphql/filters.js";
import type { DeliveryRow, RegistrationRow } from "../machines/tables.js";
import { fromJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import type { Connection } from "./connection.js";
import { render, takeTurn, totalOf, type Round, type Team } from "./team.js";

/** With this, a slow machine holds up only itself, and cannot grow the hub's memory. */
export const MAX_IN_FLIGHT = 32;
const MAX_BATCH = 200;
const HANDLING_MS = 15 * 60_000;

type Prepared =
  | { kind: "send"; delivery: DeliveryRow; data: object }
  | { kind: "unwanted"; delivery: DeliveryRow }
  | { kind: "undeliverable"; delivery: DeliveryRow; reason: string };

/** Deals a version's waiting events to its sockets in turn. Returns true when more may be waiting. */
export async function sendEvents(round: Round, { registration, members }: Team): Promise<boolean> {
  const { store, workspace } = round.hub;
  const waiting = store.db
    .selectFrom("delivery")
    .selectAll()
    .where((where) => where.and({ registrationId: registration.id, setAside: 0 }))
    .where("availableAt", "<=", Date.now())
    .where("sessionId", "is", null)
    .orderBy("availableAt")
    .orderBy("id");
  if (!(await waiting.limit(1).executeTakeFirst())) return false;

  const handling = await store.db
    .selectFrom("delivery")
    .select("sessionId")
    .where(
      "sessionId",
      "in",
      members.map(({ connection }) => connection.session.id),
    )
    .execute();
  const room = new Map(
    members.map(({ connection }) => [
      connection,
      MAX_IN_FLIGHT - handling.filter(({ sessionId }) => sessionId === connection.session.id).length,
    ]),
  );
  const deliveries = await waiting.limit(Math.min(MAX_BATCH, totalOf(room))).execute();
  if (deliveries.length === 0) return false;

  const loaders = new Map<string, unknown>();
  const prepared = await Promise.all(
    deliveries.map((delivery) => prepare(round, registration, delivery, loaders)),
  );
  const dealt = prepared.flatMap((item) => {
    const connection = item.kind === "send" && takeTurn(room);
    return connection ? [{ ...item, connection }] : [];
  });
  const claimed = await store.write(async (tx) => {
    await discard(tx, prepared);
    return claim(tx, dealt);
  });

  for (const { delivery, data, connection } of dealt.filter(({ delivery }) => claimed.has(delivery.id))) {
    const extensions: EventFrame["extensions"] = {
      operationName: delivery.operation,
      team_id: workspace,
      team_name: workspace,
      correlation_id: delivery.id,
      replan: delivery.replan ?? undefined,
    };
    connection.send({ data, secrets: [], extensions });
  }
  return claimed.size > 0 || dealt.length < prepared.length;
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
  }
}

/** Returns the ids that no other hub took first, and that have not passed to another version. */
async function claim(
  tx: Transaction,
  dealt: { delivery: DeliveryRow; connection: Connection }[],
): Promise<Set<string>> {
  const claimed = new Set<string>();
  for (const connection of new Set(dealt.map((item) => item.connection))) {
    if (!connection.isOpen) continue;
    const { id: sessionId, registrationId } = connection.session;
    const ids = dealt.filter((item) => item.connection === connection).map(({ delivery }) => delivery.id);
    const rows = await tx.db
      .updateTable("delivery")
      .set({ sessionId, availableAt: Date.now() + HANDLING_MS })
      .where("id", "in", ids)
      .where("registrationId", "=", registrationId)
      .where("sessionId", "is", null)
      .returning("id")
      .execute();
    for (const { id } of rows) claimed.add(id);
  }
  return claimed;
}
