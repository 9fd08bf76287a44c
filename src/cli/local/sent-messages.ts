import { messageAsText } from "../../protocol/chat/message-text.js";
import { ContentType, fileBody, slackMessage, type MessageFrame } from "../../protocol/chat/messages.js";
import { colors, plain } from "../print/output.js";

const MAX_KEPT = 1000;
const LINKED = "the repository's channels";

export interface SentMessage {
  /** `#channel` and `@user`. Empty for the repository's channels, which only a hub knows. */
  to: string[];
  text: string;
}

/** The last messages that a local run would have sent, each as it would read in the end. */
export class SentMessages {
  readonly #byId = new Map<string | undefined, SentMessage>();

  get all(): SentMessage[] {
    return [...this.#byId.values()];
  }

  add(frame: MessageFrame): void {
    if (frame.content_type === ContentType.customEvent) return;
    const to = frame.destinations.map((it) =>
      it?.slack?.user ? `@${it.slack.user.name}` : `#${it?.slack?.channel?.name}`,
    );
    const id =
      frame.id === undefined || frame.post_mode === "always" ? frame.nonce : `${to.join()} ${frame.id}`;
    if (frame.content_type === ContentType.delete) this.#byId.delete(id);
    else if (frame.post_mode !== "update_only" || this.#byId.has(id))
      this.#byId.set(id, { to, text: textOf(frame) });
    if (this.#byId.size > MAX_KEPT) this.#byId.delete(this.#byId.keys().next().value);
  }

  lines(): string[] {
    return this.all.flatMap(({ to, text }) => [
      "",
      colors.bold(`A message for ${plain(to.join(", ")) || LINKED}:`),
      ...text.split("\n").map((line) => `  ${plain(line)}`),
    ]);
  }
}

function textOf({ content_type: type, body = "" }: MessageFrame): string {
  if (type === ContentType.slack) return messageAsText(slackMessage.parse(JSON.parse(body)));
  if (type !== ContentType.file) return messageAsText({ text: body });
  const { filename, title, content } = fileBody.parse(JSON.parse(body));
  return `The file ${filename ?? title ?? "with no name"}, of ${Buffer.byteLength(content)} bytes`;
}
