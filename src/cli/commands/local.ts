import { Option, type Command } from "commander";
import type { DoctorOptions } from "../doctor/check.js";
import type { LocalOptions } from "../local/plan.js";
import type { RunOptions } from "../local/run.js";
import { DEFAULT_CONFIG, hubCommand, repoName, wholeNumber, withExamples } from "./options.js";

/** Declares a command about the push that a local repository's HEAD would be. */
const localCommand = (program: Command, name: string, description: string, ...examples: string[]): Command =>
  withExamples(program.command(`${name} [dir]`), ...examples)
    .description(description)
    .option("--config <file>", `the config file (default: ${DEFAULT_CONFIG} here, else in dir)`)
    .option("--uncommitted", "include uncommitted work")
    .option("--since <rev>", "count as changed what differs from this commit")
    .option("--branch <name>", "pretend that it is a push to this branch")
    .addOption(new Option("--tag <name>", "pretend that it is this tag").conflicts(["branch", "since"]))
    .addOption(new Option("--pull-request", "pretend that it is a pull request").conflicts("tag"))
    .addOption(
      new Option("--base <branch>", "that pull request's base (default: the default branch)")
        .implies({ pullRequest: true })
        .conflicts("tag"),
    )
    .option(
      "--name <owner/repo>",
      "what to call the repository (default: from its origin, or its folder)",
      repoName,
    )
    .option("--json", "print JSON");

export function localCommands(program: Command): void {
  withExamples(program.command("init [dir]"), "sdm init", "sdm init delivery")
    .description("write a starter config, and what an editor needs for its types")
    .action(async (dir = ".") => (await import("../init/init.js")).init(dir as string));

  localCommand(
    program,
    "plan",
    "show the goals that a repository's HEAD would get, and why",
    "sdm plan",
    "sdm plan ../shop --branch main --json",
    "sdm plan --tag v1.2.0",
    "sdm plan --pull-request",
  ).action(async (dir: string | undefined, options: LocalOptions) =>
    (await import("../local/plan.js")).plan(dir ?? ".", options),
  );

  localCommand(
    program,
    "run",
    "run those goals here, up to any that needs approval or targets production",
    "sdm run",
    "sdm run --uncommitted --goal test --verbose",
    "sdm run --goal autofix --push",
  )
    .option("--goal <name>", "run only this goal, without those that it waits for")
    .addOption(new Option("--push", "let goals push to the repository in dir").conflicts("uncommitted"))
    .option("--verbose", "print the goals' logs as they are written")
    .option(
      "--slots <n>",
      "how many goals run at once (default: the number of cores, at least 4)",
      wholeNumber(1, 1000),
    )
    .action(async (dir: string | undefined, options: RunOptions) =>
      (await import("../local/run.js")).run(dir ?? ".", options),
    );

  hubCommand(
    program,
    "doctor",
    "check git, the config, the hub, forges and the container engine",
    "sdm doctor",
    "sdm doctor --hub https://sdm.example.com --json",
  )
    .option("--config <file>", `the config file (default: "${DEFAULT_CONFIG}")`)
    .action(async (options: DoctorOptions) => (await import("../doctor/doctor.js")).doctor(options));
}
