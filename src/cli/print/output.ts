import picocolors from "picocolors";
import { stripVTControlCharacters } from "node:util";
import { shellQuote } from "../../support/shell-quote.js";

export const colors = picocolors.createColors(Boolean(process.stdout.isTTY) && !process.env.NO_COLOR);

export function print(...lines: string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(""));
}

/** For what is not the command's result, so that a pipe gets only that. */
export function remark(line: string): void {
  process.stderr.write(`${line}\n`);
}

/** Users' text as one line that cannot move the cursor, change colours or turn text around. */
export function plain(text: string): string {
  return stripVTControlCharacters(text).replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, " ");
}

/** Users' text as lines that keep their tabs, and can do nothing else to a terminal. */
export const plainLines = (text: string): string[] =>
  text === ""
    ? []
    : text
        .replace(/\r?\n$/, "")
        .split(/\r?\n/)
        .map((line) => line.split("\t").map(plain).join("\t"));

/** Lines with the cells of each column under each other. */
export function columns(rows: string[][], indent = ""): string[] {
  const lengthOf = (cell: string): number => stripVTControlCharacters(cell).length;
  const widths = (rows[0] ?? []).map((_cell, index) =>
    Math.max(...rows.map((row) => lengthOf(row[index] ?? ""))),
  );
  const pad = (cell: string, index: number): string =>
    cell + " ".repeat((widths[index] ?? 0) - lengthOf(cell));
  return rows.map((row) => (indent + row.map(pad).join("  ")).trimEnd());
}

/** A table of users' text. */
export const printTable = (heads: string[], rows: string[][]): void =>
  print(...columns([heads, ...rows.map((row) => row.map(plain))]));

export const shortened = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 1)}…` : text;

export const ago = (time: number): string => `${duration(Date.now() - time)} ago`;

export const day = (time: number): string => new Date(time).toISOString().slice(0, 10);

export function duration(ms: number): string {
  const seconds = Math.round(ms / 1000);
  if (ms < 10_000) return `${(ms / 1000).toFixed(1)}s`;
  if (seconds < 120) return `${seconds}s`;
  if (seconds < 2 * 3600) return `${Math.round(seconds / 60)}m`;
  return seconds < 48 * 3600 ? `${Math.round(seconds / 3600)}h` : `${Math.round(seconds / 86_400)}d`;
}

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : plural}`;

/** A word that a shell takes as it is. */
export const shellWord = (text: string): string => (/^[\w@%+=:,./-]+$/.test(text) ? text : shellQuote(text));
