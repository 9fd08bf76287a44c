import { escapeMarkup } from "../../protocol/chat/message-text.js";
import { closingKey } from "../../protocol/chat/commands.js";
import { SdmError } from "../../support/errors.js";
import { postMessage, type Draft } from "../chat/messages.js";
import type { Hub } from "../hub.js";
import { fromJson, toJson } from "../store/columns.js";
import { findRow } from "../store/rows.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import type { RunRow } from "./tables.js";

const MAX_MESSAGE_LENGTH = 10_000;

/** Each sending of a run has an id of its own, so a late frame from before a prompt decides nothing. */
export const correlationIdOf = ({ id, round }: Pick<RunRow, "id" | "round">): string => `${id}.${round}`;

export async function lockRun(tx: Transaction, id: string): Promise<RunRow | undefined> {
  await tx.lock(`run:${id}`);
  return findRow(tx.db, "commandRun", id);
}

export const noSuchRun = (id: string): SdmError =>
  new SdmError("not-found", `You have no command run with the id "${id}".`);

/** Every change of a run passes here, in a transaction that has locked it. */
export async function updateRun(tx: Transaction, { id }: RunRow, change: Partial<RunRow>): Promise<RunRow> {
  const run = await tx.db
    .updateTable("commandRun")
    .set((row) => ({ ...change, version: row("version", "+", 1) }))
    .where("id", "=", id)
    .returningAll()
    .executeTakeFirstOrThrow();
  tx.notify(Topic.run(id));
  tx.notify(Topic.place(run.place));
  if (change.state === "queued") tx.notify(Topic.work);
  return run;
}

/** What makes a message a part of this run. */
export function partOf(run: RunRow, place = run.place): Pick<Draft, "runId" | "local"> {
  const isAnswer = place === run.place && place.startsWith("@");
  return { runId: run.id, local: isAnswer && fromJson(run.requester).via !== "slack" };
}

export interface Ending {
  state: "succeeded" | "failed" | "canceled";
  code?: number;
  /** Plain text, which is also posted where the run answers. */
  message?: string;
  data?: string;
}

export async function endRun(hub: Hub, tx: Transaction, run: RunRow, ending: Ending): Promise<RunRow> {
  const { state, code = state === "succeeded" ? 0 : 1, data = null } = ending;
  const message = ending.message?.slice(0, MAX_MESSAGE_LENGTH) || null;
  if (message !== null) {
    const text = escapeMarkup(state === "failed" ? `${run.command} failed: ${message}` : message);
    const { thread } = fromJson(run.origin);
    await postMessage(hub, tx, {
      place: run.place,
      body: { text },
      key: closingKey(run.id),
      thread,
      ...partOf(run),
    });
  }
  return updateRun(tx, run, {
    ...{ state, code, message, data, deadline: null, endedAt: Date.now() },
    ...{ input: toJson({ given: {}, prompted: [] }), questions: toJson([]), problems: toJson([]) },
  });
}
