import { Command, type Option } from "commander";
import { commitCommand } from "../../src/cli/commands/goals.js";

const shared = commitCommand(new Command(), "any", "").options;
const isShared = (option: Option) =>
  shared.some(({ flags, description }) => flags === option.flags && description === option.description);

const asMarkdown = (text: string) => text.replace(/\*|<|(?<!\w)_|_(?!\w)/g, "\\$&");
const item = (term: string, meaning: string) => `- \`${term}\`: ${asMarkdown(meaning)}`;

const shownIn = (command: Command) =>
  command
    .createHelp()
    .visibleCommands(command)
    .filter((one) => command.commands.includes(one));

function sectionsOf(command: Command, path: string): string[] {
  const help = command.createHelp();
  if (command.commands.length > 0)
    return shownIn(command).flatMap((one) => sectionsOf(one, `${path} ${one.name()}`));
  const usage = `${path} ${command.usage().replace("[options]", "").trim()}`.trim();
  const options = help.visibleOptions(command).filter((one) => command.options.includes(one));
  const summary = asMarkdown(command.description().replace(/^./, (first) => first.toUpperCase()));
  const sharedFlags = options.filter(isShared).map(({ long }) => `\`${long}\``);
  const items = [
    ...command.registeredArguments
      .filter((one) => one.description)
      .map((one) => item(one.name(), help.argumentDescription(one))),
    ...options.filter((one) => !isShared(one)).map((one) => item(one.flags, help.optionDescription(one))),
  ];
  return [
    `### \`${usage}\``,
    sharedFlags.length > 0 ? `${summary}. Takes ${sharedFlags.join(", ")}.` : `${summary}.`,
    items.join("\n"),
  ].filter(Boolean);
}

/** The end of docs/cli.md: the options that many commands share, and each command that `--help` shows. */
export function commandReference(program: Command) {
  const sharedItems = shared.map(({ flags, description }) => item(flags, description)).join("\n");
  const sections = ["## Shared options", sharedItems];
  for (const command of shownIn(program)) {
    const heading = `## ${command.helpGroup().replace(/:$/, "")}`;
    if (!sections.includes(heading)) sections.push(heading);
    sections.push(...sectionsOf(command, `sdm ${command.name()}`));
  }
  return `${sections.join("\n\n")}\n`;
}
