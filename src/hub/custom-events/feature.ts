import { audit } from "../audit/audit.js";
import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { requireRole } from "../keys/access.js";
import { startWorker } from "../worker.js";
import { deleteEvents } from "./events.js";
import { dropType, storedTypes } from "./types.js";

const KEPT_MS = 90 * 24 * 60 * 60_000;
const KEPT_FOR_TYPE = 100_000;
const BATCH_SIZE = 500;

export const customEventsFeature = (hub: Hub): Feature => ({
  resolvers: {
    Query: { CustomEventType: () => storedTypes(hub.store.db) },
    Mutation: {
      async dropCustomEventType(_root, { name }, { caller }) {
        requireRole(caller, "admin");
        await hub.store.write(async (tx) => {
          await dropType(tx, name);
          await audit(tx, caller, "event-type.drop", name);
        });
        return true;
      },
    },
  },
  start: () =>
    startWorker(hub, { task: "remove old custom events", sweepMs: 10 * 60_000, run: () => removeOld(hub) }),
});

async function removeOld({ store }: Hub): Promise<boolean> {
  for (const { name } of await storedTypes(store.db)) {
    const events = store.db.selectFrom("customEvent").select("id").where("type", "=", name).limit(BATCH_SIZE);
    const old = [
      ...(await events.where("ts", "<", Date.now() - KEPT_MS).execute()),
      ...(await events.orderBy("ts", "desc").offset(KEPT_FOR_TYPE).execute()),
    ].map(({ id }) => id);
    if (old.length > 0) await store.write((tx) => deleteEvents(tx, old));
    if (old.length >= BATCH_SIZE) return true;
  }
  return false;
}
