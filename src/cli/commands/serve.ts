import type { Command } from "commander";
import type { ServeOptions } from "../serve/serve.js";
import {
  DEFAULT_CONFIG,
  DEFAULT_DATA,
  DEFAULT_PORT,
  repeatable,
  wholeNumber,
  withExamples,
} from "./options.js";

const load = () => import("../serve/serve.js");

const withHubOptions = (command: Command): Command =>
  command
    .option("--port <n>", "the port to listen on; 0 picks a free one", wholeNumber(0, 65535), DEFAULT_PORT)
    .option("--host <host>", "the address to listen on", "127.0.0.1")
    .option(
      "--public-url <url>",
      "the address in links to the hub (default: SDM_PUBLIC_URL, or where it listens)",
    )
    .option("--data <dir>", "the folder for the store, mirrors and working copies", DEFAULT_DATA);

export function serveCommands(program: Command): void {
  const start = withHubOptions(program.command("start"))
    .description("run a hub and a machine, or with --hub a machine alone")
    .option("--config <file>", `the machine's config file (default: "${DEFAULT_CONFIG}")`)
    .option(
      "--slots <n>",
      "how many goals run at once (default: the number of cores, at least 4)",
      wholeNumber(1, 1000),
    )
    .option(
      "--grace <seconds>",
      "how long running goals get to finish when it is stopped",
      wholeNumber(0, 86_400),
      20,
    )
    .option(
      "--label <name>",
      "something this machine has, for goals that require it; may be repeated",
      repeatable,
    )
    .option("--demo", "make a few small repositories, push to them and show their goals")
    .addOption(
      program
        .createOption("--hub <url>", "join this hub, and open no port")
        .conflicts(["port", "host", "publicUrl", "demo"]),
    )
    .action(async (options: ServeOptions) => (await load()).serve(options, options.hub ? "machine" : "both"));
  withExamples(
    start,
    "sdm start --demo",
    "sdm start --config delivery/atomist.config.ts --host 0.0.0.0",
    "SDM_API_KEY=... sdm start --hub https://sdm.example.com --slots 8",
  );

  const hub = withHubOptions(program.command("hub"))
    .description("run a hub alone, for machines to join")
    .option(
      "--drain <seconds>",
      "how long it serves on when it is stopped, while /health tells a load balancer so",
      wholeNumber(0, 300),
      0,
    )
    .action(async (options: ServeOptions) => (await load()).serve(options, "hub"));
  withExamples(
    hub,
    "SDM_WEBHOOK_SECRET=... sdm hub --host 0.0.0.0 --public-url https://sdm.example.com",
    "SDM_DATABASE_URL=postgres://sdm@db/sdm sdm hub --drain 10",
  );
}
