import { Command, CommanderError } from "commander";
import { createRequire } from "node:module";
import { accessCommands } from "./commands/access.js";
import { campaignCommands } from "./commands/campaigns.js";
import { chatCommands } from "./commands/chat.js";
import { deployCommands } from "./commands/deploys.js";
import { fleetCommands } from "./commands/fleet.js";
import { goalCommands } from "./commands/goals.js";
import { jobCommands } from "./commands/job.js";
import { localCommands } from "./commands/local.js";
import { matchCommands } from "./commands/match.js";
import { withExamples } from "./commands/options.js";
import { replayCommand } from "./commands/replay.js";
import { repoCommands } from "./commands/repos.js";
import { rugCommands } from "./commands/rug.js";
import { schemaCommands } from "./commands/schema.js";
import { serveCommands } from "./commands/serve.js";
import { skillCommands } from "./commands/skills.js";
import { slackCommands } from "./commands/slack.js";
import { upkeepCommands } from "./commands/upkeep.js";

/** Each only declares its commands, and imports their code when one runs, so that `--help` is quick. */
const groups: Record<string, ((program: Command) => void)[]> = {
  "Write and try a config": [localCommands, replayCommand],
  "Run a hub and machines": [serveCommands, upkeepCommands, jobCommands],
  "Add repositories": [repoCommands],
  "Follow and steer goals": [goalCommands, deployCommands],
  "Secrets and access": [accessCommands],
  "Change many repositories": [fleetCommands, campaignCommands, matchCommands, rugCommands],
  Chat: [chatCommands, slackCommands],
  "Skills and your own events": [skillCommands, schemaCommands],
};

/** Commander's own `version` wants the number beforehand, and finding that would slow every command. */
function showVersion(): never {
  const { version } = createRequire(import.meta.url)("open-sdm/package.json") as { version: string };
  process.stdout.write(`${version}\n`);
  throw new CommanderError(0, "commander.version", version);
}

export function createProgram(): Command {
  const program = new Command("sdm")
    .description("A Software Delivery Machine: one program decides what happens on every push.")
    .option("-V, --version", "output the version number")
    .on("option:version", showVersion)
    .showHelpAfterError("(add --help for usage and examples)")
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error: /, "sdm: ")) })
    .exitOverride();
  for (const [heading, declarations] of Object.entries(groups)) {
    program.commandsGroup(`${heading}:`);
    for (const declare of declarations) declare(program);
  }
  program
    .commandsGroup("Help:")
    .helpCommand("help [command]", "show a command's arguments, options and examples");
  return withExamples(program, "sdm init", "sdm plan ../shop", "sdm start", "sdm help connect");
}
