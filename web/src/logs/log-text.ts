/* eslint-disable no-control-regex -- A terminal's codes are what this reads. */

/** Titles, links, cursor moves and bells. Only colours and styles mean anything on a page. */
const OTHER_CODES =
  /\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)?|\x1b\[[0-?]*[ -/]*[@-ln-~]|\x1b[(=>78][B0]?|[\0-\x08\x0b\x0c\x0e-\x1a]/g;
const STYLE_CODES = /\x1b\[[0-?]*m/g;
const RESET = /^\x1b\[0*(;|m)/;
const MAX_CARRIED_CODES = 8;
const MAX_LINE_LENGTH = 10_000;

export interface Line {
  /** With its style codes, after those still in force from earlier lines. */
  styled: string;
  plain: string;
}

/** A log's lines, as a terminal would leave them. It only grows, and only its last line changes. */
export class LogText {
  readonly lines: Line[] = [];
  private readonly decoder = new TextDecoder();
  private unfinished = "";
  private carried: string[] = [];

  append(bytes: Uint8Array): void {
    if (this.unfinished) this.lines.pop();
    const pieces = (this.unfinished + this.decoder.decode(bytes, { stream: true })).split("\n");
    this.unfinished = pieces.pop() ?? "";
    for (const piece of pieces) {
      this.lines.push(this.lineOf(piece));
      for (const code of piece.match(STYLE_CODES) ?? []) {
        this.carried = RESET.test(code) ? [code] : [...this.carried.slice(1 - MAX_CARRIED_CODES), code];
      }
    }
    if (this.unfinished) this.lines.push(this.lineOf(this.unfinished));
  }

  private lineOf(raw: string): Line {
    // A progress bar draws over itself after each carriage return.
    const drawn = raw.split("\r").findLast(Boolean) ?? "";
    const cut =
      drawn.length > MAX_LINE_LENGTH
        ? `${drawn.slice(0, MAX_LINE_LENGTH)}… (the download has the rest)`
        : drawn;
    const text = cut.replace(OTHER_CODES, "");
    return { styled: this.carried.join("") + text, plain: text.replace(STYLE_CODES, "") };
  }
}

const FAILURE =
  /\b(\w*Error|ERROR|FAIL|FAILED|FATAL|panicked|Traceback)\b|\b(error|fatal|panic)\b ?([:[]|TS\d)|^npm (ERR!|error)|^\s*(not ok |[✖✕✗●] )/;
/** Lines about a failure that are further apart than this are about different things. */
const CLUSTER_GAP = 30;
const MAX_CLUSTER = 200;

/** The index of the line where the last run of lines that look like errors starts. */
export function failureIn(lines: readonly Line[]): number | undefined {
  const last = lines.findLastIndex(({ plain }) => FAILURE.test(plain));
  let first = last;
  for (let index = last; index >= Math.max(0, first - CLUSTER_GAP, last - MAX_CLUSTER); index--) {
    if (FAILURE.test(lines[index]!.plain)) first = index;
  }
  return last < 0 ? undefined : first;
}
