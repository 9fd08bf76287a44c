import { isSpace } from "./char-set.js";
import type { Matcher } from "./matcher.js";
import { Needle } from "./needle.js";
import type { Opening } from "./opening.js";
import { NO_MATCH, type Run } from "./run.js";
import { Stretch, type Source } from "./source.js";

/** Past the end of any text, yet still a small integer. */
export const NOWHERE = 2 ** 30 - 1;

/** Finds the text that fits an opening, whitespace before it aside. */
export class OpeningFinder {
  private readonly needle: Needle | undefined;

  constructor(readonly opening: Opening) {
    this.needle = opening.literal === "" ? undefined : new Needle(opening.literal);
  }

  /** The next such offset, or `NOWHERE`. */
  find(source: Source, from: number): number {
    const { needle, opening } = this;
    if (opening.optional) return from === 0 || source.has(from - 1) ? from : NOWHERE;
    const found = needle === undefined ? source.indexOfAny(opening.chars, from) : needle.find(source, from);
    return found < 0 ? NOWHERE : found;
  }
}

/** The next offset worth trying, after a matcher failed at `offset`. */
export function retryFrom(matcher: Matcher, run: Run, offset: number): number {
  const start = matcher.skipsLeadingSpace() ? run.source.skipSpace(offset) : offset;
  return matcher.pure ? matcher.sameOutcomeUntil(run, start) : start + 1;
}

/** Finds the next place where a matcher matches, without walking the same text twice. */
export class Seeker {
  private readonly failed = new Stretch();
  private readonly beforeOpening = new Stretch();
  private spaceStart = 0;
  /** Made on first use, because a `$lazy` target has no opening yet. */
  private finder: OpeningFinder | undefined;

  constructor(readonly target: Matcher) {}

  /** The start of the first match before `limit`, which is left on the tape; or `NO_MATCH`. */
  seek(run: Run, from: number, limit = NOWHERE): number {
    const { source, tape } = run;
    const { target, failed } = this;
    const node = tape.top;
    let offset = this.candidate(source, failed.covers(source, from) ? failed.end : from);
    while (offset < limit && run.match(target, offset) === NO_MATCH) {
      run.forget(node);
      offset = this.candidate(source, retryFrom(target, run, offset));
    }
    if (target.pure) failed.remember(source, from, offset);
    return offset < limit ? offset : NO_MATCH;
  }

  /** Like `seek`, but leaves nothing behind. */
  locate(run: Run, from: number, limit = NOWHERE): number {
    const node = run.tape.top;
    const found = this.seek(run, from, limit);
    if (found !== NO_MATCH) run.forget(node);
    return found;
  }

  /** The first offset at which the target might match, or `NOWHERE`. */
  candidate(source: Source, from: number): number {
    if (from >= NOWHERE) return NOWHERE;
    if (!this.beforeOpening.covers(source, from)) {
      const finder = (this.finder ??= new OpeningFinder(this.target.traits.opening));
      let start = this.beforeOpening.remember(source, from, finder.find(source, from));
      if (finder.opening.spaced && start !== NOWHERE) {
        while (start > from && isSpace(source.text.charCodeAt(start - 1))) start--;
      }
      this.spaceStart = start;
    }
    return Math.max(from, this.spaceStart);
  }
}
