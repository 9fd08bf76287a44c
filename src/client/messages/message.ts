import type { ParameterValue } from "../../protocol/chat/parameters.js";

/** Text in Slack's markup. Pass what users wrote through `escapeChat`. */
export type ChatMessage = string | SlackMessage | SlackFileMessage;

export interface SlackMessage {
  text?: string;
  attachments?: Attachment[];
  /** Lets `<!here>`, `<!channel>` and groups ping in Slack. Without it they are shown as text. */
  link_names?: boolean;
  unfurl_links?: boolean;
  unfurl_media?: boolean;
}

export interface Attachment {
  /** For notifications, which show no attachments. */
  fallback?: string;
  color?: string;
  pretext?: string;
  author_name?: string;
  author_link?: string;
  author_icon?: string;
  title?: string;
  title_link?: string;
  text?: string;
  fields?: { title?: string; value?: string; short?: boolean }[];
  image_url?: string;
  thumb_url?: string;
  footer?: string;
  footer_icon?: string;
  ts?: number;
  mrkdwn_in?: string[];
  actions?: Action[];
}

export interface MenuOption {
  text: string;
  value: string;
}

/** A button or a menu. `actionableButton` and `actionableMenu` make those that run a command. */
export interface Action {
  type: "button" | "select";
  text: string;
  name?: string;
  style?: "default" | "primary" | "danger";
  /** Makes a button a link. */
  url?: string;
  confirm?: { title?: string; text: string; ok_text?: string; dismiss_text?: string };
  options?: MenuOption[];
  option_groups?: { text: string; options: MenuOption[] }[];
  command?: {
    name: string;
    parameters: Record<string, ParameterValue | undefined>;
    /** The parameter that gets a menu's choice. */
    parameterName?: string;
  };
}

export interface SlackFileMessage {
  content: string;
  title?: string;
  fileName?: string;
  fileType?: string;
  comment?: string;
}

export interface MessageOptions {
  /** Sending again with the same id rewrites the message. */
  id?: string;
  /** After this many milliseconds, the id makes a new message instead. */
  ttl?: number;
  /** `update_only` never makes a new message, and `always` never rewrites one. */
  post?: "update_only" | "always";
  /** The `id` of the message to reply to, or `true` for the one that invoked the command. */
  thread?: string | boolean;
}

export type Destination = { channel: string } | { user: string } | EventDestination;

export interface EventDestination {
  /** The name of a custom event type. */
  event: string;
}

export const addressEvent = (rootType: string): EventDestination => ({ event: rootType });

/** Each method resolves once the hub has stored the message, and waits for a hub that is away. */
export interface MessageClient {
  /** Answers whoever invoked the command. */
  respond(this: void, message: ChatMessage, options?: MessageOptions): Promise<void>;
  addressUsers(
    this: void,
    message: ChatMessage,
    screenNames: string | readonly string[],
    options?: MessageOptions,
  ): Promise<void>;
  addressChannels(
    this: void,
    message: ChatMessage,
    channelNames: string | readonly string[],
    options?: MessageOptions,
  ): Promise<void>;
  /** Sends a custom event. */
  send(
    this: void,
    event: object,
    type: EventDestination,
    options?: Pick<MessageOptions, "id">,
  ): Promise<void>;
  send(
    this: void,
    message: ChatMessage,
    destinations: Destination | readonly Destination[],
    options?: MessageOptions,
  ): Promise<void>;
  /** Removes the message that was sent with `id`. `"response"` stands for where `respond` sends. */
  delete(
    this: void,
    destinations: Destination | readonly Destination[] | "response",
    options: { id: string },
  ): Promise<void>;
}
