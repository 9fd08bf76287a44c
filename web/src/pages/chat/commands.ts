import { createContext } from "react";
import type { ParameterSpec } from "../../../../src/protocol/chat/parameters.js";
import { request } from "../../data/graphql.js";
import { RunCommandDocument, type CommandsQuery } from "../../generated/graphql.js";
import { navigate, withParams } from "../../router.js";

export type ChatCommand = CommandsQuery["Command"][number];

export const CommandList = createContext<ChatCommand[]>([]);

export const specsOf = ({ parameters }: ChatCommand): ParameterSpec[] => parameters as ParameterSpec[];

export const phraseOf = ({ intents, name }: ChatCommand): string => intents[0] ?? name;

export const channelOf = (place: string): string | undefined =>
  place.startsWith("#") ? place.slice(1) : undefined;

/** The run in the address is the one whose questions open as a form. */
export const watchRun = (id: string | undefined): void =>
  navigate(withParams({ run: id, command: undefined }), { replace: true });

export async function runIn(
  place: string,
  command: { text: string } | { name: string; parameters: object },
): Promise<void> {
  const { runCommand } = await request(RunCommandDocument, { ...command, channel: channelOf(place) });
  navigate(withParams({ run: runCommand.id, command: undefined, before: undefined }), { replace: true });
}

/** Those that have every typed word, and first the ones that start with the text. */
export function commandsLike(commands: ChatCommand[], typed: string): ChatCommand[] {
  const text = typed.trim().toLowerCase();
  const phrasesOf = ({ intents, name }: ChatCommand): string[] =>
    [...intents, name].map((phrase) => phrase.toLowerCase());
  const starts = (command: ChatCommand): number =>
    Number(phrasesOf(command).some((phrase) => phrase.startsWith(text)));
  return commands
    .filter((command) => {
      const words = [...phrasesOf(command), command.description?.toLowerCase()].join(" ");
      return command.allowed && text.split(/\s+/).every((word) => words.includes(word));
    })
    .sort((one, other) => starts(other) - starts(one) || phraseOf(one).localeCompare(phraseOf(other)));
}
