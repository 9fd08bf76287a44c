import type { Mirrors } from "../../git/types.js";
import type { AssembledMachine } from "../../machine/assemble.js";
import { offering } from "../../machine/skills/offer.js";
import { startMachine, type RunningMachine } from "../../machine/start-machine.js";
import { builtInSkills } from "../../skills/index.js";
import type { Cleanup } from "../../support/cleanup.js";
import { SdmError } from "../../support/errors.js";
import type { Logger } from "../../support/logger.js";
import { defaultSlots } from "../load-machine.js";
import { locateHub } from "../remote/find-hub.js";
import { DEFAULT_WORKSPACE, setting } from "../settings.js";
import { warnWhenChanged } from "./config-notice.js";
import { announceUnconfined } from "./local-hubs.js";
import type { ServedHub } from "./run-hub.js";

interface MachineSetup {
  machine: AssembledMachine;
  /** The hub in this process, or the address of another. */
  hub: ServedHub | string;
  dir: string;
  /** The folder given with `--data`, which is `dir` or holds it. */
  data: string;
  slots: number | undefined;
  labels: string[] | undefined;
  mirrors: Mirrors;
  logger: Logger;
}

/** What the config file says comes before the environment. */
export async function runMachine(
  cleanup: Cleanup,
  { machine, hub, dir, data, slots = defaultSlots(), ...shared }: MachineSetup,
): Promise<RunningMachine> {
  const [workspace = setting("SDM_WORKSPACE") ?? DEFAULT_WORKSPACE, ...others] = machine.workspaceIds ?? [];
  if (others.length > 0) {
    throw new SdmError(
      "config",
      "A hub serves one workspace, so `workspaceIds` may list only one. Start a machine for each.",
    );
  }
  const joins = typeof hub === "string";
  const address = joins
    ? locateHub({ hub }, machine.apiKey)
    : { hubUrl: hub.hub.url, apiKey: machine.apiKey ?? hub.apiKey };
  const policy = machine.policy ?? (joins ? "ephemeral" : "durable");
  const running = await startMachine({
    ...shared,
    ...address,
    machine: offering(machine, builtInSkills),
    workspace,
    policy,
    slots,
    dataDir: dir,
  });
  const { origin } = machine.configuration;
  if (origin) cleanup.defer(warnWhenChanged(origin.file, shared.logger));
  // A sandbox on each of the config's goals is not enough: npm Build can be turned on at any time.
  if (machine.configuration.sandbox !== true) cleanup.defer(announceUnconfined(machine.name, data));
  return running;
}
