import type { Command } from "commander";
import type { LogOptions } from "../goals/logs.js";
import type { StatusOptions } from "../goals/status.js";
import type { TargetOptions } from "../remote/target.js";
import type { WhyOptions } from "../why/why.js";
import { hubCommand, wholeNumber } from "./options.js";

const actions = () => import("../goals/actions.js");

/** Declares a command about the goals of `OWNER/REPO@SHA`. */
export function commitCommand(
  program: Command,
  usage: string,
  description: string,
  ...examples: string[]
): Command {
  return hubCommand(program, usage, description, ...examples)
    .option("--machine <name>", "only this machine's goals")
    .option("--branch <name>", "only the goals planned for this branch")
    .addHelpText(
      "after",
      "\nSHA may be shortened, or be a branch or a tag. Without it, the latest goals count.",
    );
}

export function goalCommands(program: Command): void {
  commitCommand(
    program,
    "status [owner/repo@sha]",
    "show the machines and the latest goals",
    "sdm status",
    "sdm status team/shop@main --json",
  )
    .option("--limit <n>", "how many goal sets to show", wholeNumber(1, 100), 10)
    .option("--json", "print JSON")
    .action(async (target: string | undefined, options: StatusOptions) =>
      (await import("../goals/status.js")).status(target, options),
    );

  commitCommand(
    program,
    "logs <owner/repo@sha> <goal>",
    "print a goal's log",
    "sdm logs team/shop@4f2a9c1 test",
    "sdm logs -f team/shop@main deploy",
  )
    .option("-f, --follow", "go on printing until the goal's attempt ends")
    .option("--tail <lines>", "only the last lines", wholeNumber(1, 10_000))
    .option("--attempt <n>", "an earlier attempt (default: the latest)", wholeNumber(1, 1_000_000))
    .action(async (target: string, goal: string, options: LogOptions) =>
      (await import("../goals/logs.js")).logs(target, goal, options),
    );

  commitCommand(
    program,
    "why <owner/repo@sha> [goal]",
    "say why a goal ran, did not run or is waiting",
    "sdm why team/shop@4f2a9c1 deploy",
    "sdm why team/shop@main --json",
  )
    .option("--json", "print JSON")
    .action(async (target: string, goal: string | undefined, options: WhyOptions) =>
      (await import("../why/why.js")).why(target, goal, options),
    );

  commitCommand(
    program,
    "approve <owner/repo@sha> [goal]",
    "approve a goal that waits for it, or with no goal, a commit from a fork",
    "sdm approve team/shop@4f2a9c1 deploy",
    "sdm approve team/shop@4f2a9c1d0b7e6a5f3c2d1e0f9a8b7c6d5e4f3a2b",
  ).action(async (target: string, goal: string | undefined, options: TargetOptions) =>
    goal === undefined
      ? (await import("../goals/forks.js")).approveFork(target, options)
      : (await actions()).approve(target, goal, options),
  );

  commitCommand(
    program,
    "retry <owner/repo@sha> <goal>",
    "run a goal again, and then what it held back",
    "sdm retry team/shop@4f2a9c1 test",
  ).action(async (target: string, goal: string, options: TargetOptions) =>
    (await actions()).retry(target, goal, options),
  );

  commitCommand(
    program,
    "cancel <owner/repo@sha> [goal]",
    "stop one goal, or all of a commit's",
    "sdm cancel team/shop@main",
    'sdm cancel team/shop@4f2a9c1 deploy --reason "wrong build"',
  )
    .option("--reason <text>", "shown with the goal")
    .action(async (target: string, goal: string | undefined, options: TargetOptions & { reason?: string }) =>
      (await actions()).cancel(target, goal, options),
    );

  commitCommand(
    program,
    "replan <owner/repo@sha>",
    "plan a commit again with the running rules",
    "sdm replan team/shop@main",
  ).action(async (target: string, options: TargetOptions) => (await actions()).replan(target, options));
}
