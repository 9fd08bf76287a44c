import { RateLimitError } from "../../../support/errors.js";
import { actionsIn, escapeMarkup, messageAsText } from "../../../protocol/chat/message-text.js";
import { cut } from "../../chat/markup.js";
import type { MessageRow } from "../../chat/tables.js";
import { enqueue } from "../../outbox/enqueue.js";
import { fromJson } from "../../store/columns.js";
import { findRow } from "../../store/rows.js";
import type { Transaction } from "../../store/store.js";
import { ignoring, Refused } from "../api.js";
import { toBlocks, type Content } from "../block-kit/blocks.js";
import type { Slack } from "../directory.js";
import { deleteFile, uploadFile } from "./files.js";
import { savePost, threadTsOf } from "./posts.js";
import { EDIT_LANE, type SlackPostRow } from "../tables.js";
import { reportUndelivered } from "./undelivered.js";

const MAX_WAIT_MS = 24 * 60 * 60_000;
/** Allows for a clock that is ahead of Slack's. */
const CLOCK_SKEW_MS = 60_000;
const HISTORY_PAGES = 5;
const BAD_CONTENT = /^(invalid_(blocks|attachments)|msg_(blocks_)?too_long|attachment_payload_limit)/;

/** Makes Slack show a stored message as it is now. */
export function sendMessage(slack: Slack, id: string): Promise<void> {
  const { hub, api } = slack;
  return deliver(slack, id, async (message, post) => {
    const { file, removed } = message;
    const found = message.ts ?? (await findInSlack(slack, message, post));
    if (post?.fileId) await deleteFile(slack, id, post.fileId);
    if (!file && !removed) {
      if (!found) return postText(slack, message);
      return hub.store.write(async (tx) => {
        await saveTs(tx, id, found);
        await enqueue(tx, { kind: "slack-edit", key: id, lane: EDIT_LANE, payload: { messageId: id } });
      });
    }
    if (found && post?.channelId) {
      await api.chat.delete({ channel: post.channelId, ts: found }).catch(ignoring("message_not_found"));
      await hub.store.write((tx) => saveTs(tx, id, null));
    }
    if (file) await uploadFile(slack, message, fromJson(file));
  });
}

export function editMessage(slack: Slack, id: string): Promise<void> {
  return deliver(slack, id, async (message, post) => {
    const { ts, file, removed, version } = message;
    const channel = post?.channelId;
    if (!ts || !channel || file || removed) return;
    await withContent(message, (content) =>
      // One that a person deleted stays deleted.
      slack.api.chat.update({ channel, ts, parse: "none", ...content }).catch(ignoring("message_not_found")),
    );
    await slack.hub.store.write((tx) => savePost(tx, id, { version, problem: null }));
  });
}

/** What Slack refuses is reported, and holds nothing up. Any other failure is left to the outbox. */
async function deliver(
  { hub }: Slack,
  id: string,
  work: (message: MessageRow, post: SlackPostRow | undefined) => Promise<void>,
): Promise<void> {
  const { db } = hub.store;
  const message = await findRow(db, "chatMessage", id);
  const post = await findRow(db, "slackPost", id);
  if (!message || post?.version === message.version) return;
  if (Date.now() - message.updatedAt > MAX_WAIT_MS)
    return reportUndelivered(hub, message, "It waited a day.");
  try {
    await work(message, post);
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    await reportUndelivered(hub, message, error.message);
  }
}

/** If Slack dislikes a message, as it does one whose image it cannot fetch, its words and controls still go. */
async function withContent<T>(message: MessageRow, send: (content: Content) => Promise<T>): Promise<T> {
  const body = fromJson(message.body);
  const actions = fromJson(message.actions);
  try {
    return await send(toBlocks(message.id, body, actions));
  } catch (error) {
    if (!(error instanceof Refused && BAD_CONTENT.test(error.reason))) throw error;
    const text = escapeMarkup(cut(messageAsText(body), 2_000));
    return send(
      toBlocks(message.id, { text, attachments: [{ actions: actionsIn(body).slice(0, 5) }] }, actions),
    );
  }
}

async function postText({ hub: { store }, api, directory }: Slack, message: MessageRow): Promise<void> {
  const { id, place, version } = message;
  const thread = await threadTsOf(store.db, message.threadId ?? message.threadTs);
  const metadata = { event_type: "sdm_message", event_payload: { id } };
  try {
    const { ts = null } = await directory.within(api, place, async (channel) => {
      await store.write((tx) => savePost(tx, id, { channelId: channel, startedAt: Date.now() }));
      const options = {
        channel,
        thread_ts: thread,
        metadata,
        unfurl_links: fromJson(message.body).unfurl_links === true,
        parse: "none",
      } as const;
      return withContent(message, (content) => api.chat.postMessage({ ...options, ...content }));
    });
    await store.write(async (tx) => {
      await saveTs(tx, id, ts);
      await savePost(tx, id, { version, problem: null });
    });
  } catch (error) {
    if (error instanceof RateLimitError) await store.write((tx) => savePost(tx, id, { startedAt: null }));
    throw error;
  }
}

async function saveTs(tx: Transaction, id: string, ts: string | null): Promise<void> {
  await tx.db.updateTable("chatMessage").set({ ts }).where("id", "=", id).execute();
  await savePost(tx, id, { startedAt: null });
}

/** A post may have gone through although the hub crashed, or Slack answered with an error. Gives its `ts`. */
async function findInSlack(
  { hub, api }: Slack,
  message: MessageRow,
  post?: SlackPostRow,
): Promise<string | undefined> {
  if (!post?.startedAt || !post.channelId) return undefined;
  const thread = await threadTsOf(hub.store.db, message.threadId ?? message.threadTs);
  const oldest = ((post.startedAt - CLOCK_SKEW_MS) / 1000).toFixed(6);
  let cursor: string | undefined;
  for (let pages = 0; pages < HISTORY_PAGES; pages++) {
    const query = { channel: post.channelId, oldest, cursor, limit: 200, include_all_metadata: true };
    const asked = thread
      ? api.conversations.replies({ ...query, ts: thread })
      : api.conversations.history(query);
    // Where the bot may not look, twice is better than never.
    const page = await asked.catch((error: unknown) =>
      error instanceof Refused ? undefined : Promise.reject(error as Error),
    );
    const found = page?.messages?.find(({ metadata }) =>
      Object.values(metadata?.event_payload ?? {}).includes(message.id),
    );
    cursor = page?.response_metadata?.next_cursor;
    if (found || !cursor) return found?.ts;
  }
  return undefined;
}
