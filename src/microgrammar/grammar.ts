import type { Listeners } from "./engine/listeners.js";
import { NO_MATCH, Run } from "./engine/run.js";
import { Search } from "./engine/search.js";
import type { Input } from "./engine/source.js";
import { MicrogrammarError } from "./errors.js";
import { toMatcher } from "./matchers/concat.js";
import { Sequence } from "./matchers/sequence.js";
import { reportsOf } from "./matching-machine.js";
import { compilePhrase } from "./phrase.js";
import { SequenceMatch } from "./results/match.js";
import { reportAt } from "./results/report.js";
import { expectationNode, failureNode, toDismatchReport } from "./results/trees.js";
import type {
  DismatchReport,
  Match,
  MatchReport,
  PatternMatch,
  SuccessfulMatchReport,
} from "./results/types.js";
import type {
  Definitions,
  FieldsOf,
  Given,
  MicrogrammarDefinition,
  PhraseOptions,
  PhraseSteps,
  StepsOf,
  ValuesOf,
} from "./types.js";
import { Updatable, type UpdatableMatch } from "./updatable.js";

/** The grammar of steps `D`, unless the type argument `T` says otherwise. */
type GrammarOf<T, D> = Microgrammar<Given<T, ValuesOf<D>>, Given<T, FieldsOf<D>>>;

/** Finds pieces of text with the values `T`. `F` is `T`, but with matches in place of nested values. */
export class Microgrammar<T = Record<string, unknown>, F = T> {
  /** Exists only for type inference. */
  declare readonly "~types": { value: T; field: Match<T, F> };

  constructor(readonly matcher: Sequence<T, F>) {}

  static fromString<
    T = never,
    const P extends string = string,
    const D extends Definitions = Definitions,
    const O extends PhraseOptions = PhraseOptions,
  >(
    this: void,
    phrase: P,
    terms?: D,
    options?: O,
  ): GrammarOf<T, PhraseSteps<P, Definitions extends D ? unknown : D, O>> {
    return new Microgrammar(compilePhrase(phrase, terms ?? {}, options ?? {}));
  }

  static fromDefinitions<T = never, const D extends Definitions = Definitions>(
    this: void,
    definitions: D,
  ): GrammarOf<T, D> {
    const matcher = toMatcher(definitions, "The definition of a grammar");
    if (matcher instanceof Sequence) return new Microgrammar(matcher) as GrammarOf<T, D>;
    throw new MicrogrammarError(
      "bad-grammar",
      `A grammar is made of named steps, but ${matcher.$id} is a single matcher. Write { name: matcher }.`,
    );
  }

  static readonly fromStringAs = this.fromString;
  static readonly fromDefinitionsAs = this.fromDefinitions;

  /** A view of `match` whose properties can be set, to edit `content`. */
  static updatableMatch<T>(match: PatternMatch<T>, content: string): UpdatableMatch<T> {
    return new Updatable([match], content).matches[0]!;
  }

  /** The same for many matches, which share one set of edits. */
  static updatable<T>(matches: readonly PatternMatch<T>[], content: string): Updatable<T> {
    return new Updatable(matches, content);
  }

  get $id(): string {
    return this.matcher.$id;
  }

  /** Every match, left to right, up to and including the one that `stopAfter` accepts. */
  findMatches(
    input: Input,
    parseContext?: object,
    listeners?: Listeners,
    stopAfter?: (match: Match<T, F>) => boolean,
  ): Match<T, F>[] {
    const run = Run.over(input, parseContext, listeners);
    const search = new Search(this.matcher, run);
    const matches: Match<T, F>[] = [];
    for (let node = search.nextNode(); node !== NO_MATCH; node = search.nextNode()) {
      const match = this.matchAt(run, node, this.$id);
      matches.push(match);
      if (stopAfter?.(match)) break;
    }
    return matches;
  }

