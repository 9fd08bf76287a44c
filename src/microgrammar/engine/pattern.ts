import { NON_ASCII, type CharSet } from "./char-set.js";
import { charSetOfAtoms, shapeOf, type RegexShape, type RunShape } from "./regex-shape.js";
import { NO_MATCH } from "./run.js";
import { Stretch, type Source } from "./source.js";

/** Past this length, a RegExp is worth its call. */
const SHORT_RUN = 32;

function stickyEnd(regex: RegExp, text: string, offset: number): number {
  regex.lastIndex = offset;
  return regex.test(text) && regex.lastIndex > offset ? regex.lastIndex : NO_MATCH;
}

function splitsPair(text: string, offset: number): boolean {
  return offset > 0 && text.codePointAt(offset - 1)! > 0xffff;
}

/** Scans a plain run by table, which beats calling a RegExp on short words, and remembers long ones. */
class CharRun {
  private readonly head: CharSet;
  private readonly tail: CharSet | undefined;
  private readonly headRegex: RegExp;
  private readonly tailRegex: RegExp;
  private readonly walked = new Stretch();

  constructor({ head, tail }: RunShape, flags: string) {
    this.head = charSetOfAtoms([head], flags);
    this.tail = tail === undefined ? undefined : charSetOfAtoms([tail], flags);
    this.headRegex = new RegExp(head, `${flags}y`);
    this.tailRegex = new RegExp(`${tail ?? "[]"}+`, `${flags}y`);
  }

  end(source: Source, offset: number): number {
    const { text } = source;
    const { tail } = this;
    const first = text.charCodeAt(offset);
    let next = offset + 1;
    if (first >= NON_ASCII) next = stickyEnd(this.headRegex, text, offset);
    else if (this.head[first] === 0) return NO_MATCH;
    if (tail === undefined || next === NO_MATCH) return next;
    const stop = Math.min(text.length, next + SHORT_RUN);
    for (; next < stop; next++) {
      const code = text.charCodeAt(next);
      if (code >= NON_ASCII) break;
      if (tail[code] === 0) return next;
    }
    return this.longEnd(source, next);
  }

  private longEnd(source: Source, from: number): number {
    if (this.walked.covers(source, from)) return this.walked.end;
    let offset = from;
    do offset = Math.max(offset, stickyEnd(this.tailRegex, source.text, offset));
    while (offset === source.text.length && source.more());
    return this.walked.remember(source, from, offset);
  }
}

/** A regular expression that matches at a given offset, as if the input began there. */
export class Pattern {
  readonly shape: RegexShape;
  private readonly sticky: RegExp;
  private readonly unicode: boolean;
  private readonly runs: CharRun[] | undefined;
  private readonly stops: CharSet;
  private readonly loaded = new Stretch();

  constructor(regex: RegExp) {
    const source = regex.source.replace(/^\^/, "");
    const flags = regex.flags.replace(/[dgy]/g, "");
    this.shape = shapeOf(source, flags);
    this.sticky = new RegExp(source, `${flags}y`);
    this.unicode = /[uv]/.test(flags);
    this.runs = this.shape.runs?.map((run) => new CharRun(run, flags));
    this.stops = this.shape.alphabet.map((flag) => 1 - flag);
  }

  /** True if every match that starts inside another ends where that one does. */
  get isOneRun(): boolean {
    return this.runs?.length === 1;
  }

  /** The end of a non-empty match, or `NO_MATCH`. */
  end(source: Source, offset: number): number {
    if (!source.has(offset)) return NO_MATCH;
    if (this.unicode && splitsPair(source.text, offset)) return NO_MATCH;
    const runs = this.runs;
    if (runs !== undefined) {
      let end = NO_MATCH;
      for (let i = 0; i < runs.length && end === NO_MATCH; i++) end = runs[i]!.end(source, offset);
      return end;
    }
    if (!source.complete) this.loadAllItCanSee(source, offset);
    if (!this.shape.looksBack) return stickyEnd(this.sticky, source.text, offset);
    const length = stickyEnd(this.sticky, source.text.slice(offset), 0);
    return length === NO_MATCH ? NO_MATCH : offset + length;
  }

  /** A RegExp cannot ask for more of a stream, but neither can it get past a character outside its alphabet. */
  private loadAllItCanSee(source: Source, offset: number): void {
    if (this.loaded.covers(source, offset)) return;
    this.loaded.remember(source, offset, source.indexOfAny(this.stops, offset));
  }
}
