import type { StatusFrame } from "../../protocol/chat/commands.js";
import { ContentType, type MessageFrame } from "../../protocol/chat/messages.js";
import { fromNamedValues } from "../../protocol/chat/parameters.js";
import { SdmError } from "../../support/errors.js";
import { postMessage, removeMessage } from "../chat/messages.js";
import { draftsOf } from "../chat/read-frame.js";
import { isRepeat } from "../chat/repeats.js";
import type { Hub } from "../hub.js";
import { offerFormInSlack } from "../slack/outgoing/queue.js";
import type { Transaction } from "../store/store.js";
import { prompt } from "./advance.js";
import { correlationIdOf, endRun, lockRun, partOf, updateRun } from "./runs.js";
import type { RunRow } from "./tables.js";

/** The run that a frame of this machine is about, locked. */
async function runOf(tx: Transaction, machine: string, correlationId: string): Promise<RunRow | undefined> {
  const id = /^(.+)\.\d+$/.exec(correlationId)?.[1];
  const run = id === undefined ? undefined : await lockRun(tx, id);
  return run?.machine === machine ? run : undefined;
}

const isUnderWay = (run: RunRow, correlationId: string): boolean =>
  run.state === "running" && correlationIdOf(run) === correlationId;

/** Ends the run that a status is about. False when it is about no run, and so about an event. */
export async function receiveStatus(
  hub: Hub,
  tx: Transaction,
  machine: string,
  frame: StatusFrame,
): Promise<boolean> {
  const run = await runOf(tx, machine, frame.correlation_id);
  if (!run || !isUnderWay(run, frame.correlation_id)) return run !== undefined;
  const { code, message, data } = frame.status;
  if (code === 0) await endRun(hub, tx, run, { state: "succeeded", message, data });
  else {
    const cause = message ?? `Its handler answered with code ${code}. The log of "${machine}" may say why.`;
    await endRun(hub, tx, run, { state: "failed", code: code | 0 || 1, message: cause, data });
  }
  return true;
}

/** Acts on a machine's chat message or prompt. An `SdmError` refuses it. */
export async function receiveMessage(
  hub: Hub,
  tx: Transaction,
  machine: string,
  frame: MessageFrame,
): Promise<void> {
  const run = await runOf(tx, machine, frame.correlation_id);
  if (frame.content_type === ContentType.continuation) {
    if (!run) throw new SdmError("invalid", "Only a command can prompt for parameters.");
    const asked = { questions: frame.parameter_specs ?? [], values: fromNamedValues(frame.parameters ?? []) };
    if (isUnderWay(run, frame.correlation_id)) await offerFormInSlack(tx, await prompt(tx, run, asked));
    return;
  }
  const drafts = await draftsOf(tx.db, machine, frame);
  if (await isRepeat(tx, machine, frame)) return;
  for (const draft of drafts) {
    if (frame.content_type !== ContentType.delete)
      await postMessage(hub, tx, { ...draft, ...(run && partOf(run, draft.place)) });
    else if (draft.key !== undefined) await removeMessage(hub, tx, { ...draft, key: draft.key });
  }
  if (run) await updateRun(tx, run, {});
}
