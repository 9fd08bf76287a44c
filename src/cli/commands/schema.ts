import type { Command } from "commander";
import type { HubOptions } from "../remote/find-hub.js";
import { withExamples } from "./options.js";

export function schemaCommands(program: Command): void {
  withExamples(
    program.command("schema"),
    "sdm schema > schema.graphql",
    "sdm schema --hub http://127.0.0.1:2866 > schema.graphql",
  )
    .description("print the GraphQL schema, to generate types for your own subscriptions")
    .option("--hub <url>", "print this hub's schema, which has its custom event types too")
    .option("--data <dir>", "the same, for the hub on this host that has this data folder")
    .action(async (options: HubOptions) => (await import("../remote/schema.js")).showSchema(options));
}