  firstMatch(input: Input, listeners?: Listeners): Match<T, F> | null {
    return this.findMatches(input, undefined, listeners, () => true)[0] ?? null;
  }

  *matchIterator(input: Input, parseContext?: object, listeners?: Listeners): Generator<Match<T, F>, void> {
    const run = Run.over(input, parseContext, listeners);
    const search = new Search(this.matcher, run);
    for (let node = search.nextNode(); node !== NO_MATCH; node = search.nextNode())
      yield this.matchAt(run, node);
  }

  matchReportIterator(
    input: Input,
    parseContext?: object,
    listeners?: Listeners,
  ): Generator<SuccessfulMatchReport<T, Match<T, F>>, void> {
    const search = new Search(this.matcher, Run.over(input, parseContext, listeners));
    return reportsOf(search) as Generator<SuccessfulMatchReport<T, Match<T, F>>, void>;
  }

  async findMatchesAsync(input: Input, parseContext?: object, listeners?: Listeners): Promise<Match<T, F>[]> {
    return this.findMatches(input, parseContext, listeners);
  }

  async findMatchReportsAsync(
    input: Input,
    parseContext?: object,
    listeners?: Listeners,
  ): Promise<SuccessfulMatchReport<T, Match<T, F>>[]> {
    return [...this.matchReportIterator(input, parseContext, listeners)];
  }

  /** A report on the whole input. Whitespace may come before the match, but nothing after it. */
  perfectMatch(input: Input, parseContext?: object, listeners?: Listeners): MatchReport<T, Match<T, F>> {
    return this.matchWhole(Run.over(input, parseContext, listeners));
  }

  /** A match of the whole input, or why there is none. `isPatternMatch` tells which. */
  exactMatch(input: Input, parseContext?: object, listeners?: Listeners): Match<T, F> | DismatchReport {
    const run = Run.over(input, parseContext, listeners);
    const report = this.matchWhole(run);
    return report.successful
      ? report.toPatternMatch()
      : toDismatchReport(report.toExplanationTree(), run.source.text);
  }

  private matchWhole(run: Run): MatchReport<T, Match<T, F>> {
    const report = reportAt(this.matcher, run, 0) as MatchReport<T, Match<T, F>>;
    if (!report.successful || !run.source.has(report.endingOffset)) return report;
    const toExplanationTree = () =>
      failureNode("ExactMatch", 0, "Not all of the input was consumed", [
        report.toExplanationTree(),
        expectationNode("EndOfInput", report.endingOffset, "the end of the input", run.source.text),
      ]);
    return {
      successful: false,
      offset: 0,
      matched: report.matched,
      matcher: this.matcher,
      toExplanationTree,
    };
  }

  private matchAt({ tape }: Run, node: number, name?: string): Match<T, F> {
    const match = new SequenceMatch(this.matcher, tape, node, tape.text(node));
    if (name !== undefined) match.$name = name;
    return match as unknown as Match<T, F>;
  }
}

/** What a grammar can do, for the types of parameters and variables. */
export type Grammar<T = Record<string, unknown>> = Microgrammar<T>;

/**
 * Builds a grammar from `{ phrase, terms?, options? }`, `{ terms }` or bare definitions.
 * The type of its matches is inferred, unless you give it as a type argument.
 */
export function microgrammar<
  T = never,
  const D extends MicrogrammarDefinition | Definitions = MicrogrammarDefinition | Definitions,
>(definition: D): GrammarOf<T, StepsOf<D>> {
  const { phrase, terms, options } = (definition ?? {}) as MicrogrammarDefinition;
  if (typeof phrase === "string")
    return Microgrammar.fromString(phrase, terms, options) as GrammarOf<T, StepsOf<D>>;
  const wrapsTerms = Object.prototype.toString.call(terms) === "[object Object]";
  return Microgrammar.fromDefinitions(wrapsTerms ? terms! : (definition as Definitions)) as GrammarOf<
    T,
    StepsOf<D>
  >;
}
