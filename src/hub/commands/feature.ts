import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { Topic } from "../topics.js";
import { startWorker } from "../worker.js";
import { expireRuns } from "./custody.js";
import { commandResolvers } from "./resolvers.js";
import { commandRoute } from "./route.js";

const RUN_MS = 30 * 24 * 60 * 60_000;

export function commandsFeature(hub: Hub): Feature {
  const stopping = new AbortController();
  return {
    resolvers: commandResolvers(hub, stopping.signal),
    routes: (app) => commandRoute(app, hub, stopping.signal),
    start() {
      const workers = [
        startWorker(hub, {
          task: "end lost commands",
          topics: [Topic.sessionsEnded],
          sweepMs: 1_000,
          run: () => expireRuns(hub),
        }),
        startWorker(hub, {
          task: "remove old command runs",
          sweepMs: 60 * 60_000,
          run: () => removeOldRuns(hub),
        }),
      ];
      return {
        async stop() {
          stopping.abort();
          await Promise.all(workers.map((worker) => worker.stop()));
        },
      };
    },
  };
}

async function removeOldRuns({ store }: Hub): Promise<void> {
  await store.write(({ db }) =>
    db
      .deleteFrom("commandRun")
      .where("endedAt", "<", Date.now() - RUN_MS)
      .execute(),
  );
}
