import { inspect } from "node:util";
import {
  ACTION_PREFIX,
  ContentType,
  MAX_FILE_BYTES,
  MAX_MESSAGE_BYTES,
  type MessageAction,
  type MessageFrame,
} from "../../protocol/chat/messages.js";
import { toParameterText } from "../../protocol/chat/parameters.js";
import { SdmError } from "../../support/errors.js";
import type { Action, ChatMessage, SlackMessage } from "./message.js";

export type MessageBody = Pick<MessageFrame, "content_type" | "body" | "actions">;
export type Mask = (text: string) => string;

export function bodyOfMessage(message: ChatMessage, mask: Mask): MessageBody {
  if (typeof message === "string") {
    return { content_type: ContentType.text, body: within(MAX_MESSAGE_BYTES, mask(message)) };
  }
  if (
    typeof message !== "object" ||
    !message ||
    !["content", "text", "attachments"].some((key) => key in message)
  ) {
    const found = inspect(message, { depth: 0, breakLength: Infinity });
    throw new SdmError(
      "usage",
      `A message is text, { text, attachments } or a file { content }, not ${mask(found).slice(0, 120)}.`,
    );
  }
  if (!("content" in message)) return bodyOfSlackMessage(message, mask);
  const { content, title, fileName: filename, fileType: filetype, comment: initial_comment } = message;
  const file = { content, title, filename, filetype, initial_comment };
  return { content_type: ContentType.file, body: within(MAX_FILE_BYTES, maskedJson(file, mask)) };
}

export const bodyOfEvent = (event: unknown, mask: Mask): MessageBody => ({
  content_type: ContentType.customEvent,
  body: within(MAX_MESSAGE_BYTES, maskedJson(event, mask)),
});

/** What an action does travels beside the body, which only names it. */
function bodyOfSlackMessage(message: SlackMessage, mask: Mask): MessageBody {
  const actions: MessageAction[] = [];
  const named = ({ command, ...look }: Action): Action => {
    if (!command) return look;
    const id = `action-${actions.length}`;
    const parameters = Object.entries(command.parameters).flatMap(([name, value]) =>
      value === undefined ? [] : { name, value: toParameterText(value) },
    );
    actions.push({ id, command: command.name, parameters, parameter_name: command.parameterName });
    return { ...look, name: ACTION_PREFIX + id };
  };
  const attachments = message.attachments?.map((part) => ({ ...part, actions: part.actions?.map(named) }));
  return {
    content_type: ContentType.slack,
    body: within(MAX_MESSAGE_BYTES, maskedJson({ ...message, attachments }, mask)),
    actions: actions.map((action) => ({
      ...action,
      parameters: action.parameters.map(({ name, value }) => ({
        name,
        value: Array.isArray(value) ? value.map(mask) : mask(value ?? ""),
      })),
    })),
  };
}

export const maskedJson = (value: unknown, mask: Mask): string =>
  JSON.stringify(value, (_key, part: unknown) => (typeof part === "string" ? mask(part) : part));

function within(limit: number, body: string): string {
  const size = Buffer.byteLength(body);
  if (size <= limit) return body;
  throw new SdmError(
    "too-large",
    `This has ${Math.ceil(size / 1024)} KiB. A message or event may have ${MAX_MESSAGE_BYTES / 1024} KiB, ` +
      `and a file, sent as { content }, ${MAX_FILE_BYTES / 1024} KiB.`,
  );
}
