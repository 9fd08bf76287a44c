import type { Command } from "commander";
import type { HubOptions } from "../remote/find-hub.js";
import { hubCommand } from "./options.js";

const load = () => import("../remote/repos.js");

export function repoCommands(program: Command): void {
  hubCommand(
    program,
    "watch <dir|url>",
    "add a git repository that has no webhooks; its next push gets goals",
    "sdm watch .",
    "sdm watch git@git.example.com:team/shop.git --name team/shop",
  )
    .option("--name <owner/repo>", "what to call it (default: the last two parts of its address)")
    .action(async (place: string, options: HubOptions & { name?: string }) =>
      (await load()).watch(place, options),
    );

  hubCommand(
    program,
    "unwatch <owner/repo>",
    "stop watching a repository, and keep its history",
    "sdm unwatch team/shop",
  ).action(async (slug: string, options: HubOptions) => (await load()).unwatch(slug, options));
}
