import type { Command } from "commander";
import type { LogOptions } from "../goals/logs.js";
import type { StatusOptions } from "../goals/status.js";
import type { TargetOptions } from "../goals/find-goals.js";
import { hubCommand, rawHubCommand, wholeNumber } from "./options.js";

const actions = () => import("../goals/actions.js");

const TARGETS = `
After the @ comes a commit, a branch or a tag. Without it, the latest goals count.
OWNER/REPO#12 is a pull request. OWNER/ may be left out, and a dot is this folder's HEAD.`;

/** For a command about the goals of `OWNER/REPO@SHA`. */
const withTarget = (command: Command): Command =>
  command
    .option("--machine <name>", "only this machine's goals")
    .option("--branch <name>", "only the goals of a push to this branch, and not of its pull request")
    .addHelpText("after", TARGETS);

export const commitCommand: typeof hubCommand = (...declaration) => withTarget(hubCommand(...declaration));

export function goalCommands(program: Command): void {
  commitCommand(
    program,
    "status [owner/repo@sha]",
    "show the machines and the latest goals",
    "sdm status",
    "sdm status acme/shop@main --json",
    "sdm status . --wait",
  )
    .option(
      "--wait",
      "wait until the commit's goals have ended or need approval, and fail unless they went well",
    )
    .option("--limit <n>", "how many goal sets to show", wholeNumber(1, 100), 10)
    .action(async (target: string | undefined, options: StatusOptions) =>
      (await import("../goals/status.js")).status(target, options),
    );

  withTarget(
    rawHubCommand(
      program,
      "logs <owner/repo@sha> [goal]",
      "print a goal's log; with no goal, those that failed, or else all",
      "sdm logs acme/shop@4f2a9c1 test",
      "sdm logs acme/shop#12 --tail 30",
      "sdm logs -f acme/shop@main deploy",
    ),
  )
    .option("-f, --follow", "go on printing until the goal's attempt ends")
    .option("--tail <lines>", "only the last lines", wholeNumber(1, 10_000))
    .option("--attempt <n>", "an earlier attempt (default: the latest)", wholeNumber(1, 1_000_000))
    .action(async (target: string, goal: string | undefined, options: LogOptions) =>
      (await import("../goals/logs.js")).logs(target, goal, options),
    );

  commitCommand(
    program,
    "why <owner/repo@sha> [goal]",
    "say why a goal ran, did not run or is waiting",
    "sdm why acme/shop@4f2a9c1 deploy",
    "sdm why acme/shop@main --json",
  ).action(async (target: string, goal: string | undefined, options: TargetOptions) =>
    (await import("../why/why.js")).why(target, goal, options),
  );

  commitCommand(
    program,
    "approve <owner/repo@sha> [goal]",
    "approve a goal that waits for it, or with no goal, a commit from a fork",
    "sdm approve acme/shop@4f2a9c1 deploy",
    "sdm approve acme/shop@4f2a9c1d0b7e6a5f3c2d1e0f9a8b7c6d5e4f3a2b",
  ).action(async (target: string, goal: string | undefined, options: TargetOptions) =>
    (await actions()).approve(target, goal, options),
  );

  commitCommand(
    program,
    "retry <owner/repo@sha> [goal]",
    "run a goal again, or all that failed, and then what they held back",
    "sdm retry acme/shop@4f2a9c1 test",
    "sdm retry acme/shop#12",
  ).action(async (target: string, goal: string | undefined, options: TargetOptions) =>
    (await actions()).retry(target, goal, options),
  );

  commitCommand(
    program,
    "cancel <owner/repo@sha> [goal]",
    "stop one goal, or all of a commit's",
    "sdm cancel acme/shop@main",
    'sdm cancel acme/shop@4f2a9c1 deploy --reason "wrong build"',
  )
    .option("--reason <text>", "shown with the goal")
    .action(async (target: string, goal: string | undefined, options: TargetOptions & { reason?: string }) =>
      (await actions()).cancel(target, goal, options),
    );

  commitCommand(
    program,
    "replan <owner/repo@sha>",
    "plan a commit again with the running rules, or a branch or a tag for the first time",
    "sdm replan acme/shop@main",
  ).action(async (target: string, options: TargetOptions) =>
    (await import("../goals/replan.js")).replan(target, options),
  );
}
