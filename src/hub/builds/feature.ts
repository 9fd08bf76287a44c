import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { startWorker } from "../worker.js";
import { buildResolvers } from "./resolvers.js";
import { hookRoutes } from "./routes.js";

const KEPT_MS = 400 * 24 * 60 * 60_000;
const BATCH_SIZE = 500;

/** Builds, artifacts and commit statuses that outside tools report. */
export const buildsFeature = (hub: Hub): Feature => ({
  resolvers: buildResolvers,
  routes: (app) => hookRoutes(app, hub),
  start: () =>
    startWorker(hub, { task: "remove old builds", sweepMs: 60 * 60_000, run: () => removeOld(hub) }),
});

function removeOld({ store }: Hub): Promise<boolean> {
  const before = new Date(Date.now() - KEPT_MS).toISOString();
  return store.write(async ({ db }) => {
    for (const table of ["build", "artifact", "commitStatus"] as const) {
      const old = db.selectFrom(table).select("id").where("timestamp", "<", before).limit(BATCH_SIZE);
      const removed = await db.deleteFrom(table).where("id", "in", old).returning("id").execute();
      if (removed.length === BATCH_SIZE) return true;
    }
    return false;
  });
}
