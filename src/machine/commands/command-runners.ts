import { randomUUID } from "node:crypto";
import type { CommandEnd, CommandRunner } from "../../client/command-runs.js";
import { maskedJson } from "../../client/messages/message-body.js";
import { MAX_RESULT_LENGTH, type CommandFrame } from "../../protocol/chat/commands.js";
import { ContentType } from "../../protocol/chat/messages.js";
import { fromNamedValues, type ParameterSpec } from "../../protocol/chat/parameters.js";
import { SdmError, messageOf } from "../../support/errors.js";
import { backstageOf, sdmContext } from "../context/context.js";
import { resultOf } from "../handlers/handler.js";
import type { Runtime } from "../runtime.js";
import type { Command } from "./command.js";
import { commandInvocation, type CommandRequest } from "./run-command.js";

const MAX_MESSAGE_LENGTH = 10_000;

export const commandRunners = (runtime: Runtime): CommandRunner[] =>
  runtime.machine.commands.map((command) => ({
    registered: command.registered,
    run: (frame, signal) => run(runtime, command, frame, signal),
  }));

async function run(
  runtime: Runtime,
  command: Command,
  frame: CommandFrame,
  signal: AbortSignal,
): Promise<CommandEnd> {
  const { correlation_id: id, source } = frame;
  const context = sdmContext(runtime, id, { source });
  const { hidden } = backstageOf(context);
  hidden.add(frame.secrets.map(({ value }) => value));
  const mask = (text: string): string => hidden.masker.text(text);
  const brief = (text: string): string => mask(text).slice(0, MAX_MESSAGE_LENGTH);

  // Noted as well as thrown, so that a listener's own `catch` cannot lose the question.
  let question: ParameterSpec[] | undefined;
  const ask = (specs: ParameterSpec[]): never => {
    question ??= specs;
    throw new SdmError("canceled", "The command starts again once its caller has answered.");
  };

  try {
    const request = { ...requestOf(command, frame), signal, ask };
    const { code, message, data } = resultOf(
      await command.listener(commandInvocation(command, context, request)),
    );
    if (!question) {
      const json = data === undefined ? undefined : maskedJson(data, mask);
      if ((json?.length ?? 0) > MAX_RESULT_LENGTH) {
        throw new SdmError(
          "too-large",
          `The command ran, but its data is over ${MAX_RESULT_LENGTH / 1024} KiB.`,
        );
      }
      runtime.logger.info(`The command ${command.name} (${id}) ended with code ${code}`);
      return { status: { code, message: message && brief(message), data: json } };
    }
  } catch (error) {
    if (!question) {
      const message = brief(messageOf(error));
      const fields = error instanceof SdmError ? undefined : { error };
      runtime.logger.error(`The command ${command.name} (${id}) failed: ${message}`, fields);
      return { status: { code: 1, message } };
    }
  }
  return {
    prompt: {
      content_type: ContentType.continuation,
      correlation_id: id,
      nonce: randomUUID(),
      destinations: [source],
      parameter_specs: question,
      parameters: [...frame.parameters, ...frame.mapped_parameters],
      auto_submit: command.registered.auto_submit,
      question: command.registered.question,
    },
  };
}

/** A caller's value never stands in for what the hub fills in. */
function requestOf({ parameters }: Command, frame: CommandFrame): CommandRequest {
  const filled = new Map(frame.secrets.map(({ uri, value }) => [uri, value]));
  const mapped = fromNamedValues(frame.mapped_parameters);
  for (const { name, uri } of parameters.mapped) {
    if (typeof mapped[name] === "string") filled.set(uri, mapped[name]);
  }
  const without = (declared: readonly { name: string }[]): Record<string, unknown> =>
    fromNamedValues(frame.parameters.filter(({ name }) => !declared.some((it) => it.name === name)));
  const fromHub = [...parameters.mapped, ...parameters.secrets];
  return {
    given: { ...without(fromHub), ...mapped },
    answers: without([...fromHub, ...parameters.specs]),
    filled,
    matches: frame.matches,
    caller: frame.caller,
  };
}
