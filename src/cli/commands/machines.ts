import type { Command } from "commander";
import type { HubOptions } from "../remote/find-hub.js";
import { hubCommand, withExamples } from "./options.js";

const load = () => import("../remote/machines.js");
const loadEvents = () => import("../remote/events.js");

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

  const events = withExamples(
    program.command("events"),
    "sdm events list",
    "sdm events drop Rollout",
  ).description("list and drop custom event types");
  hubCommand(events, "list", "print the definition of each custom event type", "sdm events list --json")
    .option("--json", "print JSON")
    .action(async (options: HubOptions & { json?: boolean }) => (await loadEvents()).listEventTypes(options));
  hubCommand(
    events,
    "drop <type>",
    "delete a custom event type and its events",
    "sdm events drop Rollout",
  ).action(async (name: string, options: HubOptions) => (await loadEvents()).dropEventType(name, options));
}
