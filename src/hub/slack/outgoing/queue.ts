import type { MessageRow } from "../../chat/tables.js";
import type { RunRow } from "../../commands/tables.js";
import type { Hub } from "../../hub.js";
import { enqueue } from "../../outbox/enqueue.js";
import { fromJson } from "../../store/columns.js";
import type { Transaction } from "../../store/store.js";
import { laneOf } from "../tables.js";

/** Has Slack show a message as it will be stored by then. */
export async function queueForSlack(
  hub: Hub,
  tx: Transaction,
  { id, place, local }: MessageRow,
): Promise<void> {
  if (!hub.slack || "problem" in hub.slack || local) return;
  await enqueue(tx, { kind: "slack-message", key: id, lane: laneOf(place), payload: { messageId: id } });
}

/** Slack opens a form only in answer to a click or a slash command, so at other times a button is posted. */
export async function offerFormInSlack(tx: Transaction, { id, place, requester }: RunRow): Promise<void> {
  if (fromJson(requester).via !== "slack") return;
  await enqueue(tx, { kind: "slack-message", key: id, lane: laneOf(place), payload: { runId: id } });
}
