import { randomUUID } from "node:crypto";
import * as z from "zod";
import type { Address } from "../../protocol/chat/commands.js";
import { ContentType, MAX_DESTINATIONS, type MessageFrame } from "../../protocol/chat/messages.js";
import { SdmError } from "../../support/errors.js";
import { bodyOfEvent, bodyOfMessage, type Mask, type MessageBody } from "./message-body.js";
import type { ChatMessage, Destination, MessageClient, MessageOptions } from "./message.js";

export type PostMessage = (message: MessageFrame) => Promise<void>;

export interface MessageClientOptions {
  post: PostMessage;
  correlationId: string;
  /** Where the command came from, if one is being handled. */
  source?: Address;
  mask: Mask;
}

const name = z.string().trim().min(1).max(200);
const destinationList = z
  .array(z.union([z.object({ channel: name }), z.object({ user: name }), z.object({ event: name })]))
  .max(MAX_DESTINATIONS);

const messageOptions = z
  .object({
    id: z.string().min(1).max(1000),
    ttl: z.number().min(0),
    post: z.enum(["update_only", "always"]),
    thread: z.union([z.string(), z.boolean()]),
  })
  .partial();

export function createMessageClient({
  post,
  correlationId,
  source,
  mask,
}: MessageClientOptions): MessageClient {
  const deliver = (body: MessageBody, to: Address[], options: MessageOptions = {}): Promise<void> => {
    const issue = messageOptions.safeParse(options).error?.issues[0];
    if (issue)
      throw new SdmError(
        "usage",
        `The message's ${String(issue.path[0] ?? "options")} is wrong: ${issue.message}.`,
      );
    const { id, ttl, post: mode = "ttl", thread } = options;
    const thread_ts = thread === true ? (source?.slack?.thread_ts ?? source?.slack?.message?.ts) : thread;
    return post({
      ...body,
      correlation_id: correlationId,
      nonce: randomUUID(),
      destinations: to.map((it) =>
        it.slack && thread_ts ? { ...it, slack: { ...it.slack, thread_ts } } : it,
      ),
      ...(id !== undefined && { id: mask(id), ttl, timestamp: Date.now(), post_mode: mode }),
    });
  };

  const caller = (): Address[] => {
    if (source) return [{ ...source, slack: source.slack && { ...source.slack, user: undefined } }];
    throw new SdmError(
      "usage",
      "Only a command has a caller to respond to. Use addressChannels or addressUsers.",
    );
  };

  const send = async (
    message: ChatMessage | object,
    destinations: Destination | readonly Destination[],
    options?: MessageOptions,
  ): Promise<void> => {
    const to = addressesOf(destinations);
    if (!to.some(({ ingester }) => ingester)) return deliver(bodyOfMessage(message, mask), to, options);
    if (to.length > 1) throw new SdmError("usage", "Send a custom event to its type alone.");
    return deliver(bodyOfEvent(message, mask), to, { id: options?.id ?? randomUUID() });
  };

  return {
    send,
    respond: async (message, options) => deliver(bodyOfMessage(message, mask), caller(), options),
    addressUsers: (message, names, options) =>
      send(
        message,
        [names].flat().map((user) => ({ user })),
        options,
      ),
    addressChannels: (message, names, options) =>
      send(
        message,
        [names].flat().map((channel) => ({ channel })),
        options,
      ),
    async delete(destinations, options) {
      if (!options?.id)
        throw new SdmError("usage", "To delete a message, give the { id } that it was sent with.");
      const to = destinations === "response" ? caller() : addressesOf(destinations);
      return deliver({ content_type: ContentType.delete }, to, options);
    },
  };
}

function addressesOf(destinations: unknown): Address[] {
  const parsed = destinationList.safeParse([destinations].flat());
  if (!parsed.success) {
    throw new SdmError(
      "usage",
      `A message goes to at most ${MAX_DESTINATIONS} channels or users, and each needs a name. ` +
        "Someone who is not linked to a chat user has no screenName.",
    );
  }
  return parsed.data.map((to): Address => {
    if ("event" in to) return { user_agent: "ingester", ingester: { root_type: to.event } };
    const slack =
      "user" in to
        ? { user: { name: to.user.replace(/^@/, "") } }
        : { channel: { name: to.channel.replace(/^#/, "") } };
    return { user_agent: "slack", slack };
  });
}
