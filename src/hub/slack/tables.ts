import type { Place } from "../chat/tables.js";
import type { Json } from "../store/columns.js";
import type { Request } from "./incoming/payloads.js";

/** How far a stored message has got on its way to Slack. Its `ts` there is on the message itself. */
export interface SlackPostRow {
  /** The message's. */
  id: string;
  channelId: string | null;
  fileId: string | null;
  /** The version of the message that Slack shows. */
  version: number | null;
  /** Set while a post is under way, and so left behind by one whose fate is unknown. */
  startedAt: number | null;
  /** Why Slack did not take it. */
  problem: string | null;
  updatedAt: number;
}

/** A payload that some hub has taken on. */
export interface SlackReceiptRow {
  id: string;
  receivedAt: number;
  /** Both are null once it has been acted on. */
  payload: Json<Request> | null;
  retryAt: number | null;
}

export interface SlackTables {
  slackPost: SlackPostRow;
  slackReceipt: SlackReceiptRow;
}

declare module "../outbox/tables.js" {
  interface Payloads {
    /** A stored message that is new or has changed, or the button that opens a run's form. */
    "slack-message": { messageId: string } | { runId: string };
    "slack-edit": { messageId: string };
  }
}

export const laneOf = (place: Place): string => `slack:${place}`;

/** Slack allows few edits, and waiting for that limit must not hold up new messages. */
export const EDIT_LANE = "slack-edits";
