import { escapeMarkup } from "../../protocol/message-text.js";
import { SdmError } from "../../support/errors.js";
import { userJoinedChannel } from "../chat/channels.js";
import { pressAction, startCommand } from "../commands/invoke.js";
import { slackRequester } from "../commands/requester.js";
import type { Requester, RunRow } from "../commands/tables.js";
import { answerFor } from "../http/answers.js";
import { fromJson } from "../store/columns.js";
import type { Store } from "../store/store.js";
import { toBlocks } from "./blocks.js";
import { readClick } from "./controls.js";
import type { Slack } from "./directory.js";
import { formNotice } from "./form.js";
import { parseIncoming, type InChannel, type Incoming } from "./payloads.js";
import { ask, askingRun, FORM_BLOCK, submitForm } from "./questions.js";
import type { Envelope } from "./socket.js";

type Of<Kind> = Extract<Incoming, { kind: Kind }>;

/**
 * Acts on a payload at most once, whichever hubs get it. It is acknowledged once that is recorded, which
 * waits for no machine and no call to Slack.
 */
export async function receive(slack: Slack, envelope: Envelope): Promise<void> {
  const incoming = parseIncoming(envelope.type, envelope.body);
  if (!incoming || !(await isFirst(slack.hub.store, incoming))) return envelope.ack();
  if (incoming.kind === "submission") return envelope.ack(await submitted(slack, incoming));
  // If the socket has closed, Slack's next try finds the receipt. So the work is ours either way.
  await envelope.ack().catch(() => undefined);
  if (incoming.kind === "join") return joined(slack, incoming);
  try {
    const requester = await requesterOf(slack, incoming);
    const run = await (incoming.kind === "text"
      ? typed(slack, requester, incoming)
      : clicked(slack, requester, incoming));
    if (run.state === "asking") await ask(slack, run, incoming.triggerId);
  } catch (error) {
    await whisper(slack, incoming, answerFor(slack.hub, error).message);
  }
}

async function isFirst(store: Store, { kind, key }: Incoming): Promise<boolean> {
  const receipt = await store.write(({ db }) =>
    db
      .insertInto("slackReceipt")
      .values({ id: `${kind}:${key}`, receivedAt: Date.now() })
      .onConflict((conflict) => conflict.doNothing())
      .returning("id")
      .executeTakeFirst(),
  );
  return receipt !== undefined;
}

const requesterOf = async ({ api, directory }: Slack, { userId }: Incoming): Promise<Requester> =>
  slackRequester(await directory.userWith(api, userId));

async function typed(
  { hub, api, directory }: Slack,
  requester: Requester,
  said: Of<"text">,
): Promise<RunRow> {
  // A trigger leaves no time to ask whether the channel has changed.
  const place = await directory.placeOf(api, said.channelId, { afresh: !said.triggerId });
  const origin = { message: said.ts, thread: said.threadTs };
  return startCommand(hub, { requester, command: { text: said.text || "help" }, place, origin });
}

async function clicked({ hub }: Slack, requester: Requester, click: Of<"click">): Promise<RunRow> {
  const { db } = hub.store;
  if (click.blockId === FORM_BLOCK) return askingRun(db, requester, click.controlId.split(":")[1]!);
  const messageId = click.blockId.split("/")[0]!;
  const stored = await db
    .selectFrom("chatMessage")
    .selectAll()
    .where("id", "=", messageId)
    .executeTakeFirst();
  const press =
    stored && readClick({ message: fromJson(stored.body), actions: fromJson(stored.actions) }, click);
  if (press) return pressAction(hub, requester, { messageId, ...press });
  throw new SdmError("conflict", "That is out of date, and nothing was done: the message has changed since.");
}

async function submitted(slack: Slack, submission: Of<"submission">): Promise<object | undefined> {
  try {
    return await submitForm(slack, await requesterOf(slack, submission), submission);
  } catch (error) {
    return formNotice(answerFor(slack.hub, error).message);
  }
}

async function joined({ hub, api, directory }: Slack, { userId, channelId }: InChannel): Promise<void> {
  const place = await directory.placeOf(api, channelId, { afresh: true });
  if (!place || userId === (await directory.bot(api)).userId) return;
  const user = await directory.userWith(api, userId);
  await hub.store.write((tx) => userJoinedChannel(tx, user, place));
}

/** Tells one user, and nobody else in the channel. */
async function whisper({ api }: Slack, to: InChannel, words: string): Promise<void> {
  const { text, blocks } = toBlocks("", { text: escapeMarkup(words) }, []);
  const content = { text, blocks, thread_ts: to.threadTs };
  if (to.responseUrl) {
    const answer = { ...content, response_type: "ephemeral", replace_original: false };
    return api.postTo(to.responseUrl, JSON.stringify(answer), "application/json");
  }
  await api.chat.postEphemeral({ ...content, channel: to.channelId, user: to.userId });
}
