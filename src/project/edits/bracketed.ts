/** Edits what stands between brackets and is divided by commas: JSON's objects and arrays, and YAML's `[a, b]`. */

export interface Span {
  start: number;
  end: number;
}

export interface Bracketed extends Span {
  items: Span[];
  /** The source of a regular expression for one comment. */
  comment: string;
}

export const splice = (text: string, { start, end }: Span, insertion = ""): string =>
  text.slice(0, start) + insertion + text.slice(end);

export const insertAt = (text: string, at: number, insertion: string): string =>
  splice(text, { start: at, end: at }, insertion);

export const lineStart = (text: string, at: number): number =>
  at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1;

export const startsLine = (text: string, at: number): boolean =>
  text.slice(lineStart(text, at), at).trim() === "";

/** The indentation of the line that `at` is in. */
export const indentAt = (text: string, at: number): string =>
  text.slice(lineStart(text, at), endOf("[ \\t]*", text, lineStart(text, at)));

/** Indents each line but the first. */
export const indented = (text: string, indent: string): string => text.replace(/\n(?=[^\n])/g, `\n${indent}`);

/** Where a pattern that starts at `at` ends. */
export function endOf(pattern: string, text: string, at: number): number | undefined {
  const sticky = new RegExp(pattern, "y");
  sticky.lastIndex = at;
  return sticky.test(text) ? sticky.lastIndex : undefined;
}

function commaAfter(text: string, { comment }: Bracketed, item: Span): Span | undefined {
  const at = endOf(`(?:\\s|${comment})*`, text, item.end)!;
  return text[at] === "," ? { start: at, end: at + 1 } : undefined;
}

const pastComments = (text: string, { comment }: Bracketed, at: number): number =>
  endOf(`(?:[ \\t]*(?:${comment}))*`, text, at)!;

/** Whether its items stand on lines of their own. */
export const isSpreadOut = (text: string, { items: [first] }: Bracketed): boolean =>
  first !== undefined && startsLine(text, first.start);

/** Puts an item into a list that has some, laid out as those are. `gap` follows a comma within a line. */
export function insertItem(text: string, list: Bracketed, index: number, item: string, gap: string): string {
  const [first, previous] = [list.items[0]!, list.items[index - 1]];
  if (!isSpreadOut(text, list)) {
    return previous
      ? insertAt(text, previous.end, `,${gap}${item}`)
      : insertAt(text, first.start, `${item},${gap}`);
  }
  const line = indented(`\n${item}`, indentAt(text, first.start));
  if (!previous) return insertAt(text, pastComments(text, list, list.start + 1), `${line},`);
  const comma = commaAfter(text, list, previous);
  if (comma) return insertAt(text, pastComments(text, list, comma.end), `${line},`);
  return insertAt(insertAt(text, pastComments(text, list, previous.end), line), previous.end, ",");
}

/** Takes an item out, with its comma. An item on lines of its own takes the comment at their end along. */
export function removeItem(text: string, list: Bracketed, index: number): string {
  const [item, previous] = [list.items[index]!, list.items[index - 1]];
  const comma = commaAfter(text, list, item);
  const end = comma?.end ?? item.end;
  const lineEnd = startsLine(text, item.start) && endOf("[ \\t\\r]*\\n", text, pastComments(text, list, end));
  let span = { start: item.start, end: endOf("[ \\t]*", text, end)! };
  if (lineEnd) span = { start: lineStart(text, item.start), end: lineEnd };
  else if (!comma) span = { start: text.slice(0, item.start).replace(/[ \t]+$/, "").length, end };

  const [before, after] = [text.slice(list.start + 1, span.start), text.slice(span.end, list.end - 1)];
  if ((before + after).trim() === "") return splice(text, { start: list.start + 1, end: list.end - 1 });
  const lastComma = !comma && previous && commaAfter(text, list, previous);
  return lastComma ? splice(splice(text, span), lastComma) : splice(text, span);
}
