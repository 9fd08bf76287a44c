import type { CommandRole } from "../../protocol/chat/commands.js";
import type { MessageAction, SlackMessage } from "../../protocol/chat/messages.js";
import type { Flag, Json } from "../store/columns.js";

/** Where messages go: a channel, or one user's direct messages. In lower case. */
export type Place = `#${string}` | `@${string}`;

/** There is one, named after the workspace. */
export interface ChatTeam {
  id: string;
  name: string;
}

export interface ChannelRow {
  /** Its name, without the `#`. */
  id: string;
  /** Slack's id for it. */
  channelId: string | null;
  isPrivate: Flag;
}

export interface ChannelLinkRow {
  id: string;
  channel: string;
  repoId: string;
}

export interface ChatUserRow {
  id: string;
  /** In lower case. It does not follow a change of name in Slack. */
  screenName: string;
  /** Slack's id for them, which alone proves who is speaking. */
  userId: string | null;
  login: string | null;
  email: string | null;
  /** `anyone` for a stranger. */
  role: CommandRole;
}

/** An event that is not stored. */
export interface Joining {
  id: string;
  user: ChatUserRow;
  channel: string;
}

export interface FileFacts {
  name: string;
  title?: string;
  type?: string;
  bytes: number;
}

export type StoredFile = FileFacts & { id: string };

export interface MessageRow {
  id: string;
  place: Place;
  /** Null for the hub's own. */
  machine: string | null;
  /** The `id` that it was sent with. */
  key: string | null;
  /** A file's comment is its `text`. */
  body: Json<SlackMessage>;
  actions: Json<MessageAction[]>;
  /** The content is in `chatFile`, under the same id. */
  file: Json<FileFacts> | null;
  /** The first message of its thread, when that is a stored one. */
  threadId: string | null;
  /** Otherwise Slack's `ts` for it, as for a message that a person typed. */
  threadTs: string | null;
  /** Slack's `ts` for this message, once it is there. */
  ts: string | null;
  runId: string | null;
  /** It answers a caller outside Slack, and is not sent there. */
  local: Flag;
  version: number;
  removed: Flag;
  /** After this, its key posts a new message. */
  rewriteUntil: number | null;
  createdAt: number;
  updatedAt: number;
}

/** Counts the copies of one frame, so that a repeat is not posted. */
export interface ReceiptRow {
  id: string;
  /** Which handling of an event sent the latest copy, and how many it has sent. */
  handling: string;
  seen: number;
  posted: number;
  createdAt: number;
}

export interface ChatTables {
  chatChannel: ChannelRow;
  channelLink: ChannelLinkRow;
  chatUser: ChatUserRow;
  chatMessage: MessageRow;
  chatFile: { id: string; content: string };
  chatReceipt: ReceiptRow;
}
