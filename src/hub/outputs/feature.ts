import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import type { Archives } from "./archives.js";
import { attemptRoutes } from "./attempt-routes.js";
import { downloadRoute } from "./download-route.js";
import { limitsFrom } from "./limits.js";
import { outputResolvers } from "./resolvers.js";
import { startArchiveUpkeep } from "./upkeep.js";

export function outputsFeature(hub: Hub, limits = limitsFrom(process.env)): Feature {
  const archives: Archives = { hub, limits, blobs: hub.blobs.archives };
  return {
    resolvers: outputResolvers,
    routes(app) {
      attemptRoutes(app, archives);
      downloadRoute(app, archives);
    },
    start: () => startArchiveUpkeep(archives),
  };
}
