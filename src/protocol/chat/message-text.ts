import type { SlackAction, SlackAttachment, SlackMessage } from "./messages.js";

/** Text that Slack's markup shows as it is, and that mentions nobody. */
export const escapeMarkup = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

export const unescapeMarkup = (markup: string): string =>
  markup.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");

/** Writes out Slack's links, mentions and escapes. */
function markupAsText(markup: string): string {
  const written = markup.replace(
    /<([@#!]|https?:|mailto:)([^<>|]*)(?:\|([^<>]*))?>/g,
    (_all, mark: string, to: string, label?: string) => {
      if (mark.length === 1) return (mark === "#" ? "#" : "@") + (label ?? to).replace(/^[@#]/, "");
      return label && label !== mark + to ? `${label} (${mark}${to})` : mark + to;
    },
  );
  return unescapeMarkup(written);
}

export const actionsIn = ({ attachments = [] }: SlackMessage): SlackAction[] =>
  attachments.flatMap(({ actions = [] }) => actions);

/** A menu's choices. Undefined for a button. */
export function optionsOf({
  options,
  option_groups,
}: SlackAction): { text: string; value: string }[] | undefined {
  return options ?? option_groups?.flatMap((group) => group.options);
}

function linesOf(attachment: SlackAttachment): (string | undefined)[] {
  const { pretext, author_name, title, title_link, text, fields = [], footer, fallback } = attachment;
  const lines = [
    pretext,
    author_name,
    title && title_link ? `${title} (${title_link})` : title,
    text,
    ...fields.map((field) => [field.title, field.value].filter(Boolean).join(": ")),
    footer,
  ];
  return lines.some(Boolean) ? lines : [fallback];
}

/** A whole message as plain text, without its buttons and menus. */
export function messageAsText({ text, attachments = [] }: SlackMessage): string {
  return markupAsText([text, ...attachments.flatMap(linesOf)].filter(Boolean).join("\n"));
}
