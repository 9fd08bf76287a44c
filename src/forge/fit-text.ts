import { createHash } from "node:crypto";
import { stripVTControlCharacters } from "node:util";

const MAX_CONTEXT_LENGTH = 255;

// GitHub refuses characters that take four bytes, as does a Gitea on MySQL's `utf8`. PostgreSQL refuses NUL.
const UNSTORABLE = /[\uD800-\uDFFF]/g;
const BLANKS = /[\s\p{Cc}]+/gu;

/** One line of at most `maxLength` characters that any forge can store. */
export function fitLine(text: string, maxLength: number): string {
  const line = text.replace(UNSTORABLE, "").replace(BLANKS, " ").trim();
  return line.length <= maxLength ? line : `${line.slice(0, maxLength - 1)}…`;
}

/** A context is a status's identity, so one that has to change gets a hash that keeps it apart from others. */
export function fitContext(context: string): string {
  if (fitLine(context, MAX_CONTEXT_LENGTH) === context) return context;
  const hash = createHash("sha256").update(context, "utf16le").digest("hex").slice(0, 8);
  return `${fitLine(context, MAX_CONTEXT_LENGTH - hash.length - 1)} ${hash}`.trim();
}

/** Text of many lines, cut to at most `maxLength` UTF-16 units with a note that says so. */
export function fitText(text: string, maxLength: number): string {
  const storable = text.replaceAll("\0", "");
  if (storable.length <= maxLength) return storable;
  const note = "\n\n… (cut to fit)";
  return storable.slice(0, maxLength - note.length).replace(/[\uD800-\uDBFF]$/, "") + note;
}

/** Gitea shortens a title itself, and counts wide characters twice. No forge shortens this many bytes. */
const MAX_TITLE_BYTES = 250;

export function fitTitle(text: string): string {
  const title = text.replace(BLANKS, " ").trim();
  const { read } = new TextEncoder().encodeInto(title, new Uint8Array(MAX_TITLE_BYTES));
  return read === title.length ? title : `${title.slice(0, read)}…`;
}

/** Markdown that shows the end of a text as it is. The text cannot end its fence, and so mentions nobody. */
export function fenced(text: string, maxLength = Infinity): string {
  const plain = stripVTControlCharacters(text)
    .replace(/\r\n?/g, "\n")
    .replace(/[^\P{Cc}\n\t]/gu, "")
    .slice(-maxLength)
    .replace(/^[\uDC00-\uDFFF]/, "")
    .trimEnd();
  const longestRun = (plain.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = "`".repeat(longestRun + 1);
  return `${fence}\n${plain}\n${fence}`;
}
