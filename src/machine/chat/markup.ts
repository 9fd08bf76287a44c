import { escapeMarkup } from "../../protocol/chat/message-text.js";

/** Makes text show as it was written: it can no longer link, or mention anyone. */
export const escapeChat: (text: string) => string = escapeMarkup;

export const chatLink = (url: string, label?: string): string =>
  `<${escapeChat(url).replaceAll("|", "%7C")}${label ? `|${escapeChat(label)}` : ""}>`;
