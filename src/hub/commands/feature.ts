import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { Topic } from "../topics.js";
import { startWorker } from "../worker.js";
import { expireRuns } from "./custody.js";
import { commandResolvers } from "./resolvers.js";
import { commandRoute } from "./route.js";

export function commandsFeature(hub: Hub): Feature {
  const stopping = new AbortController();
  return {
    resolvers: commandResolvers(hub, stopping.signal),
    routes: (app) => commandRoute(app, hub, stopping.signal),
    start() {
      const worker = startWorker(hub, {
        task: "end lost commands",
        topics: [Topic.sessionsEnded],
        sweepMs: 1_000,
        run: () => expireRuns(hub),
      });
      return {
        async stop() {
          stopping.abort();
          await worker.stop();
        },
      };
    },
  };
}
