import type { Command } from "commander";
import type { HubOptions } from "../remote/find-hub.js";
import type { ConnectOptions } from "../repos/credentials.js";
import type { WatchOptions } from "../repos/watch.js";
import { hubCommand, repoName } from "./options.js";

export function repoCommands(program: Command): void {
  forgeCommands(program);
  watchCommands(program);
  hubCommand(
    program,
    "repos",
    "list the repositories that the hub knows",
    "sdm repos",
    "sdm repos --json",
  ).action(async (options: HubOptions) => (await import("../repos/list.js")).listRepos(options));
}

const forges = () => import("../repos/forges.js");

function forgeCommands(program: Command): void {
  hubCommand(
    program,
    "connect <forge> [owner...]",
    "connect github or gitea: add a webhook and import the repositories",
    "sdm connect github acme < token.txt",
    "sdm connect github --app-id 12345 --private-key-file app.pem",
    "sdm connect gitea acme ada/notes --url https://gitea.example.com --token-file token.txt",
  )
    .option("--url <url>", "Gitea's address, or https://HOST/api/v3 for GitHub Enterprise Server")
    .option("--id <id>", "the connection to make or change (default: the one to this address)")
    .option("--token-file <file>", "the token (default: standard input, then GITHUB_TOKEN or GITEA_TOKEN)")
    .option("--app-id <number>", "connect as this GitHub App")
    .option(
      "--private-key-file <file>",
      "the app's key (default: standard input, then GITHUB_APP_PRIVATE_KEY)",
    )
    .action(async (kind: string, owners: string[], options: ConnectOptions) =>
      (await forges()).connect(kind, owners, options),
    );

  hubCommand(program, "connections", "list the connected forges", "sdm connections --json").action(
    async (options: HubOptions) => (await forges()).listConnections(options),
  );

  hubCommand(
    program,
    "disconnect <id>",
    "delete a connection's webhooks and credentials",
    "sdm disconnect gitea",
  ).action(async (id: string, options: HubOptions) => (await forges()).disconnect(id, options));
}

const watching = () => import("../repos/watch.js");

function watchCommands(program: Command): void {
  hubCommand(
    program,
    "watch <dir|url>",
    "add a git repository that has no webhooks; its next push gets goals",
    "sdm watch .",
    "sdm watch git@git.example.com:acme/shop.git --name acme/shop",
  )
    .option("--name <owner/repo>", "what to call it (default: the last two parts of its address)", repoName)
    .action(async (place: string, options: WatchOptions) => (await watching()).watch(place, options));

  hubCommand(
    program,
    "unwatch <owner/repo>",
    "stop watching a repository, and keep its history",
    "sdm unwatch acme/shop",
  ).action(async (slug: string, options: HubOptions) => (await watching()).unwatch(slug, options));
}
