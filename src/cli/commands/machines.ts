import type { Command } from "commander";
import type { HubOptions } from "../remote/find-hub.js";
import { hubCommand } from "./options.js";

const load = () => import("../remote/machines.js");

export function machineCommands(program: Command): void {
  hubCommand(
    program,
    "redeliver [id...]",
    "send events that were set aside again; sdm status lists them",
    "sdm redeliver",
  ).action(async (ids: string[], options: HubOptions) => (await load()).redeliver(ids, options));

  hubCommand(
    program,
    "forget <machine>",
    "stop keeping events and goals for a machine that is gone for good",
    "sdm forget old-sdm",
  ).action(async (name: string, options: HubOptions) => (await load()).forget(name, options));
}
