import type { GraphQLSchema } from "graphql";
import type { Engine } from "../graphql/engine.js";
import type { Hub } from "../hub.js";
import type { Db } from "../store/store.js";
import { Topic } from "../topics.js";
import { startWorker, type Worker } from "../worker.js";
import { usableTypes, withEventTypes } from "./extend-schema.js";
import { storedTypes } from "./types.js";

/** Gives the schema with the event types that are stored now, and the same object while they are the same. */
export function schemaLoader(db: Db, base: GraphQLSchema): () => Promise<GraphQLSchema> {
  let last = { key: "", schema: base };
  return async () => {
    const types = await storedTypes(db);
    const key = types.map(({ definition }) => definition).join("\n");
    if (key !== last.key) last = { key, schema: withEventTypes(base, usableTypes(base, types)) };
    return last.schema;
  };
}

/** Keeps this hub's schema in step with what any hub on the store has registered or dropped. */
export const followEventTypes = (hub: Hub, engine: Engine): Worker =>
  startWorker(hub, {
    task: "load custom event types",
    topics: [Topic.schema],
    sweepMs: 10_000,
    run: () => engine.refresh(),
  });
