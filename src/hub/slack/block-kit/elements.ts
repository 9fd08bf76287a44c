import type { MrkdwnElement, PlainTextElement, PlainTextOption } from "@slack/web-api";
import { cut } from "../../chat/markup.js";
import { hashOf } from "../../keys/tokens.js";
import { cutMarkup } from "./markup.js";

export const MAX_OPTIONS = 100;

/** Stands for a value of any length in the short fields that Slack sends back. */
export const digest = (value: unknown): string => hashOf(JSON.stringify(value)).slice(0, 16);

/** Slack refuses an empty text. */
export const plain = (text: string, max: number): PlainTextElement => ({
  type: "plain_text",
  text: cut(text.trim() || "-", max),
});

/** Takes sanitized markup. `verbatim` keeps Slack from making a ping or a link of bare text. */
export const mrkdwn = (markup: string, max: number): MrkdwnElement => ({
  type: "mrkdwn",
  text: cutMarkup(markup, max),
  verbatim: true,
});

export function toOptions(given: readonly { text: string; value: string }[]): PlainTextOption[] {
  const distinct = new Map(given.map(({ text, value }) => [digest(value), plain(text || value, 75)]));
  return [...distinct].slice(0, MAX_OPTIONS).map(([value, text]) => ({ text, value }));
}
