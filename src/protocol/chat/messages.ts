import * as z from "zod";
import { address } from "./commands.js";
import { MAX_PARAMETERS, namedValues, parameterSpec } from "./parameters.js";

export const MAX_MESSAGE_BYTES = 256 * 1024;
export const MAX_FILE_BYTES = 2 * 1024 * 1024;
export const MAX_DESTINATIONS = 100;

export const ContentType = {
  text: "text/plain",
  /** `body` is the JSON of a `SlackMessage`. */
  slack: "application/x-atomist-slack+json",
  /** `body` is the JSON of a `FileBody`. */
  file: "application/x-atomist-slack-file+json",
  /** Removes the message that was sent with `id`. */
  delete: "application/x-atomist-delete",
  /** `body` is the JSON of a custom event, and the destination is an `ingester`. */
  customEvent: "application/json",
  /** A command asks for `parameter_specs`, and is run again with those and `parameters`. */
  continuation: "application/x-atomist-continuation+json",
} as const;

/** In a message's body, an action is named with this and the `id` of an entry in the frame's `actions`. */
export const ACTION_PREFIX = "automation-command::";

const menuOption = z.looseObject({ text: z.string(), value: z.coerce.string() });

/** A button or a menu, as it looks. */
const slackAction = z.looseObject({
  name: z.string().optional(),
  type: z.string().optional(),
  text: z.string().optional(),
  style: z.string().optional(),
  url: z.string().optional(),
  options: z.array(menuOption).optional(),
  option_groups: z.array(z.looseObject({ text: z.string(), options: z.array(menuOption) })).optional(),
  confirm: z
    .looseObject({
      title: z.string().optional(),
      text: z.string(),
      ok_text: z.string().optional(),
      dismiss_text: z.string().optional(),
    })
    .optional(),
});

const slackAttachment = z.looseObject({
  fallback: z.string().optional(),
  color: z.string().optional(),
  pretext: z.string().optional(),
  author_name: z.string().optional(),
  title: z.string().optional(),
  title_link: z.string().optional(),
  text: z.string().optional(),
  fields: z
    .array(z.looseObject({ title: z.string().optional(), value: z.coerce.string().optional() }))
    .optional(),
  footer: z.string().optional(),
  actions: z.array(slackAction).optional(),
});

/** Slack's format, with text in Slack's markup. Fields that are not named here are kept. */
export const slackMessage = z.looseObject({
  text: z.string().optional(),
  attachments: z.array(slackAttachment).optional(),
});

export type SlackMessage = z.infer<typeof slackMessage>;
export type SlackAttachment = z.infer<typeof slackAttachment>;
export type SlackAction = z.infer<typeof slackAction>;

export const fileBody = z.object({
  content: z.string(),
  filename: z.string().optional(),
  filetype: z.string().optional(),
  title: z.string().optional(),
  initial_comment: z.string().optional(),
});

export type FileBody = z.infer<typeof fileBody>;

/** What a button or menu does. A menu's choice is given to `parameter_name`. */
export const messageAction = z.object({
  id: z.string(),
  command: z.string(),
  parameters: namedValues.default([]),
  parameter_name: z.string().optional(),
});

export type MessageAction = z.infer<typeof messageAction>;

/**
 * What a reused `id` does. `ttl`: rewrite the message, or post anew once its `ttl` has run out.
 * `always`: post anew. `update_only`: rewrite it, or do nothing.
 */
export const postModes = ["ttl", "always", "update_only"] as const;
export type PostMode = (typeof postModes)[number];

/**
 * From a machine. `correlation_id` is that of the event or command being handled, or any text outside one.
 * To respond to a command, the destination is its `source` less `slack.user`.
 */
export const messageFrame = z.object({
  correlation_id: z.string().default(""),
  content_type: z.enum(ContentType),
  destinations: z.array(address.nullable()).max(MAX_DESTINATIONS).default([]),
  body: z.string().optional(),
  id: z.string().max(1000).optional(),
  timestamp: z.number().optional(),
  ttl: z.number().optional(),
  post_mode: z.enum(postModes).optional(),
  actions: z.array(messageAction).max(200).optional(),
  parameter_specs: z.array(parameterSpec).max(MAX_PARAMETERS).optional(),
  parameters: namedValues.optional(),
  auto_submit: z.boolean().optional(),
  question: z.string().optional(),
  /** Not Atomist's: unique to this sending, so that the hub knows a frame that is sent again. */
  nonce: z.string().max(200).optional(),
});

export type MessageFrame = z.infer<typeof messageFrame>;
