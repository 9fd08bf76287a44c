import * as z from "zod";
import { typedText } from "../block-kit/markup.js";

const option = z.object({ value: z.string() });
const withId = z.object({ id: z.string() });

const formState = z.record(
  z.string(),
  z.record(
    z.string(),
    z.object({
      value: z.string().nullish(),
      selected_option: option.nullish(),
      selected_options: z.array(option).optional(),
    }),
  ),
);
export type FormState = z.infer<typeof formState>;

interface From {
  /** The same when Slack sends it again. */
  key: string;
  userId: string;
}

export interface InChannel extends From {
  channelId: string;
  /** The message that it is about, and the thread which that is in. */
  ts?: string;
  threadTs?: string;
  /** Opens one form, within 3 seconds. */
  triggerId?: string;
  /** Answers the user alone, also where the bot is no member. */
  responseUrl?: string;
}

export type Incoming =
  | (InChannel & { kind: "text"; text: string })
  | (InChannel & { kind: "click"; blockId: string; controlId: string; chosen: string | undefined })
  | (InChannel & { kind: "join" })
  | (From & { kind: "submission"; formId: string; state: FormState });

/** What is acknowledged first and acted on afterwards. A form stays open until it has been acted on. */
export type Request = Exclude<Incoming, { kind: "submission" }>;

const slashCommand = z
  .object({
    text: z.string().default(""),
    user_id: z.string(),
    channel_id: z.string(),
    trigger_id: z.string(),
    response_url: z.string(),
  })
  .transform((slash): Incoming => ({
    kind: "text",
    key: slash.trigger_id,
    text: typedText(slash.text).trim(),
    userId: slash.user_id,
    channelId: slash.channel_id,
    triggerId: slash.trigger_id,
    responseUrl: slash.response_url,
  }));

/** Not what a bot said, which could make two of them talk for ever, and not an edit. */
const said = z
  .object({
    event: z.object({
      type: z.enum(["app_mention", "message"]),
      channel_type: z.string().optional(),
      user: z.string(),
      channel: z.string(),
      text: z.string(),
      ts: z.string(),
      thread_ts: z.string().optional(),
      bot_id: z.null().optional(),
      subtype: z.enum(["file_share", "thread_broadcast"]).optional(),
      edited: z.null().optional(),
    }),
  })
  .refine(({ event }) => event.type === "app_mention" || event.channel_type === "im")
  .transform(({ event }): Incoming => ({
    kind: "text",
    // Not the event's id, since one message can be two events.
    key: `${event.channel}:${event.ts}`,
    text: typedText(event.text.replace(/^\s*<@[^>]+>[:,]?/, "")).trim(),
    userId: event.user,
    channelId: event.channel,
    ts: event.ts,
    threadTs: event.thread_ts,
  }));

const joined = z
  .object({
    event_id: z.string(),
    event: z.object({ type: z.literal("member_joined_channel"), user: z.string(), channel: z.string() }),
  })
  .transform(({ event_id: key, event }): Incoming => ({
    kind: "join",
    key,
    userId: event.user,
    channelId: event.channel,
  }));

const click = z
  .object({
    type: z.literal("block_actions"),
    user: withId,
    channel: withId,
    trigger_id: z.string(),
    response_url: z.string().optional(),
    message: z.object({ ts: z.string(), thread_ts: z.string().optional() }).optional(),
    // A button that is only a link is reported too, and has nothing after the colon.
    actions: z.tuple([
      z.object({
        block_id: z.string(),
        action_id: z.string().regex(/:./),
        selected_option: option.nullish(),
      }),
    ]),
  })
  .transform(({ actions: [action], ...payload }): Incoming => ({
    kind: "click",
    key: payload.trigger_id,
    userId: payload.user.id,
    channelId: payload.channel.id,
    ts: payload.message?.ts,
    threadTs: payload.message?.thread_ts,
    triggerId: payload.trigger_id,
    responseUrl: payload.response_url,
    blockId: action.block_id,
    controlId: action.action_id,
    chosen: action.selected_option?.value,
  }));

const submission = z
  .object({
    type: z.literal("view_submission"),
    user: withId,
    trigger_id: z.string(),
    view: z.object({ private_metadata: z.string(), state: z.object({ values: formState }) }),
  })
  .transform(({ user, view, trigger_id: key }): Incoming => ({
    kind: "submission",
    key,
    userId: user.id,
    formId: view.private_metadata,
    state: view.state.values,
  }));

const schemas = new Map<string, z.ZodType<Incoming>>([
  ["slash_commands", slashCommand],
  ["events_api", z.union([said, joined])],
  ["interactive", z.union([click, submission])],
]);

/** Undefined for a payload that asks nothing of us. */
export const parseIncoming = (type: string, body: unknown): Incoming | undefined =>
  schemas.get(type)?.safeParse(body).data;
