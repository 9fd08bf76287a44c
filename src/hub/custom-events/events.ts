import { sql } from "kysely";
import type { MessageFrame } from "../../protocol/chat/messages.js";
import { jsonExcess } from "../../protocol/json-limits.js";
import { messageOf, SdmError } from "../../support/errors.js";
import { pageOf } from "../graphql/entity.js";
import { filterOf, type Arguments } from "../graphql/filters.js";
import type { FieldResolver } from "../graphql/schema.js";
import { requireRole } from "../keys/access.js";
import { hashOf } from "../keys/tokens.js";
import { publish } from "../machines/publish.js";
import { batchesOf, fromJson, newId, toJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import { parseValue } from "./values.js";

const MAX_ID_LENGTH = 200;

export const typeLock = (name: string): string => `custom-type:${name}`;

interface CustomEvent {
  type: string;
  value: unknown;
  /** The sender's id for it. An event whose id has been seen is dropped. */
  id?: string;
}

/** Checks an event against its type, stores it, tells the subscribers, and returns its id. */
async function ingest(tx: Transaction, event: CustomEvent): Promise<string> {
  const { type } = event;
  await tx.lock(typeLock(type));
  const row = await tx.db.selectFrom("customType").selectAll().where("name", "=", type).executeTakeFirst();
  if (!row)
    throw new SdmError(
      "not-found",
      `There is no event type ${type}. A machine registers one with addIngester.`,
    );

  const { value: given, key } = parseValue(row, event.value);
  const ownId = key.length > 0 ? hashOf(JSON.stringify(key)) : (event.id ?? newId());
  const id = `${type}:${ownId.length > MAX_ID_LENGTH ? hashOf(ownId) : ownId}`;
  const known = await tx.db.selectFrom("customEvent").select("id").where("id", "=", id).executeTakeFirst();
  if (known && key.length === 0) return id;
  if (known) await deleteEvents(tx, [id]);

  const ts = Date.now();
  const value: Record<string, unknown> = { id, ts, ...given };
  await tx.db
    .insertInto("customEvent")
    .values({ id, type, ts, value: toJson(value) })
    .execute();
  const fields = Object.entries(value).flatMap(([name, field]) => {
    const plain = typeof field === "boolean" ? Number(field) : field;
    if (typeof plain !== "string" && typeof plain !== "number") return [];
    return { eventId: id, name, text: String(plain), number: typeof plain === "number" ? plain : null };
  });
  for (const batch of batchesOf(fields)) await tx.db.insertInto("customField").values(batch).execute();
  await publish(tx, type, value);
  return id;
}

export async function receiveCustomEvent(
  tx: Transaction,
  { destinations, body, id }: MessageFrame,
): Promise<void> {
  const type = destinations[0]?.ingester?.root_type;
  if (type === undefined)
    throw new SdmError("invalid", "A custom event needs an `ingester` as its destination.");
  let value: unknown;
  try {
    value = JSON.parse(body ?? "");
  } catch (cause) {
    throw new SdmError("invalid", `The ${type} event is not JSON: ${messageOf(cause)}`, { cause });
  }
  const excess = jsonExcess(value);
  if (excess) throw new SdmError("too-large", `The ${type} event ${excess}.`);
  await ingest(tx, { type, value, id: id ?? undefined });
}

export async function deleteEvents(tx: Transaction, all: readonly string[]): Promise<void> {
  for (const ids of batchesOf(all)) {
    await tx.db.deleteFrom("customField").where("eventId", "in", ids).execute();
    await tx.db.deleteFrom("customEvent").where("id", "in", ids).execute();
  }
}

export const ingestResolver =
  (type: string): FieldResolver =>
  (_root, { value }: Arguments, { hub, caller }) => {
    if (caller.role !== "machine") requireRole(caller, "ci");
    return hub.store.write((tx) => ingest(tx, { type, value }));
  };

export const listResolver =
  (type: string, plainFields: readonly string[]): FieldResolver =>
  async (_root, args: Arguments, { hub }) => {
    const { first, offset } = pageOf({ _first: args._first, _offset: args._offset });
    const direction = args._ordering === "asc" ? "asc" : "desc";
    const fieldNamed = (name: string): ReturnType<typeof sql> =>
      sql`from "customField" where "eventId" = "customEvent".id and name = ${name}`;

    let query = hub.store.db.selectFrom("customEvent").select("value").where("type", "=", type);
    for (const [name, values] of Object.entries(filterOf(args, { listFilters: true }))) {
      if (values.length === 0) return [];
      const texts = sql.join(values.map(String));
      query = query.where(sql<boolean>`exists (select 1 ${fieldNamed(name)} and text in (${texts}))`);
    }
    if (typeof args._before === "number") query = query.where("ts", "<", args._before);
    if (typeof args._after === "number") query = query.where("ts", ">", args._after);

    const orderBy = (args._orderBy ?? "ts") as string;
    if (plainFields.includes(orderBy)) {
      for (const column of ["number", "text"]) {
        const key = sql`(select ${sql.id(column)} ${fieldNamed(orderBy)})`;
        query = query.orderBy(key, (order) => order[direction]().nullsLast());
      }
    } else if (orderBy !== "ts") {
      throw new SdmError("invalid", `\`_orderBy\` must be one of ts, ${plainFields.join(", ")}.`);
    }
    const rows = await query
      .orderBy("ts", direction)
      .orderBy("id", direction)
      .limit(first)
      .offset(offset)
      .execute();
    return rows.map(({ value }) => fromJson(value));
  };
