import { InvalidArgumentError, type Command } from "commander";

export const DEFAULT_CONFIG = "atomist.config.ts";
export const DEFAULT_DATA = ".sdm";
export const DEFAULT_PORT = 2866;

export const wholeNumber =
  (min: number, max: number) =>
  (text: string): number => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };

export interface RepoName {
  owner: string;
  name: string;
}

export function repoName(text: string): RepoName {
  const [, owner, name] = /^([^/:\p{Cc}]+)\/([^/:\p{Cc}]+)$/u.exec(text) ?? [];
  if (owner && name) return { owner, name };
  throw new InvalidArgumentError("It must look like acme/shop.");
}

export const repeatable = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${examples.map((line) => `  ${line}`).join("\n")}`);
}

/** Declares a command that talks to a running hub, and prints a log or a file as it is. */
export function rawHubCommand(
  parent: Command,
  usage: string,
  description: string,
  ...examples: string[]
): Command {
  return withExamples(parent.command(usage), ...examples)
    .description(description)
    .option("--hub <url>", "the hub's address (default: SDM_HUB_URL, or the hub that runs on this host)")
    .option("--data <dir>", "the data folder of a hub on this host, to find it and its key by");
}

/** Declares any other command that talks to a running hub. */
export const hubCommand: typeof rawHubCommand = (...declaration) =>
  rawHubCommand(...declaration).option("--json", "print JSON");
