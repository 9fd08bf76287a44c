import type { Command } from "commander";
import type { HubOptions } from "../remote/find-hub.js";
import { hubCommand, withExamples } from "./options.js";

const eventTypes = () => import("../admin/event-types.js");

export function schemaCommands(program: Command): void {
  withExamples(
    program.command("schema"),
    "sdm schema > schema.graphql",
    "sdm schema --hub http://127.0.0.1:2866 > schema.graphql",
  )
    .description("print the GraphQL schema, to generate types for your own subscriptions")
    .option("--hub <url>", "print this hub's schema, which has its custom event types too")
    .option("--data <dir>", "the same, for the hub on this host that has this data folder")
    .action(async (options: HubOptions) => (await import("../admin/schema.js")).showSchema(options));

  const events = withExamples(
    program.command("event-type"),
    "sdm event-type list",
    "sdm event-type remove Rollout",
  ).description("list and remove custom event types");
  hubCommand(
    events,
    "list",
    "print the definition of each custom event type",
    "sdm event-type list --json",
  ).action(async (options: HubOptions) => (await eventTypes()).listEventTypes(options));
  hubCommand(
    events,
    "remove <type>",
    "delete a custom event type and its events",
    "sdm event-type remove Rollout",
  ).action(async (name: string, options: HubOptions) => (await eventTypes()).removeEventType(name, options));
}
