import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { Keyring } from "../secrets/keyring.js";
import { Topic } from "../topics.js";
import { startWorker } from "../worker.js";
import { forgeCallResolvers } from "./call-resolvers.js";
import type { Connections } from "./connections.js";
import { connectionResolvers } from "./resolvers.js";

export interface ForgesFeature extends Feature {
  /** Reads the stored connections again. */
  refresh(this: void): Promise<void>;
}

/** Resolves once `hub.forges` has the stored connections. */
export async function forgesFeature(hub: Hub, connections: Connections): Promise<ForgesFeature> {
  const keyring = new Keyring(hub);
  const refresh = (): Promise<void> => connections.refresh(hub, keyring);
  await refresh();

  return {
    refresh,
    resolvers: [connectionResolvers(hub, connections, keyring), forgeCallResolvers],
    start: () =>
      startWorker(hub, {
        task: "read the forge connections",
        topics: [Topic.connections],
        sweepMs: 5_000,
        run: refresh,
      }),
  };
}
