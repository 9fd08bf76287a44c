import * as z from "zod";
import { isPattern, MAX_PARAMETERS, namedValues, parameterSpec } from "./parameters.js";

export const MAX_COMMANDS = 500;
/** The hub fails a run that takes longer, unless its command has a `timeout_ms`. */
export const DEFAULT_COMMAND_TIMEOUT_MS = 30 * 60_000;
export const MAX_COMMAND_TIMEOUT_MS = 24 * 60 * 60_000;
export const MAX_RESULT_LENGTH = 1024 * 1024;

/** Who may run a command, from the most people to the fewest. `anyone` includes strangers in chat. */
export const commandRoles = ["anyone", "viewer", "operator", "admin"] as const;
export type CommandRole = (typeof commandRoles)[number];

export const commandKinds = ["command", "transform", "generator", "inspection"] as const;
export type CommandKind = (typeof commandKinds)[number];

/** What the hub can fill in from the caller's context. */
export const MappedParameters = {
  GitHubOwner: "atomist://github/repository/owner",
  GitHubOwnerWithUser: "atomist://github/repository/owner?user=true",
  GitHubRepository: "atomist://github/repository",
  GitHubAllRepositories: "atomist://github/repository?all=true",
  GitHubRepositoryProvider: "atomist://github/repository/provider",
  GitHubWebHookUrl: "atomist://github_webhook_url",
  GitHubUrl: "atomist://github_url",
  GitHubApiUrl: "atomist://github_api_url",
  GitHubUserLogin: "atomist://github/username",
  SlackChannel: "atomist://slack/channel",
  SlackChannelName: "atomist://slack/channel_name",
  SlackChannelType: "atomist://slack/channel_type",
  SlackTeam: "atomist://slack/team",
  SlackUser: "atomist://slack/user",
  SlackUserName: "atomist://slack/user_name",
  AtomistWebhookUrlBase: "atomist://base_webhook_url",
} as const;

/** A secret's `uri` is this and the name that `sdm secret set` stored, or one of Atomist's `github://` ones. */
export const STORED_SECRET_PREFIX = "secret://";

const intentPattern = z
  .object({ source: z.string(), flags: z.string().optional() })
  .refine(({ source, flags }) => isPattern(source, flags), "must be a regular expression");

/** One entry of a registration's `commands`. Atomist's client sends the fields that have no comment. */
export const registeredCommand = z.object({
  name: z.string().min(1).max(200),
  description: z.string().optional(),
  tags: z.array(z.unknown()).optional(),
  intent: z.array(z.string()).max(50).default([]),
  /** Matched against the whole of what the caller typed. The command's frame then has `matches`. */
  intent_patterns: z.array(intentPattern).max(50).optional(),
  auto_submit: z.boolean().optional(),
  question: z.string().optional(),
  parameters: z.array(parameterSpec).max(MAX_PARAMETERS).default([]),
  mapped_parameters: z
    .array(z.object({ name: z.string(), uri: z.string(), required: z.boolean().default(true) }))
    .max(MAX_PARAMETERS)
    .default([]),
  secrets: z
    .array(z.object({ uri: z.string() }))
    .max(MAX_PARAMETERS)
    .default([]),
  /** The least role that may run it. The default is `operator`. */
  role: z.enum(commandRoles).optional(),
  /** The default is `command`. */
  kind: z.enum(commandKinds).optional(),
  /** See `DEFAULT_COMMAND_TIMEOUT_MS`. */
  timeout_ms: z.int().min(1).max(MAX_COMMAND_TIMEOUT_MS).optional(),
});

export type RegisteredCommand = z.infer<typeof registeredCommand>;

const named = z.object({ id: z.string().optional(), name: z.string().optional() });

/**
 * Where a command came from, or where a message goes. The hub gives every caller a `slack` address, also
 * the command line and the web app, so handlers need one way to answer.
 */
export const address = z.object({
  user_agent: z.string(),
  slack: z
    .object({
      team: named.optional(),
      channel: named.optional(),
      user: named.optional(),
      message: z.object({ ts: z.string() }).optional(),
      /** The `ts` of the thread's first message, or the `id` that it was sent with. */
      thread_ts: z.string().nullish(),
    })
    .optional(),
  /** The destination of a custom event. */
  ingester: z.object({ root_type: z.string() }).optional(),
});

export type Address = z.infer<typeof address>;

/** From the hub: run this command. It is sent at most once. */
export const commandFrame = z.object({
  api_version: z.string(),
  correlation_id: z.string(),
  command: z.string(),
  team: z.object({ id: z.string(), name: z.string() }),
  source: address,
  parameters: namedValues,
  mapped_parameters: namedValues,
  secrets: z.array(z.object({ uri: z.string(), value: z.string() })),
  /** The match of an intent pattern, and then its groups. A group that took no part is empty. */
  matches: z.array(z.string()).optional(),
  /** Who asked, and by which way. */
  caller: z
    .object({
      name: z.string(),
      login: z.string().optional(),
      role: z.enum(commandRoles),
      via: z.enum(["slack", "api", "web"]),
    })
    .optional(),
});

export type CommandFrame = z.infer<typeof commandFrame>;

/** From a machine: an event's or a command's handler has ended. None follows a prompt. */
export const statusFrame = z.object({
  correlation_id: z.string(),
  status: z.object({
    code: z.number(),
    reason: z.string().optional(),
    /** What a command's caller is told: the error's text, or a word on its success. */
    message: z.string().optional(),
    /** A command's result, as JSON text, for callers that are programs. */
    data: z.string().max(MAX_RESULT_LENGTH).optional(),
  }),
});

export type StatusFrame = z.infer<typeof statusFrame>;

/** The key of the message in which the hub says how a run ended. */
export const closingKey = (runId: string): string => `run:${runId}`;

export const roleNeededBy = (command: RegisteredCommand): CommandRole => command.role ?? "operator";

export const mayRun = (role: CommandRole, command: RegisteredCommand): boolean =>
  commandRoles.indexOf(role) >= commandRoles.indexOf(roleNeededBy(command));
