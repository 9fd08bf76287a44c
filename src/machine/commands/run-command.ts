import { mayRun, roleNeededBy } from "../../protocol/chat/commands.js";
import { checkParameters, type ParameterSpec } from "../../protocol/chat/parameters.js";
import { SdmError } from "../../support/errors.js";
import { backstageOf, type HandlerContext, type SdmContext } from "../context/context.js";
import { resultOf, type HandlerResult } from "../handlers/handler.js";
import {
  Command,
  type CommandCaller,
  type CommandHandlerRegistration,
  type CommandListenerInvocation,
} from "./command.js";
import { parameterSetOf, parseParameters, type ParameterSources } from "./parameters.js";

export interface CommandRequest extends Omit<ParameterSources, "configuration"> {
  signal?: AbortSignal;
  matches?: string[];
  caller?: CommandCaller;
  /** The caller's values that are not the command's own parameters. Only a prompt may read them. */
  answers?: Readonly<Record<string, unknown>>;
  /** Asks the caller, and throws to end the run. Without it, what `promptFor` lacks is an error. */
  ask?(this: void, specs: ParameterSpec[]): never;
}

const requests = new WeakMap<SdmContext, CommandRequest>();

/** Checks the parameters and builds what a command's listener gets. It needs no hub. */
export function commandInvocation(
  command: Pick<Command, "name" | "parameters">,
  context: SdmContext,
  request: CommandRequest,
): CommandListenerInvocation {
  const { ask, matches, caller, signal = new AbortController().signal } = request;
  const { hidden, sdmContext } = backstageOf(context);
  if (!requests.has(sdmContext)) requests.set(sdmContext, request);
  const parameters = parseParameters(command.parameters, {
    ...request,
    configuration: context.configuration,
  });
  hidden.add(
    command.parameters.secrets.flatMap(({ name }) => (parameters[name] as string | undefined) ?? []),
  );

  const promptFor = async (definitions: unknown): Promise<unknown> => {
    const set = parameterSetOf(definitions, `a prompt of "${command.name}"`);
    const given = { ...request.answers, ...request.given };
    const { problems, values } = checkParameters(set.specs, given);
    if (problems.length > 0) {
      ask?.(set.specs.filter(({ name }) => !Object.hasOwn(given, name) || !Object.hasOwn(values, name)));
    }
    return parseParameters(set, { ...request, given, configuration: context.configuration });
  };
  return {
    ...context,
    commandName: command.name,
    parameters,
    matches,
    caller,
    signal,
    promptFor: promptFor as CommandListenerInvocation["promptFor"],
  };
}

/**
 * Runs another command here and now, with the context of the code that calls it. Within a command, the
 * caller needs the other's role too. It rejects if the command throws. Mapped parameters and secrets that
 * the calling command does not declare too must be among `parameters`.
 */
export async function invokeCommand<Parameters>(
  command: string | CommandHandlerRegistration<Parameters, unknown>,
  parameters: NoInfer<Partial<Parameters>>,
  context: SdmContext | HandlerContext,
): Promise<HandlerResult> {
  const { services, sdmContext } = backstageOf(context);
  const found =
    typeof command === "string"
      ? services.machine.commands?.find(({ name }) => name === command)
      : new Command(command);
  if (!found) throw new SdmError("not-found", `This machine has no command named "${command as string}".`);
  const outer = requests.get(sdmContext);
  if (outer?.caller && !mayRun(outer.caller.role, found.registered)) {
    const needed = roleNeededBy(found.registered);
    throw new SdmError(
      "forbidden",
      `${found.name} needs the ${needed} role, which ${outer.caller.name} lacks.`,
    );
  }
  const { signal = outer?.signal } = context as { signal?: AbortSignal };
  const request = { ...outer, signal, matches: undefined, given: { ...parameters } };
  return resultOf(await found.listener(commandInvocation(found, sdmContext, request)));
}
