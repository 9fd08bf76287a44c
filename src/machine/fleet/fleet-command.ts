import * as z from "zod";
import type { Mirrors } from "../../git/types.js";
import { MAX_RESULT_LENGTH } from "../../protocol/chat/commands.js";
import { SdmError } from "../../support/errors.js";
import type { CommandListenerInvocation } from "../commands/command.js";
import { backstageOf } from "../context/context.js";
import { describeValue } from "../describe-value.js";
import { aFunction } from "../parse-settings.js";
import { hubFleet } from "./hub-fleet.js";
import type { Fleet } from "./target.js";

/** At GitHub's 500 pull requests an hour, this is enough for 2,000. */
const TIMEOUT_SECONDS = 4 * 3600;

/** The kinds of settings that these commands add to a plain one. */
export const setting = {
  function: aFunction(),
  functions: z.union([aFunction(), z.array(aFunction())], "expected a function, or a list of them"),
  flag: z.boolean(),
  anything: z.unknown().refine((value) => value !== undefined, "it is required"),
};

/**
 * Checks the settings that a kind of command adds, and gives the rest as a plain command's registration,
 * with that kind's own parameters and listener.
 */
export function asPlainCommand(
  registration: unknown,
  kind: { name: string; settings: Record<string, z.ZodType>; parameters: object },
  listener: (invocation: CommandListenerInvocation) => unknown,
): object {
  if (typeof registration !== "object" || registration === null) {
    throw new SdmError(
      "config",
      `A ${kind.name} must be like { name, ... }, not ${describeValue(registration)}.`,
    );
  }
  const given = registration as Record<string, unknown>;
  const what = `The ${kind.name} ${JSON.stringify(given.name)}`;
  for (const [key, schema] of Object.entries(kind.settings)) {
    const issue = schema.safeParse(given[key]).error?.issues[0];
    if (issue) throw new SdmError("config", `${what} has a wrong ${key}: ${issue.message}.`);
  }
  const plain = Object.fromEntries(
    Object.entries(given).filter(([key]) => !Object.hasOwn(kind.settings, key)),
  );
  const own = given.parameters ?? {};
  const isMap = typeof own === "object" && !Array.isArray(own);
  // The command's own come first in a form, and may give one of ours a default.
  const parameters = isMap ? { ...own, ...kind.parameters, ...own } : own;
  return { timeoutSeconds: TIMEOUT_SECONDS, ...plain, parameters, listener };
}

/** The repositories and mirrors of the machine that runs a command. */
export function fleetOf(invocation: CommandListenerInvocation): { fleet: Fleet; mirrors: Mirrors } {
  const { mirrors, graphClient } = backstageOf(invocation).services;
  if (!mirrors)
    throw new SdmError(
      "usage",
      `${invocation.commandName} works on repositories, so it needs a running machine.`,
    );
  return { fleet: hubFleet(graphClient, { signal: invocation.signal }), mirrors };
}

/** As many results as a command's data can hold, and how many more there were. */
export function withinLimit<T>(all: readonly T[]): { results: T[]; omitted: number } {
  let room = MAX_RESULT_LENGTH * 0.9;
  const results = all.filter((result) => (room -= JSON.stringify(result).length + 1) >= 0);
  return { results, omitted: all.length - results.length };
}

const MAX_CHAT_CHARACTERS = 3000;

/** Lines for a chat message, which has little room. */
export function abridged(lines: readonly string[]): string {
  let room = MAX_CHAT_CHARACTERS;
  const kept = lines.map((line) => line.slice(0, 500)).filter((line) => (room -= line.length + 1) >= 0);
  return [...kept, ...(kept.length < lines.length ? [`and ${lines.length - kept.length} more`] : [])].join(
    "\n",
  );
}
