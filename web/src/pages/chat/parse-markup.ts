import { unescapeMarkup } from "../../../../src/protocol/chat/message-text.js";

export type Style = "strong" | "em" | "del";

export type Span =
  | { kind: "text" | "code" | "mention"; text: string }
  | { kind: "link"; url: string; text: string }
  | { kind: Style; spans: Span[] };

export type Block = { kind: "pre"; text: string } | { kind: "paragraph" | "quote"; spans: Span[] };

/** What no style reaches into: code, anything in angle brackets, and a bare address. */
const ATOM = /(`[^`\n]+`|<[^<>\n]+>|\bhttps?:\/\/(?:&amp;|(?!&(?:lt|gt|amp);)[^\s<>|"'`]){0,2000}[\w/=])/;
const ATOMS = new RegExp(ATOM, "g");
/** Each search ends at the next mark of its kind, so the time is linear. */
const STYLED =
  /(?<![\p{L}\p{N}])(?:\*(?!\s)[^*\n]+(?<!\s)\*|_(?!\s)[^_\n]+(?<!\s)_|~(?!\s)[^~\n]+(?<!\s)~)(?![\p{L}\p{N}])/gu;
const QUOTE_MARK = /^(?:>|&gt;) ?/;
const styles: Record<string, Style> = { "*": "strong", _: "em", "~": "del" };

/** Slack's markup as a tree. Whatever it does not know stays text, and every link is http or https. */
export function parseMarkup(markup: string): Block[] {
  const parts = markup.replaceAll("\r\n", "\n").split(/\n?```\n?([^]+?)\n?```\n?/);
  return parts.flatMap((part, index): Block[] =>
    index % 2 === 1 ? [{ kind: "pre", text: unescapeMarkup(part) }] : part ? paragraphsOf(part) : [],
  );
}

function paragraphsOf(markup: string): Block[] {
  const groups: { kind: "paragraph" | "quote"; lines: string[] }[] = [];
  for (const line of markup.split("\n")) {
    const kind = QUOTE_MARK.test(line) ? "quote" : "paragraph";
    if (groups.at(-1)?.kind !== kind) groups.push({ kind, lines: [] });
    groups.at(-1)?.lines.push(line.replace(QUOTE_MARK, ""));
  }
  return groups.map(({ kind, lines }) => ({ kind, spans: spansOf(lines.join("\n")) }));
}

function spansOf(markup: string): Span[] {
  const masked = markup.replace(ATOMS, (atom) => "\uFFFC".repeat(atom.length));
  const runs: Span[][] = [];
  let end = 0;
  for (const { 0: styled, index } of masked.matchAll(STYLED)) {
    const spans = spansOf(markup.slice(index + 1, index + styled.length - 1));
    runs.push(unstyledSpansOf(markup.slice(end, index)), [{ kind: styles[styled.charAt(0)] ?? "em", spans }]);
    end = index + styled.length;
  }
  return [...runs, unstyledSpansOf(markup.slice(end))].flat();
}

const unstyledSpansOf = (markup: string): Span[] =>
  markup
    .split(ATOM)
    .map((part, index): Span =>
      index % 2 === 1 ? atomOf(part) : { kind: "text", text: unescapeMarkup(part) },
    )
    .filter((span) => span.kind !== "text" || span.text !== "");

function atomOf(atom: string): Span {
  if (atom.startsWith("`")) return { kind: "code", text: unescapeMarkup(atom.slice(1, -1)) };
  const [target = "", ...rest] = unescapeMarkup(atom.startsWith("<") ? atom.slice(1, -1) : atom).split("|");
  const label = rest.join("|");
  if (/^https?:\/\/\S+$/i.test(target)) return { kind: "link", url: target, text: label || target };
  if (target.startsWith("mailto:") || target.startsWith("!date^"))
    return { kind: "text", text: label || target.replace("mailto:", "") };
  if (!/^[@#!][\w.^-]+$/.test(target)) return { kind: "text", text: unescapeMarkup(atom) };
  return {
    kind: "mention",
    text: (target.startsWith("#") ? "#" : "@") + (label || target).replace(/^[@#!]/, ""),
  };
}
