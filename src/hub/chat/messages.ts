import {
  MAX_FILE_BYTES,
  MAX_MESSAGE_BYTES,
  type FileBody,
  type MessageAction,
  type PostMode,
  type SlackMessage,
} from "../../protocol/chat/messages.js";
import { SdmError } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import { queueForSlack } from "../slack/outgoing/queue.js";
import { flag, newId, toJson } from "../store/columns.js";
import type { Db, Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { ensureChannel } from "./channels.js";
import { channelOf } from "./names.js";
import type { FileFacts, MessageRow, Place } from "./tables.js";

export interface Draft {
  place: Place;
  body: SlackMessage;
  actions?: MessageAction[];
  file?: FileBody;
  /** Absent for the hub's own messages. */
  machine?: string;
  /** With a key that this machine has used in this place, `post` decides what happens. */
  key?: string;
  post?: PostMode;
  ttlMs?: number;
  /** The id, key or Slack `ts` of a message in the thread. */
  thread?: string;
  runId?: string;
  /** Keeps it out of Slack. */
  local?: boolean;
}

/** Every new, rewritten or removed message passes here, in the transaction that stores it. */
async function changed(hub: Hub, tx: Transaction, message: MessageRow): Promise<MessageRow> {
  await queueForSlack(hub, tx, message);
  tx.notify(Topic.chat);
  tx.notify(Topic.place(message.place));
  return message;
}

export function checkSize({ body, actions, file }: Pick<Draft, "body" | "actions" | "file">): void {
  const { content = "", ...about } = file ?? {};
  if (Buffer.byteLength(JSON.stringify([body, actions, about])) > MAX_MESSAGE_BYTES)
    throw new SdmError(
      "too-large",
      `A message may have ${MAX_MESSAGE_BYTES / 1024} KiB. Send a file instead.`,
    );
  if (Buffer.byteLength(content) > MAX_FILE_BYTES)
    throw new SdmError(
      "too-large",
      `A file may have ${MAX_FILE_BYTES / 1024 / 1024} MiB. Send a link instead.`,
    );
}

/** Stores or rewrites a message. Undefined when `update_only` finds none. */
export async function postMessage(hub: Hub, tx: Transaction, draft: Draft): Promise<MessageRow | undefined> {
  checkSize(draft);
  const { place, file, key, post = "ttl", ttlMs } = draft;
  const now = Date.now();
  const content = {
    body: toJson(draft.body),
    actions: toJson(draft.actions ?? []),
    file: file ? toJson(factsOf(file)) : null,
  };
  const earlier =
    key === undefined || post === "always" ? undefined : await sentWithKey(tx, { ...draft, key });
  if (earlier && (post === "update_only" || now <= (earlier.rewriteUntil ?? now))) {
    const isSame = !file && earlier.body === content.body && earlier.actions === content.actions;
    if (isSame && earlier.file === null && !draft.runId) return earlier;
    await storeFile(tx, earlier, file);
    const local = draft.local ? earlier.local : 0;
    return rewrite(hub, tx, earlier, { ...content, local, runId: draft.runId ?? earlier.runId });
  }
  if (key !== undefined && post === "update_only") return undefined;

  const channel = channelOf(place);
  if (channel !== undefined) await ensureChannel(tx, channel);
  const message: MessageRow = {
    id: newId(),
    place,
    machine: draft.machine ?? null,
    key: key ?? null,
    ...content,
    ...(await threadOf(tx.db, draft)),
    ts: null,
    runId: draft.runId ?? null,
    local: flag(draft.local),
    version: 1,
    removed: 0,
    rewriteUntil: ttlMs && ttlMs > 0 ? Math.min(Number.MAX_SAFE_INTEGER, now + Math.round(ttlMs)) : null,
    createdAt: now,
    updatedAt: now,
  };
  await tx.db.insertInto("chatMessage").values(message).execute();
  if (file) await storeFile(tx, message, file);
  return changed(hub, tx, message);
}

type Keyed = Pick<Draft, "place" | "machine"> & { key: string };

/** The row stays, empty, so that those who follow the place learn of it. */
export async function removeMessage(hub: Hub, tx: Transaction, which: Keyed): Promise<void> {
  const message = await sentWithKey(tx, which);
  if (!message) return;
  await storeFile(tx, message, undefined);
  await rewrite(hub, tx, message, { removed: 1, body: toJson({}), actions: toJson([]), file: null });
}

async function sentWithKey(tx: Transaction, { place, machine, key }: Keyed): Promise<MessageRow | undefined> {
  await tx.lock(`message:${JSON.stringify([place, key])}`);
  return tx.db
    .selectFrom("chatMessage")
    .selectAll()
    .where((where) => where.and({ place, key, machine: machine ?? null, removed: 0 }))
    .orderBy("id", "desc")
    .limit(1)
    .executeTakeFirst();
}

async function rewrite(
  hub: Hub,
  tx: Transaction,
  { id, version }: MessageRow,
  change: Partial<MessageRow>,
): Promise<MessageRow> {
  const message = await tx.db
    .updateTable("chatMessage")
    .set({ ...change, version: version + 1, updatedAt: Date.now() })
    .where("id", "=", id)
    .returningAll()
    .executeTakeFirstOrThrow();
  return changed(hub, tx, message);
}

const factsOf = ({ content, filename, filetype, title }: FileBody): FileFacts => ({
  name: filename || title || "file",
  title,
  type: filetype,
  bytes: Buffer.byteLength(content),
});

async function storeFile({ db }: Transaction, { id }: MessageRow, file: FileBody | undefined): Promise<void> {
  await db.deleteFrom("chatFile").where("id", "=", id).execute();
  if (file) await db.insertInto("chatFile").values({ id, content: file.content }).execute();
}

async function threadOf(
  db: Db,
  { place, thread }: Draft,
): Promise<Pick<MessageRow, "threadId" | "threadTs">> {
  if (!thread) return { threadId: null, threadTs: null };
  const parent = await db
    .selectFrom("chatMessage")
    .select(["id", "threadId", "threadTs"])
    .where("place", "=", place)
    .where((where) => where.or({ id: thread, key: thread, ts: thread }))
    .orderBy("id", "desc")
    .limit(1)
    .executeTakeFirst();
  if (!parent) return { threadId: null, threadTs: /^\d+\.\d+$/.test(thread) ? thread : null };
  if (parent.threadTs !== null) return { threadId: null, threadTs: parent.threadTs };
  return { threadId: parent.threadId ?? parent.id, threadTs: null };
}
