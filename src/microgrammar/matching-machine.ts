import type { Listeners } from "./engine/listeners.js";
import type { Matcher } from "./engine/matcher.js";
import { Run } from "./engine/run.js";
import { Search } from "./engine/search.js";
import { NOWHERE } from "./engine/seeker.js";
import type { Input } from "./engine/source.js";
import { toMatcher } from "./matchers/concat.js";
import type { PatternMatch, SuccessfulMatchReport } from "./results/types.js";
import type { Term, ValueOf } from "./types.js";

export function* reportsOf(search: Search): Generator<SuccessfulMatchReport, void> {
  for (let report = search.nextReport(); report; report = search.nextReport()) yield report;
}

/** Lazily finds the matches of any term. */
export function matchesIn<const X extends Term>(
  term: X,
  input: Input,
  parseContext?: object,
  listeners?: Listeners,
): Generator<SuccessfulMatchReport<ValueOf<X>>, void> {
  const search = new Search(
    toMatcher(term, "The term of matchesIn()"),
    Run.over(input, parseContext, listeners),
  );
  return reportsOf(search) as Generator<SuccessfulMatchReport<ValueOf<X>>, void>;
}

/** A search that can change what it looks for after each match. Subclass it. */
export class MatchingMachine {
  /** The term that the search starts with. */
  protected readonly matcher: Matcher;
  protected readonly observer: Matcher | undefined;

  /** @param observer Sought too, in the text between matches. */
  constructor(term: Term, observer?: Term) {
    this.matcher = toMatcher(term, "The term of a MatchingMachine");
    this.observer =
      observer === undefined ? undefined : toMatcher(observer, "The observer of a MatchingMachine");
  }

  consume(input: Input, parseContext?: object, listeners?: Listeners): void {
    const run = Run.over(input, parseContext, listeners);
    const observed = this.observer && new Search(this.observer, run);
    const searches = new Map<Term, Search>();
    const seek = (term: Term, offset: number): Search => {
      const search =
        searches.get(term) ?? new Search(toMatcher(term, "The next term of a MatchingMachine"), run);
      searches.set(term, search);
      search.offset = offset;
      return search;
    };

    let search = seek(this.matcher, 0);
    for (;;) {
      // Go no further than the observer's next chance, since its match may change the term.
      const chance = observed?.nextStart() ?? NOWHERE;
      const report = search.nextReport(Math.min(chance + 1, NOWHERE));
      if (report) {
        const next = this.onMatch(report.toPatternMatch());
        if (next === undefined) return;
        search = seek(next, report.endingOffset);
        if (observed) observed.offset = Math.max(observed.offset, report.endingOffset);
      } else if (observed && chance !== NOWHERE) {
        const observation = observed.nextReport(chance + 1);
        if (observation === undefined) continue;
        const next = this.observeMatch(observation.toPatternMatch());
        if (next !== undefined && searches.get(next) !== search)
          search = seek(next, observation.endingOffset);
        else search.offset = Math.max(search.offset, observation.endingOffset);
      } else return;
    }
  }

  /** Returns the next term to seek, or `undefined` to stop. */
  protected onMatch(_match: PatternMatch): Term | undefined {
    return this.matcher;
  }

  /** May return the next term to seek. */
  protected observeMatch(_match: PatternMatch): Term | void {}
}
