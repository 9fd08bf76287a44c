import { escapeMarkup } from "../../../protocol/chat/message-text.js";
import { SdmError } from "../../../support/errors.js";
import { userJoinedChannel } from "../../chat/channels.js";
import { pressAction, startCommand } from "../../commands/invoke.js";
import { slackRequester } from "../../commands/requester.js";
import type { Requester, RunRow } from "../../commands/tables.js";
import { answerFor } from "../../http/answers.js";
import { fromJson } from "../../store/columns.js";
import { findRow } from "../../store/rows.js";
import type { Transaction } from "../../store/store.js";
import { toBlocks } from "../block-kit/blocks.js";
import { readClick } from "../block-kit/controls.js";
import type { Slack } from "../directory.js";
import { formNotice } from "../block-kit/form.js";
import { parseIncoming, type InChannel, type Incoming, type Request } from "./payloads.js";
import { ask, askingRun, FORM_BLOCK, submitForm } from "./questions.js";
import { recordReceipt, settle } from "./receipts.js";
import type { Envelope } from "./socket.js";

type Of<Kind> = Extract<Incoming, { kind: Kind }>;
type Claim = (tx: Transaction) => Promise<void>;

/** Nobody expects a command to start much later than they asked for it. */
const MAX_DELAY_MS = 5 * 60_000;

/** A payload is acknowledged once it is recorded, which waits for no machine and no call to Slack. */
export async function receive(slack: Slack, envelope: Envelope, stopping: AbortSignal): Promise<void> {
  const incoming = parseIncoming(envelope.type, envelope.body);
  if (!incoming || !(await recordReceipt(slack.hub.store, incoming))) return envelope.ack();
  if (incoming.kind === "submission") return envelope.ack(await submitted(slack, incoming));
  // If the socket has closed, Slack's next try finds the receipt. So the work is ours either way.
  await envelope.ack().catch(() => undefined);
  await actOn(slack, { request: incoming, receivedAt: Date.now() }, stopping);
}

/** Acts once, whichever hubs try: what it starts is stored in the transaction that settles its receipt. */
export async function actOn(
  slack: Slack,
  { request, receivedAt }: { request: Request; receivedAt: number },
  stopping: AbortSignal,
): Promise<void> {
  const { hub } = slack;
  const claim: Claim = async (tx) => {
    if (!(await settle(tx, request))) throw new SdmError("conflict", "It has been acted on already.");
  };
  let run: RunRow | undefined;
  try {
    if (Date.now() - receivedAt > MAX_DELAY_MS)
      throw new SdmError("timeout", "The hub went down before it could act on that. Try it again.");
    if (request.kind === "join") await joined(slack, request, claim);
    else if (request.kind === "text") run = await typed(slack, request, claim);
    else run = await clicked(slack, request, claim);
  } catch (error) {
    // Cut short by the hub's stop, it is left to the next one.
    if (stopping.aborted || !(await hub.store.write((tx) => settle(tx, request)))) return;
    if (request.kind === "join") throw error;
    await whisper(slack, request, answerFor(hub, error).message);
  }
  if (run?.state === "asking") await ask(slack, run, request.triggerId);
}

const requesterOf = async ({ api, directory }: Slack, { userId }: Incoming): Promise<Requester> =>
  slackRequester(await directory.userWith(api, userId));

async function typed(slack: Slack, said: Of<"text">, claim: Claim): Promise<RunRow> {
  const { hub, api, directory } = slack;
  const requester = await requesterOf(slack, said);
  // A trigger leaves no time to ask whether the channel has changed.
  const place = await directory.placeOf(api, said.channelId, { afresh: !said.triggerId });
  const origin = { message: said.ts, thread: said.threadTs };
  return startCommand(hub, { requester, command: { text: said.text || "help" }, place, origin, claim });
}

async function clicked(slack: Slack, click: Of<"click">, claim: Claim): Promise<RunRow> {
  const { hub } = slack;
  const { db } = hub.store;
  const requester = await requesterOf(slack, click);
  if (click.blockId === FORM_BLOCK) {
    const run = await askingRun(db, requester, click.controlId.split(":")[1]!);
    await hub.store.write(claim);
    return run;
  }
  const messageId = click.blockId.split("/")[0]!;
  const stored = await findRow(db, "chatMessage", messageId);
  const press =
    stored && readClick({ message: fromJson(stored.body), actions: fromJson(stored.actions) }, click);
  if (press) return pressAction(hub, requester, { messageId, claim, ...press });
  throw new SdmError("conflict", "That is out of date, and nothing was done: the message has changed since.");
}

async function submitted(slack: Slack, submission: Of<"submission">): Promise<object | undefined> {
  try {
    return await submitForm(slack, await requesterOf(slack, submission), submission);
  } catch (error) {
    return formNotice(answerFor(slack.hub, error).message);
  }
}

async function joined(
  { hub, api, directory }: Slack,
  { userId, channelId }: InChannel,
  claim: Claim,
): Promise<void> {
  const place = await directory.placeOf(api, channelId, { afresh: true });
  if (!place || userId === (await directory.bot(api)).userId) return hub.store.write(claim);
  const user = await directory.userWith(api, userId);
  await hub.store.write(async (tx) => {
    await claim(tx);
    await userJoinedChannel(tx, user, place);
  });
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
