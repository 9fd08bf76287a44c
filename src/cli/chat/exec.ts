import { setTimeout as pause } from "node:timers/promises";
import type { GraphClient } from "../../client/graph-client.js";
import { closingKey } from "../../protocol/chat/commands.js";
import {
  AnswerCommandDocument,
  CancelCommandDocument,
  FollowCommandRunDocument,
  PressActionDocument,
  RunCommandDocument,
  type FollowedRunFragment as Run,
  type PressActionMutationVariables,
} from "../../protocol/generated/cli.js";
import { parameterSpec } from "../../protocol/chat/parameters.js";
import { codeOf, SdmError } from "../../support/errors.js";
import { isPair, parsePairs } from "../input/pairs.js";
import { printJson } from "../print/json.js";
import { colors, plain, plainLines, print, remark } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { askFor } from "./ask.js";
import { fileOf } from "./messages.js";
import { freshFilter, linesOf } from "./print-message.js";

/** A run outlasts a restart of its hub. */
const HUB_AWAY_MS = 60_000;
const RESTART_ADVICE = "One that is new in a config comes when its machine starts again.";

export interface ExecOptions extends HubOptions {
  channel?: string;
}

export async function exec([name = "", ...rest]: string[], options: ExecOptions): Promise<void> {
  const { graph } = findHub(options);
  const variables = {
    text: [name, ...rest.filter((word) => !isPair(word))].join(" "),
    parameters: parsePairs(rest.filter(isPair)),
    channel: options.channel,
  };
  const { runCommand } = await graph.request(RunCommandDocument, variables).catch((error: unknown) => {
    throw error instanceof SdmError && error.code === "not-found"
      ? new SdmError("usage", `${plain(error.message).replace('"help"', "sdm commands")} ${RESTART_ADVICE}`)
      : error;
  });
  await follow(graph, runCommand, options);
}

export async function press(action: PressActionMutationVariables, options: HubOptions): Promise<void> {
  const { graph } = findHub(options);
  await follow(graph, (await graph.request(PressActionDocument, action)).pressAction, options);
}

async function follow(graph: GraphClient, started: Run, { json }: HubOptions): Promise<void> {
  const { id } = started;
  const cancel = (): Promise<unknown> => graph.request(CancelCommandDocument, { id }).catch(() => undefined);
  const onInterrupt = (): void => void cancel();
  process.once("SIGINT", onInterrupt);
  const isFresh = freshFilter();
  let run = started;
  try {
    for (;;) {
      if (!json) await printMessages(graph, run, isFresh);
      if (run.code !== null) break;
      run =
        run.state === "asking"
          ? await answer(graph, run, !json && process.stdin.isTTY)
          : await next(graph, run);
    }
  } catch (error) {
    if (run.state === "asking") await cancel();
    throw error;
  } finally {
    process.off("SIGINT", onInterrupt);
  }

  const { command, code, state, message, data } = run;
  if (json) {
    const messages = run.messages
      .filter(({ removed }) => !removed)
      .map(async (shown) => ({
        ...shown,
        file: shown.file && { ...shown.file, content: await fileOf(graph, shown.id) },
      }));
    printJson({ code, messages: await Promise.all(messages), message, data, id });
  }
  if (state === "succeeded") return;
  const ending =
    state === "failed" ? `${command} failed: ${message ?? ""}` : (message ?? `${command} was canceled.`);
  throw new SdmError("failed", plainLines(ending).join("\n"));
}

async function printMessages(
  graph: GraphClient,
  run: Run,
  isFresh: ReturnType<typeof freshFilter>,
): Promise<void> {
  for (const message of run.messages.filter(isFresh)) {
    const isComplaint = message.key === closingKey(run.id) && run.state !== "succeeded";
    if (message.removed || isComplaint) continue;
    const lines = linesOf(message, message.file ? await fileOf(graph, message.id) : undefined);
    const to = message.place === run.place ? "" : colors.dim(`${plain(message.place)}: `);
    print(...lines.map((line) => to + line));
  }
}

async function next(graph: GraphClient, { id, version }: Run): Promise<Run> {
  const giveUpAt = Date.now() + HUB_AWAY_MS;
  for (;;) {
    try {
      return (await graph.request(FollowCommandRunDocument, { id, after: version })).followCommandRun;
    } catch (error) {
      if (codeOf(error) !== "unavailable" || Date.now() > giveUpAt) throw error;
      await pause(1_000);
    }
  }
}

async function answer(graph: GraphClient, run: Run, canAsk: boolean): Promise<Run> {
  const form = parameterSpec.array().parse(run.questions);
  const wrong = form.filter(({ name }) => run.problems.some((problem) => problem.name === name));
  const specs = wrong.length > 0 ? wrong : form;
  const problems = run.problems.map(({ message }) => plain(message));
  if (!canAsk) {
    const usage = specs.map(({ name, type }) => {
      const options = typeof type === "object" ? type.options : [{ value: "VALUE", description: undefined }];
      const choices = options.map(({ value, description }) =>
        description ? `${value} (${description})` : value,
      );
      return plain(`  ${name}=${choices.join(" | ")}`);
    });
    throw new SdmError(
      "usage",
      [[`Cannot run ${plain(run.command)}.`, ...problems, "Give:"].join(" "), ...usage].join("\n"),
    );
  }
  for (const problem of run.problems) if (problem.kind === "invalid") remark(plain(problem.message));
  return (await graph.request(AnswerCommandDocument, { id: run.id, parameters: await askFor(specs) }))
    .answerCommand;
}
