import { randomUUID } from "node:crypto";
import type { GraphClient } from "../../client/graph-client.js";
import type { Command, CommandListenerInvocation } from "../../machine/commands/command.js";
import { commandInvocation } from "../../machine/commands/run-command.js";
import { sdmContext, withoutEffects, type ContextServices } from "../../machine/context/context.js";
import type { FleetRun } from "../../machine/fleet/each-repo.js";
import type { ProjectTools } from "../../machine/fleet/on-commit.js";
import { slugOf } from "../../machine/fleet/target.js";
import type { CommandKind } from "../../protocol/chat/commands.js";
import { ContentType, type MessageFrame } from "../../protocol/chat/messages.js";
import { SdmError } from "../../support/errors.js";
import { isPair, parsePairs } from "../input/pairs.js";
import { interruption } from "../local/interruption.js";
import { plain, remark } from "../print/output.js";
import { DEFAULT_WORKSPACE } from "../settings.js";
import { RepoFinder, type RepoOptions } from "./find-repos.js";
import { ownMirrors } from "./own-mirrors.js";
import { progressBar } from "./progress-bar.js";

export interface RunOptions {
  config?: string;
  data?: string;
  hub?: string | true;
  verbose?: boolean;
  json?: boolean;
}

export interface FleetOptions extends RunOptions, RepoOptions {
  ifFile?: string;
  ifText?: string;
}

export type Given = Record<string, string | string[] | undefined>;

/** The parameters that `key=value` words and options give together. */
export function givenBy(words: readonly string[], fromOptions: Given): Given {
  const stated = Object.entries(fromOptions).filter(([, value]) => value !== undefined);
  return { ...parsePairs(words), ...Object.fromEntries(stated) };
}

/** `--repo` takes every word up to the next option, and so also any parameters that follow it. */
export function splitRepos<Options extends RepoOptions>(
  words: string[],
  options: Options,
): [string[], Options] {
  const repo = options.repo?.filter((word) => !isPair(word));
  return [[...words, ...(options.repo?.filter(isPair) ?? [])], { ...options, repo }];
}

export const targetParameters = ({
  match,
  base,
  ifFile,
  ifText,
}: FleetOptions): Record<string, string | undefined> => ({
  "targets.repos": match,
  "targets.branch": base,
  "targets.ifFile": ifFile,
  "targets.ifText": ifText,
});

type LocalMachine = ContextServices["machine"];

export async function loadCommand<Kind extends Command>(
  kind: CommandKind,
  name: string,
  { config }: RunOptions,
): Promise<{ command: Kind; machine: LocalMachine }> {
  const machine = await (await import("../load-machine.js")).loadMachine(config);
  const ofKind = machine.commands.filter(({ registered }) => registered.kind === kind);
  const command = ofKind.find((one) => one.name.toLowerCase() === name.toLowerCase());
  if (command) return { command: command as Kind, machine };
  const known = ofKind.length > 0 ? `It has: ${ofKind.map((one) => one.name).join(", ")}.` : "It has none.";
  throw new SdmError("usage", `The config has no ${kind} named "${plain(name)}". ${known}`);
}

/** What a command is given when it runs in this process. Its messages are printed. */
export function localInvocation(
  command: Command,
  machine: LocalMachine,
  given: Given,
): CommandListenerInvocation {
  const { specs, mapped, secrets } = command.parameters;
  const names = [...specs, ...mapped, ...secrets].map(({ name }) => name);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const own = names.filter((name) => !/^(targets|edit|channel|campaign)\.|^dry-run$/.test(name));
    throw new SdmError(
      "usage",
      `${command.name} has no parameter "${plain(unknown)}". It takes ${own.join(", ") || "none"}.`,
    );
  }
  const refuse = (): Promise<never> =>
    Promise.reject(new SdmError("usage", "This asks the hub, so run it with --hub."));
  const graphClient = { request: refuse, query: refuse, mutate: refuse } as GraphClient;
  const effects = { ...withoutEffects(), post: async (message: MessageFrame) => printMessage(message) };
  const services = { machine, graphClient, effects, workspace: DEFAULT_WORKSPACE };
  const context = sdmContext(services, randomUUID(), { source: { user_agent: "cli" } });
  return commandInvocation(command, context, { given, signal: interruption() });
}

function printMessage({ content_type: type, body }: MessageFrame): void {
  if (body === undefined) return;
  type Parts = { text?: string; content?: string; title?: string; attachments?: Parts[] };
  const textsOf = ({ title, text, content, attachments = [] }: Parts): unknown[] => [
    title,
    text,
    content,
    ...attachments.flatMap(textsOf),
  ];
  const text =
    type === ContentType.text
      ? body
      : textsOf(JSON.parse(body) as Parts)
          .filter(Boolean)
          .join("\n");
  for (const line of text.split("\n")) remark(plain(line));
}

export const printedLog = (label: string): ProjectTools["progressLog"] => ({
  write(text) {
    for (const line of text.split("\n")) if (line.trim() !== "") remark(plain(`${label}: ${line}`));
  },
});

/** Finds the repositories, and works through them under a progress bar. */
export async function onRepos<Result>(
  options: RepoOptions & { verbose?: boolean },
  { parameters, signal }: Pick<CommandListenerInvocation, "parameters" | "signal">,
  work: (run: FleetRun<Result>) => Promise<Result[]>,
  onResult?: (result: Result) => void,
): Promise<Result[]> {
  const targets = await new RepoFinder(options, signal).select(options, parameters);
  await using mirrors = ownMirrors(options.data);
  await using bar = progressBar(targets.length);
  const results = await work({
    targets,
    mirrors,
    concurrency: options.concurrency,
    logOf: options.verbose ? ({ id }) => printedLog(slugOf(id)) : undefined,
    onResult(result) {
      onResult?.(result);
      bar.advance();
    },
  });
  if (signal.aborted)
    remark(`Interrupted, with ${targets.length - results.length} not started. Run it again to finish.`);
  return results;
}
