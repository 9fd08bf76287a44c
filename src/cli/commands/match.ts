import type { Command } from "commander";
import type { ExploreOptions } from "../explore/explore.js";
import type { MatchOptions } from "../match/match.js";
import { withRepoOptions } from "./fleet.js";
import { DEFAULT_DATA, repeatable, wholeNumber, withExamples } from "./options.js";

export function matchCommands(program: Command): void {
  const command = withExamples(
    program.command("match <phrase> [path...]"),
    "sdm match 'FROM ${image}:${tag}' '**/Dockerfile'",
    "sdm match 'uses: actions/checkout@${version}' .github --term 'version=\\S+' --set version=v5",
    "sdm match '[${text}](${url})' README.md --json",
    "sdm match 'FROM node:${tag}' '**/Dockerfile' --all",
  );
  withRepoOptions(command)
    .description("find a phrase in files, folders or globs (default: this folder), and rewrite its parts")
    .option("--term <name=regex>", "what a placeholder must match; may be repeated", repeatable)
    .option("--set <name=value>", "write this text in place of a placeholder; may be repeated", repeatable)
    .option("--hub <url>", "the hub that knows the repositories (default: SDM_HUB_URL, or this host's)")
    .option("--data <dir>", `where their mirrors are kept (default: "${DEFAULT_DATA}")`)
    .option("--json", "print JSON")
    .action(async (phrase: string, paths: string[], options: MatchOptions) =>
      (await import("../match/match.js")).match(phrase, paths, options),
    );

  withExamples(program.command("explore"), "sdm explore", "sdm explore --port 8080 --no-open")
    .description("try a microgrammar on sample text, in a browser; it needs no hub")
    .option("--port <n>", "the port on 127.0.0.1 (default: a free one)", wholeNumber(0, 65_535))
    .option("--no-open", "only print the address")
    .action(async (options: ExploreOptions) => (await import("../explore/explore.js")).explore(options));
}
