import { MicrogrammarError } from "../errors.js";
import { isSpace, mayHold, NON_ASCII, type CharSet } from "./char-set.js";

export interface InputStream {
  exhausted(): boolean;
  /** At least one character, unless the stream has ended. Fewer than `n` will do. */
  read(n: number): string;
}

export type Input = string | InputStream;

const FIRST_READ = 1024;
const LONG_SPACE = 32;

/** The text being matched. A stream is read only when a matcher looks past the end of `text`. */
export class Source {
  text = "";
  /** Stands for this source in a matcher's memory, without keeping the text alive. */
  readonly token: object = {};
  private stream: InputStream | undefined;
  private spaceStart = 0;
  private spaceEnd = 0;

  constructor(input: Input) {
    if (typeof input === "string") this.text = input;
    else if (typeof input?.read === "function" && typeof input.exhausted === "function") this.stream = input;
    else {
      throw new MicrogrammarError(
        "bad-input",
        "The input must be a string, or a stream with exhausted() and read(n). Decode bytes to a string first.",
      );
    }
  }

  get complete(): boolean {
    return this.stream === undefined;
  }

  /** Doubles the text, so that copying it stays linear. False when there is no more. */
  more(): boolean {
    const stream = this.stream;
    if (stream === undefined) return false;
    const chunks: string[] = [];
    let wanted = Math.max(this.text.length, FIRST_READ);
    while (wanted > 0 && !stream.exhausted()) {
      const chunk = stream.read(wanted);
      if (typeof chunk !== "string" || (chunk === "" && !stream.exhausted())) {
        throw new MicrogrammarError(
          "bad-input",
          "A stream's read(n) must return text until it is exhausted.",
        );
      }
      chunks.push(chunk);
      wanted -= chunk.length;
      const endsInHalfAPair = (chunk.charCodeAt(chunk.length - 1) & 0xfc00) === 0xd800;
      if (endsInHalfAPair) wanted = Math.max(wanted, 1);
    }
    if (stream.exhausted()) this.stream = undefined;
    const before = this.text.length;
    this.text += chunks.join("");
    return this.text.length > before;
  }

  has(offset: number): boolean {
    return offset < this.text.length || (this.more() && this.has(offset));
  }

  /** Reads all that is left. */
  end(): number {
    this.has(Infinity);
    return this.text.length;
  }

  startsWith(literal: string, offset: number): boolean {
    const length = literal.length;
    if (length === 0) return true;
    if (!this.has(offset + length - 1)) return false;
    const text = this.text;
    for (let i = 0; i < length; i++) if (text.charCodeAt(offset + i) !== literal.charCodeAt(i)) return false;
    return true;
  }

  indexOf(literal: string, from: number): number {
    let found = this.text.indexOf(literal, from);
    while (found < 0 && this.more()) found = this.text.indexOf(literal, from);
    return found;
  }

  indexOfAny(set: CharSet, from: number): number {
    let offset = from;
    do {
      const text = this.text;
      for (; offset < text.length; offset++) if (mayHold(set, text.charCodeAt(offset))) return offset;
    } while (this.more());
    return -1;
  }

  skipSpace(from: number): number {
    // Nearly always there is no space or just one, before an ASCII character.
    const text = this.text;
    if (from + 1 < text.length) {
      const code = text.charCodeAt(from);
      if (code > 32 && code < NON_ASCII) return from;
      const next = text.charCodeAt(from + 1);
      if (code === 32 && next > 32 && next < NON_ASCII) return from + 1;
    }
    return this.skipAnySpace(from);
  }

  private skipAnySpace(from: number): number {
    if (from >= this.spaceStart && from < this.spaceEnd) return this.spaceEnd;
    let offset = from;
    while (this.has(offset) && isSpace(this.text.charCodeAt(offset))) offset++;
    if (offset - from > LONG_SPACE) {
      this.spaceStart = from;
      this.spaceEnd = offset;
    }
    return offset;
  }

  /** Skips whitespace without leaving the line. */
  skipBlanks(from: number): number {
    let offset = from;
    for (; this.has(offset); offset++) {
      const code = this.text.charCodeAt(offset);
      if (!isSpace(code) || code === 10 || code === 13) break;
    }
    return offset;
  }
}

/**
 * The last stretch of a source that a matcher walked across. A later try that starts inside it
 * goes straight to its end, which is what keeps failing searches linear.
 */
export class Stretch {
  end = 0;
  private start = 0;
  private token: object | undefined;

  covers(source: Source, offset: number): boolean {
    return offset <= this.end && offset >= this.start && this.token === source.token;
  }

  remember(source: Source, start: number, end: number): number {
    this.token = source.token;
    this.start = start;
    return (this.end = end);
  }
}
