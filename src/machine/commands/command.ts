import { types } from "node:util";
import * as z from "zod";
import {
  MAX_COMMAND_TIMEOUT_MS,
  MAX_COMMANDS,
  commandRoles,
  type CommandKind,
  type CommandRole,
  type RegisteredCommand,
} from "../../protocol/chat/commands.js";
import { messageOf } from "../../support/errors.js";
import { configError } from "../config/config-error.js";
import { configurationValue } from "../config/configuration-value.js";
import type { SdmContext } from "../context/context.js";
import type { OneOrMany } from "../one-or-many.js";
import { aFunction, parseSettings } from "../parse-settings.js";
import { callerLocation, type SourceLocation } from "../source-location.js";
import type { ParameterDefinition, ParameterDefinitions, ParametersOf } from "./parameter-definitions.js";
import { flagsOf, parameterSetOf, type ParameterSet } from "./parameters.js";

export interface CommandCaller {
  /** A chat user's screen name, or the name of an API key. */
  name: string;
  /** Their account on the forge, if the hub knows it. */
  login?: string;
  role: CommandRole;
  via: "slack" | "api" | "web";
}

export interface CommandListenerInvocation<Parameters = Record<string, unknown>> extends SdmContext {
  commandName: string;
  parameters: Parameters;
  /** For an intent that is a RegExp: the match, and then its groups. */
  matches?: string[];
  /** Absent when a goal or a listener invoked the command. */
  caller?: CommandCaller;
  /** Aborts when the command runs out of time, or its machine stops. */
  signal: AbortSignal;
  /**
   * Gives these values if the caller has supplied them. Otherwise it asks and ends this run, and the
   * listener starts again from the top with the answers. So ask before you change anything.
   */
  promptFor<const Definitions extends Readonly<Record<string, ParameterDefinition>>>(
    this: void,
    definitions: Definitions,
  ): Promise<ParametersOf<Definitions>>;
}

/** It may return a `HandlerResult`. Returning nothing is success, and a throw is failure. */
export type CommandListener<Parameters = Record<string, unknown>> = (
  invocation: CommandListenerInvocation<Parameters>,
) => unknown;

/** What every kind of command has. */
export interface CommandDetails {
  name: string;
  description?: string;
  /** What to say in chat to run it. A RegExp must match all that was said. */
  intent?: OneOrMany<string | RegExp>;
  /** The least role that may run it. Default `operator`. */
  role?: CommandRole;
  /** Default 30 minutes. */
  timeoutSeconds?: number;
  /** Whether it runs as soon as it has its required parameters, without asking to confirm them. */
  autoSubmit?: boolean;
  parameterStyle?: "dialog" | "threaded" | "unthreaded" | "dialog_action";
  tags?: OneOrMany<string>;
}

/** `addCommand` and `command` work out both types from `parameters`. */
export interface CommandHandlerRegistration<
  Parameters = Record<string, unknown>,
  Definitions = ParameterDefinitions,
> extends CommandDetails {
  parameters?: Definitions;
  listener(this: void, invocation: CommandListenerInvocation<Parameters>): unknown;
}

/** Gives a command that stands apart from `addCommand` the types of its parameters. */
export const command = <const Definitions extends ParameterDefinitions = Record<never, never>>(
  registration: CommandHandlerRegistration<ParametersOf<Definitions>, Definitions>,
): CommandHandlerRegistration<ParametersOf<Definitions>> => registration;

/** A registration that has been checked. */
export class Command {
  readonly name: string;
  readonly registered: RegisteredCommand;
  readonly parameters: ParameterSet;
  readonly listener: CommandListener;
  readonly location: SourceLocation | undefined = callerLocation();

  constructor(registration: unknown, kind?: CommandKind) {
    const { name } = Object(registration) as { name?: unknown };
    const owner = typeof name === "string" ? `command "${name}"` : "command";
    const given = parseSettings(settings, registration, `The ${owner}`);
    const intents = [given.intent ?? []].flat();
    this.name = given.name;
    this.listener = given.listener;
    this.parameters = parameterSetOf(given.parameters, `the ${owner}`);
    this.registered = {
      name: given.name,
      kind,
      description: given.description,
      tags: [given.tags ?? []].flat(),
      intent: intents.filter((intent) => typeof intent === "string"),
      intent_patterns: intents
        .filter((intent) => typeof intent !== "string")
        .map((pattern) => ({ source: pattern.source, flags: flagsOf(pattern) })),
      role: given.role,
      timeout_ms: given.timeoutSeconds && Math.ceil(given.timeoutSeconds * 1000),
      auto_submit: given.autoSubmit,
      question: given.parameterStyle,
      parameters: this.parameters.specs,
      mapped_parameters: this.parameters.mapped,
      secrets: this.parameters.secrets.map(({ uri }) => ({ uri })),
    };
  }
}

const intent = z.union([z.string().trim().min(1).max(200), z.custom<RegExp>(types.isRegExp)]);

const settings = z.strictObject({
  name: z
    .string()
    .regex(/^[\p{L}\p{N}_$][\p{L}\p{N}_$ .:-]{0,199}$/u, "use letters, digits, spaces and _-.:"),
  description: z.string().optional(),
  intent: z
    .union([intent, z.array(intent).max(50)], "expected a phrase, a RegExp, or a list of them")
    .optional(),
  role: z.enum(commandRoles).optional(),
  timeoutSeconds: z
    .number()
    .positive()
    .max(MAX_COMMAND_TIMEOUT_MS / 1000)
    .optional(),
  autoSubmit: z.boolean().optional(),
  parameterStyle: z.enum(["dialog", "threaded", "unthreaded", "dialog_action"]).optional(),
  tags: z.union([z.string(), z.array(z.string())]).optional(),
  parameters: z.unknown().optional(),
  listener: aFunction<CommandListener>(),
});

/** What can be checked only once the machine is whole. */
export function checkCommands(commands: readonly Command[], configuration: object): void {
  const owners = new Map<string, Command>();
  for (const [index, command] of commands.entries()) {
    const { name, registered, parameters, location } = command;
    if (index === MAX_COMMANDS) throw configError(location, `A machine may have ${MAX_COMMANDS} commands.`);
    const claims = [
      `the name "${name.toLowerCase()}"`,
      ...registered.intent.map((phrase) => `the intent "${phrase.toLowerCase().replace(/\s+/g, " ")}"`),
      ...(registered.intent_patterns ?? []).map(({ source, flags = "" }) => `the intent /${source}/${flags}`),
    ];
    for (const claim of claims) {
      const owner = owners.get(claim) ?? command;
      if (owner !== command) {
        throw configError(
          location,
          `The commands "${owner.name}" and "${name}" both have ${claim}. Change one.`,
        );
      }
      owners.set(claim, command);
    }
    try {
      for (const value of parameters.configured) configurationValue(configuration, value);
    } catch (error) {
      throw configError(location, `The command "${name}" cannot run. ${messageOf(error)}`);
    }
  }
}
