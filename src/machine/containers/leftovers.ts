import { messageOf } from "../../support/errors.js";
import type { Runtime } from "../runtime.js";
import { Engine } from "./docker/engine.js";
import { forget, readLedger, type Place } from "./ledger.js";

/**
 * Removes the containers that a crash left on the machine's ledger. Resolves once it knows which:
 * no new run may be taken for one, but a slow engine must not hold up the machine's start.
 */
export async function removeLeftovers(runtime: Runtime): Promise<void> {
  const { logger } = runtime;
  for (const run of await readLedger(runtime)) {
    const removal = async (): Promise<void> => {
      if (run.place) await remove(run.id, run.place);
      await forget(run);
      logger.info(`Removed the containers of ${run.id}, which were left from an earlier start`);
    };
    removal().catch((error: unknown) =>
      logger.warn(`Cannot remove the containers of ${run.id} until the next start: ${messageOf(error)}`),
    );
  }
}

async function remove(id: string, place: Place): Promise<void> {
  if (place.kind === "docker") return new Engine(place.command).removeRun(id);
  const { Cluster } = await import("./kubernetes/cluster.js");
  return new Cluster(place).removeJob(id);
}
