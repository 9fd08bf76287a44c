import { escapeMarkup } from "../../protocol/chat/message-text.js";

export const wellFormed = (text: string): string => text.replace(/\p{Surrogate}/gu, "\uFFFD");

/** Cuts text that has no markup. */
export function cut(text: string, max: number): string {
  if (text.length <= max) return wellFormed(text);
  return `${wellFormed(text.slice(0, max - 1).replace(/[\uD800-\uDBFF]$/, ""))}…`;
}

export const isWebAddress = (url: unknown): url is string =>
  typeof url === "string" && url.length <= 1500 && /^https?:\/\/[^\s<>|]+$/.test(url);

/** The first line of what someone wrote, as markup that shows it and does nothing else. */
export const words = (text: string, max = 100): string =>
  escapeMarkup(cut(text.trim().split(/[\r\n]/, 1)[0]!, max));

/** `label` is markup. It stands alone if there is no address, or one that would break out of the link. */
export const link = (url: string | undefined, label: string): string =>
  isWebAddress(url) && url.length <= 500 ? `<${escapeMarkup(url)}|${label}>` : label;
