import { Command } from "commander";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../support/package-root.js";
import { campaignCommands } from "./commands/campaigns.js";
import { chatCommands } from "./commands/chat.js";
import { backupCommands } from "./commands/backup.js";
import { deployCommands } from "./commands/deploys.js";
import { forgeCommands } from "./commands/forges.js";
import { fleetCommands } from "./commands/fleet.js";
import { goalCommands } from "./commands/goals.js";
import { insightCommands } from "./commands/insight.js";
import { jobCommands } from "./commands/job.js";
import { keyCommands } from "./commands/keys.js";
import { localCommands } from "./commands/local.js";
import { machineCommands } from "./commands/machines.js";
import { matchCommands } from "./commands/match.js";
import { repoCommands } from "./commands/repos.js";
import { rugCommands } from "./commands/rug.js";
import { schemaCommands } from "./commands/schema.js";
import { secretCommands } from "./commands/secrets.js";
import { serveCommands } from "./commands/serve.js";
import { skillCommands } from "./commands/skills.js";
import { slackCommands } from "./commands/slack.js";

/** Each only declares its commands, and imports their code when one runs, so that `--help` is quick. */
const commands: ((program: Command) => void)[] = [
  localCommands,
  serveCommands,
  forgeCommands,
  repoCommands,
  goalCommands,
  insightCommands,
  deployCommands,
  chatCommands,
  slackCommands,
  skillCommands,
  secretCommands,
  keyCommands,
  machineCommands,
  backupCommands,
  fleetCommands,
  campaignCommands,
  schemaCommands,
  matchCommands,
  rugCommands,
  jobCommands,
];

export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")) as {
    version: string;
  };
  const program = new Command("sdm")
    .description("A Software Delivery Machine: one program decides what happens on every push.")
    .version(version)
    .showHelpAfterError("(add --help for usage and examples)")
    .exitOverride();
  for (const declare of commands) declare(program);
  return program;
}
