import type { Command } from "commander";
import type { HubOptions } from "../remote/find-hub.js";
import type { EnableOptions, NamedOptions } from "../skills/configure.js";
import type { ApplyOptions } from "../skills/files.js";
import type { IntegrationOptions } from "../skills/integrations.js";
import { hubCommand, rawHubCommand, repeatable, withExamples } from "./options.js";

const configure = () => import("../skills/configure.js");
const files = () => import("../skills/files.js");
const integrations = () => import("../skills/integrations.js");

export function skillCommands(program: Command): void {
  const skill = withExamples(
    program.command("skill"),
    "sdm skill list",
    "sdm skill enable github-release",
  ).description("turn finished automations on and off for repositories");

  hubCommand(
    skill,
    "list [skill]",
    "list skills and their configurations, or show one skill's parameters",
    "sdm skill list",
    "sdm skill list npm-build",
  ).action(async (name: string | undefined, options: HubOptions) =>
    (await import("../skills/list.js")).listSkills(name, options),
  );

  hubCommand(
    skill,
    "enable <skill> [key=value...]",
    "turn a skill on; what is left out stays as it was",
    "sdm skill enable github-release prerelease=true --repo 'acme/*'",
    "sdm skill enable npm-build scripts=test publish=default --on tag --integration registry=npmjs",
    "sdm skill enable container-run image=alpine:3.22 command=./audit.sh --name audit --on schedule --schedule '0 3 * * *'",
  )
    .option("--name <name>", "which of the skill's configurations (default: default)")
    .option(
      "--on <event>",
      "push, tag, release, pull_request, issue or schedule; may be repeated",
      repeatable,
    )
    .option("--repo <glob>", "only these repositories, as OWNER/REPO; may be repeated", repeatable)
    .option("--exclude-repo <glob>", "but not these; may be repeated", repeatable)
    .option("--ref <glob>", "only these branches and tags; may be repeated", repeatable)
    .option("--schedule <cron>", "when the event schedule comes")
    .option("--time-zone <zone>", "of the schedule (default: UTC)")
    .option("--machine <name>", "the machine that runs it, where several offer it")
    .option(
      "--integration <key=name>",
      "the integration for one of the skill's needs; may be repeated",
      repeatable,
    )
    .option(
      "--secret <name>",
      "read this secret parameter from standard input; if repeated, a line each",
      repeatable,
    )
    .action(async (name: string, pairs: string[], options: EnableOptions) =>
      (await configure()).enableSkill(name, pairs, options),
    );

  hubCommand(
    skill,
    "disable <skill>",
    "turn a skill off, and keep its configurations",
    "sdm skill disable npm-version",
  )
    .option("--name <name>", "only this configuration")
    .action(async (name: string, options: NamedOptions) => (await configure()).disableSkill(name, options));

  hubCommand(
    skill,
    "remove <skill>",
    "delete a configuration and its secrets",
    "sdm skill remove container-run --name audit",
  )
    .option("--name <name>", "which of the skill's configurations (default: default)")
    .action(async (name: string, options: NamedOptions) => (await configure()).removeSkill(name, options));

  rawHubCommand(
    skill,
    "export",
    "print every configuration as YAML, without secrets",
    "sdm skill export > skills.yaml",
  ).action(async (options: HubOptions) => (await files()).exportSkills(options));

  hubCommand(
    skill,
    "apply <file>",
    "save all the configurations in a YAML file, or none, and show what changed",
    "sdm skill apply skills.yaml --preview",
    "sdm skill apply skills.yaml --prune",
  )
    .option("--prune", "remove the configurations that the file does not have")
    .option("--preview", "only show what would change")
    .action(async (file: string, options: ApplyOptions) => (await files()).applySkills(file, options));

  integrationCommands(program);
}

function integrationCommands(program: Command): void {
  const integration = withExamples(program.command("integration"), "sdm integration list").description(
    "set up the outside services that skills use",
  );

  hubCommand(
    integration,
    "set <name> [key=value...]",
    "add or change an integration, with its token from standard input",
    "sdm integration set npm --type npm-registry url=https://npm.example.com < token.txt",
  )
    .option("--type <type>", "what kind of service it is, for a new one")
    .option(
      "--secret <name>",
      "which secret to read, if the type has several; if repeated, a line each",
      repeatable,
    )
    .action(async (name: string, pairs: string[], options: IntegrationOptions) =>
      (await integrations()).setIntegration(name, pairs, options),
    );

  hubCommand(integration, "list", "list integrations, without their secrets", "sdm integration list").action(
    async (options: HubOptions) => (await integrations()).listIntegrations(options),
  );

  hubCommand(
    integration,
    "remove <name>",
    "delete an integration that no skill uses",
    "sdm integration remove npm",
  ).action(async (name: string, options: HubOptions) =>
    (await integrations()).removeIntegration(name, options),
  );
}
