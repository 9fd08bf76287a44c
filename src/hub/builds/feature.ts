import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { buildResolvers } from "./resolvers.js";
import { hookRoutes } from "./routes.js";

/** Builds, artifacts and commit statuses that outside tools report. */
export const buildsFeature = (hub: Hub): Feature => ({
  resolvers: buildResolvers,
  routes: (app) => hookRoutes(app, hub),
});
