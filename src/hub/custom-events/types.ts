import type { GraphQLSchema } from "graphql";
import type { RegistrationRequest } from "../../protocol/registration.js";
import { messageOf, SdmError } from "../../support/errors.js";
import type { Db, Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { definitionsIn } from "./definitions.js";
import { typeLock } from "./events.js";
import { usableTypes, withEventTypes } from "./extend-schema.js";
import type { CustomTypeRow } from "./tables.js";

const MAX_TYPES = 100;
const TYPES_LOCK = "custom-types";

export const storedTypes = (db: Db): Promise<CustomTypeRow[]> =>
  db.selectFrom("customType").selectAll().orderBy("name").execute();

/** Stores the event types that are new, and gives the schema that has them. Undefined with no ingesters. */
export async function registerTypes(
  tx: Transaction,
  base: GraphQLSchema,
  { name: machine, ingesters = [] }: Pick<RegistrationRequest, "name" | "ingesters">,
): Promise<GraphQLSchema | undefined> {
  if (ingesters.length === 0) return undefined;
  await tx.lock(TYPES_LOCK);
  const types = usableTypes(base, await storedTypes(tx.db));
  const knownCount = types.length;
  let schema: GraphQLSchema | undefined;
  for (const text of ingesters) {
    try {
      for (const [name, definition] of definitionsIn(text)) {
        const known = types.find((type) => type.name === name);
        if (known && known.definition !== definition) throw conflictWith(known);
        if (known) continue;
        if (types.length === MAX_TYPES) throw new Error(`A workspace may have ${MAX_TYPES} event types.`);
        types.push({ name, definition, registeredBy: machine, registeredAt: Date.now() });
        schema = withEventTypes(base, types);
      }
    } catch (error) {
      const name = /(\w{1,200})\s*@rootType/.exec(text)?.[1] ?? "without an event type";
      throw new SdmError("invalid", `The ingester ${name} was refused. ${messageOf(error)}`);
    }
  }
  if (!schema) return withEventTypes(base, types);
  await tx.db.insertInto("customType").values(types.slice(knownCount)).execute();
  tx.notify(Topic.schema);
  return schema;
}

const conflictWith = ({ name, definition, registeredBy }: CustomTypeRow): Error =>
  new Error(
    `The machine "${registeredBy}" has registered it differently: ${definition.replaceAll(/\s+/g, " ")}. ` +
      `Use that definition or another name, or have an admin delete it and its events: sdm event-type remove ${name}`,
  );

export async function dropType(tx: Transaction, name: string): Promise<void> {
  await tx.lock(TYPES_LOCK);
  await tx.lock(typeLock(name));
  const dropped = await tx.db.deleteFrom("customType").where("name", "=", name).returning("name").execute();
  if (dropped.length === 0)
    throw new SdmError("not-found", `There is no event type ${name}. See: sdm event-type list`);
  const events = tx.db.selectFrom("customEvent").select("id").where("type", "=", name);
  await tx.db.deleteFrom("customField").where("eventId", "in", events).execute();
  await tx.db.deleteFrom("customEvent").where("type", "=", name).execute();
  await tx.db.deleteFrom("delivery").where("type", "=", name).execute();
  tx.notify(Topic.schema);
}
