import { reportAt } from "../results/report.js";
import type { SuccessfulMatchReport } from "../results/types.js";
import type { Matcher } from "./matcher.js";
import { literalOpening } from "./opening.js";
import { NO_MATCH, type Run } from "./run.js";
import { NOWHERE, OpeningFinder, retryFrom, Seeker } from "./seeker.js";
import { Tape } from "./tape.js";

/** A match keeps its tape alive, so a long search starts a new one now and then. */
const TAPE_CAPACITY = 16_384;
const TAPE_FULL = TAPE_CAPACITY - 1024;

/** Walks an input from left to right, from one non-empty match to the next. */
export class Search {
  private readonly finder: OpeningFinder;
  private readonly skipsSpace: boolean;
  /** For a matcher whose matches can start with whitespace. */
  private readonly spaced: Seeker | undefined;
  private readonly needs: string | undefined;
  private neededAt = -1;

  constructor(
    private readonly matcher: Matcher,
    private readonly run: Run,
    public offset = 0,
  ) {
    const { opening, prefix, needs } = matcher.traits;
    this.finder = new OpeningFinder(prefix ? literalOpening(prefix) : opening);
    this.skipsSpace = matcher.startsAfterSpace();
    this.spaced = this.finder.opening.spaced && !this.skipsSpace ? new Seeker(matcher) : undefined;
    this.needs = matcher.pure ? needs : undefined;
  }

  /** The next match's node on `run.tape`, or `NO_MATCH` when there are no more. */
  nextNode(): number {
    const { matcher, run } = this;
    for (let start = this.nextStart(); start !== NOWHERE; start = this.nextStart()) {
      const node = run.tape.top;
      if (this.accept(start, run.match(matcher, start), node)) return node;
    }
    return NO_MATCH;
  }

  /** The next match that starts before `limit`. */
  nextReport(limit = NOWHERE): SuccessfulMatchReport | undefined {
    const { matcher, run } = this;
    for (let start = this.nextStart(); start < limit; start = this.nextStart()) {
      const node = run.tape.top;
      const report = reportAt(matcher, run, start);
      const end = report.successful ? report.endingOffset : NO_MATCH;
      if (this.accept(start, end, node) && report.successful) return report;
    }
    return undefined;
  }

  /** Moves to the next offset worth trying, and readies the run for a try there. */
  nextStart(): number {
    const { run } = this;
    const { source } = run;
    if (this.offset >= NOWHERE) return NOWHERE;
    let start = this.spaced?.candidate(source, this.offset) ?? this.finder.find(source, this.offset);
    if (start !== NOWHERE && this.skipsSpace) start = source.skipSpace(start);
    if (start === NOWHERE || !source.has(start)) return (this.offset = NOWHERE);
    if (run.tape.top > TAPE_FULL) run.tape = new Tape(source, TAPE_CAPACITY);
    run.matchContext = undefined;
    return (this.offset = start);
  }

  private accept(start: number, end: number, node: number): boolean {
    if (end > start) {
      this.offset = end;
      return true;
    }
    this.run.tape.top = node;
    this.offset = end === NO_MATCH ? retryFrom(this.matcher, this.run, start) : start + 1;
    if (this.needs !== undefined && start > this.neededAt) {
      this.neededAt = this.run.source.indexOf(this.needs, start);
      if (this.neededAt < 0) this.offset = NOWHERE;
    }
    return false;
  }
}
