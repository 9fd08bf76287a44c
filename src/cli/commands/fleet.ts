import { Option, type Command } from "commander";
import type { GenerateOptions } from "../fleet/generate.js";
import type { FleetOptions } from "../fleet/local-run.js";
import type { TransformOptions } from "../fleet/transform.js";
import { DEFAULT_CONFIG, DEFAULT_DATA, repeatable, wholeNumber, withExamples } from "./options.js";

export const withRepoOptions = (command: Command): Command =>
  command
    .option("--repo <where...>", "repositories: folders, git URLs, or owner/name on a forge")
    .option("--org <owner>", "every repository of this owner; may be repeated", repeatable)
    .option("--all", "every repository that the hub knows")
    .option("--match <regex>", "of those, only the ones whose name matches")
    .option("--base <branch>", "the branch to start from (default: each one's default branch)")
    .option("--concurrency <n>", "how many at once (default: twice the cores, 4 to 16)", wholeNumber(1, 64));

const withContentOptions = (command: Command): Command =>
  withRepoOptions(command)
    .option("--if-file <glob>", "only repositories that have such a file")
    .option("--if-text <regex>", "only repositories in which such a file, or any, has this text");

const withRunOptions = (command: Command): Command =>
  command
    .option("--config <file>", `the config file (default: "${DEFAULT_CONFIG}")`)
    .option("--data <dir>", `where mirrors are kept (default: "${DEFAULT_DATA}")`)
    .addOption(
      new Option("--hub [url]", "have the hub's machine run it, in place of this process").conflicts([
        "config",
        "script",
        "dir",
      ]),
    )
    .option("--verbose", "print the output of the programs that it runs")
    .option("--json", "print JSON");

export function fleetCommands(program: Command): void {
  const transform = withExamples(
    program.command("transform [name] [key=value...]"),
    "sdm transform bump-node version=22 --repo ../shop ../cart --preview",
    "sdm transform bump-node version=22 --org acme --if-file .nvmrc",
    "sdm transform --script 'npx prettier --write .' --org acme --match '^web-' --branch format",
    "sdm transform bump-node version=22 --hub --all",
    "sdm transform bump-node version=22 --hub --org acme --wave-size 10 --merge green --halt-on-red",
  ).description("apply a transform to repositories, push a branch, and open a pull request");
  withRunOptions(
    withContentOptions(transform)
      .option("--script <command>", "use this shell command as the transform; it needs no config")
      .option("--preview", "show the diffs, and push nothing")
      .option("--branch <name>", "the branch to push to (default: one named after the transform)")
      .option("--message <text>", "the commit's message; its first line is the pull request's title")
      .option("--no-pull-request", "only push")
      .option(
        "--build-aware",
        "with --hub: wait for each branch's checks, then open a pull request or an issue",
      )
      .option(
        "--wave-size <n>",
        "with --hub: this many at a time, each wave after the last one's checks",
        wholeNumber(0, 5000),
      )
      .option("--halt-on-red", "with --hub: start and merge nothing more once a repository fails")
      .addOption(
        new Option(
          "--merge <when>",
          "with --hub: when to merge; unchecked is green, or built by nothing",
        ).choices(["manual", "green", "unchecked"]),
      ),
  ).action(async (name: string | undefined, words: string[], options: TransformOptions) =>
    (await import("../fleet/transform.js")).transform(name, words, options),
  );

  const inspect = withExamples(
    program.command("inspect <name> [key=value...]"),
    "sdm inspect node-version --org acme",
    "sdm inspect node-version --repo ../shop ../cart --json",
  ).description("run an inspection on repositories, and print a table of its results");
  withRunOptions(withContentOptions(inspect)).action(
    async (name: string, words: string[], options: FleetOptions) =>
      (await import("../fleet/inspect.js")).inspect(name, words, options),
  );

  const generate = withExamples(
    program.command("generate <name> [key=value...]"),
    "sdm generate service port=8080 --repo acme/cart",
    "sdm generate service --dir ../cart",
  ).description("make a new repository from a generator's seed");
  withRunOptions(
    generate
      .option("--repo <owner/repo>", "the repository to create on the forge")
      .option("--dir <dir>", "make it in this new folder, and not on a forge")
      .option("--description <text>", "its description")
      .option("--public", "make it public (default: private)"),
  ).action(async (name: string, words: string[], options: GenerateOptions) =>
    (await import("../fleet/generate.js")).generate(name, words, options),
  );
}
