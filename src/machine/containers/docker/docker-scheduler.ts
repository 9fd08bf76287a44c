import * as z from "zod";
import { scopeOf } from "../../execution/goal-scope.js";
import { doWithProject } from "../../goals/do-with-project.js";
import { parseSettings } from "../../parse-settings.js";
import { recorded } from "../ledger.js";
import { schedulerNeeds, type ContainerScheduler } from "../scheduler.js";
import { DockerRun } from "./docker-run.js";
import { findEngine } from "./engine.js";

export interface DockerOptions {
  /** A client that takes Docker's command line. Default: `docker`, else `podman`. */
  command?: string;
}

const settings = z.strictObject({ command: z.string().min(1).optional() });

/** Runs containers on the engine that the machine's own environment names. */
export function dockerScheduler(options: DockerOptions = {}): ContainerScheduler {
  const { command } = parseSettings(settings, options, "The Docker scheduler");
  const scheduler: ContainerScheduler = (_goal, run) => async (invocation) => {
    const scope = scopeOf(invocation);
    const engine = await findEngine(command, invocation.signal);
    return doWithProject((withProject) =>
      recorded(
        scope,
        { kind: "docker", command: engine.command },
        {
          run: (record) => new DockerRun(engine, scope, record, run).execute(withProject),
          remove: (id) => engine.removeRun(id),
        },
      ),
    )(invocation);
  };
  schedulerNeeds.set(scheduler, { kind: "docker", command });
  return scheduler;
}
