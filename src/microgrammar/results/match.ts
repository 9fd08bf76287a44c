import { nests, resolve, type Capture, type Reader, type Tape } from "../engine/tape.js";
import type { PatternMatch, TreePatternMatch } from "./types.js";

function matchedStructure<T>(this: PatternMatch<T>): T {
  return this.$value;
}

function submatches(this: TreePatternMatch): Record<string, PatternMatch> {
  const all: Record<string, PatternMatch> = {};
  for (const [name, field] of Object.entries(this)) {
    if (Object.hasOwn(this.$valueMatches, name)) all[name] = this.$valueMatches[name]!;
    else if (field instanceof SequenceMatch) all[name] = field;
  }
  return all;
}

/** The match of anything but a sequence. */
export class TerminalPatternMatch<T = unknown> implements PatternMatch<T> {
  readonly matchedStructure: () => T = matchedStructure;

  constructor(
    readonly $matcherId: string | undefined,
    readonly $matched: string,
    readonly $offset: number,
    readonly $value: T,
  ) {}
}

// Faster than Object.defineProperty, which was a third of the cost of a dense search.
const defineGetter = Reflect.get(Object.prototype, "__defineGetter__") as (
  name: string,
  get: () => unknown,
) => void;

interface Details {
  value?: unknown;
  valueMatches?: Record<string, PatternMatch>;
}

/** Holds the named values. `$value` and `$valueMatches` are own properties too, but built on first use. */
export class SequenceMatch implements TreePatternMatch {
  readonly $matcherId: string;
  readonly $matched: string;
  readonly $offset: number;
  readonly matchedStructure: () => unknown = matchedStructure;
  readonly submatches: () => Record<string, PatternMatch> = submatches;
  declare $name?: string;
  declare readonly $value: unknown;
  declare readonly $valueMatches: Record<string, PatternMatch>;
  readonly #reader: Reader;
  readonly #tape: Tape;
  readonly #node: number;
  #details: Details | undefined;

  constructor(reader: Reader, tape: Tape, node: number, matched: string, values?: Record<string, unknown>) {
    this.#reader = reader;
    this.#tape = tape;
    this.#node = node;
    if (values !== undefined) this.#details = { value: values };
    this.$matcherId = reader.$id;
    this.$matched = matched;
    this.$offset = tape.start(node);
    defineGetter.call(this, "$value", SequenceMatch.#value);
    defineGetter.call(this, "$valueMatches", SequenceMatch.#valueMatches);
    reader.fill(this as Record<string, unknown>, tape, node, values);
  }

  /** Where a match came from, if this library made it. */
  static captureOf(match: unknown): Capture | undefined {
    if (!(match instanceof SequenceMatch)) return undefined;
    return { reader: match.#reader, tape: match.#tape, node: match.#node };
  }

  // Shared getters give all matches of a grammar one hidden class.
  static readonly #value = function (this: SequenceMatch): unknown {
    return ((this.#details ??= {}).value ??= this.#reader.value(this.#tape, this.#node));
  };

  static readonly #valueMatches = function (this: SequenceMatch): unknown {
    return ((this.#details ??= {}).valueMatches ??= valueMatchesOf(this.#reader, this.#tape, this.#node));
  };
}

function valueMatchesOf(reader: Reader, tape: Tape, node: number): Record<string, PatternMatch> {
  const matches: Record<string, PatternMatch> = {};
  for (const [name, member] of reader.members(tape, node) ?? []) {
    if (!nests(resolve(member))) matches[name] = toPatternMatch(member);
  }
  return matches;
}

/** A skip's `$matched` includes the skipped text, while its `$offset` is the target's. */
export function toPatternMatch(capture: Capture): PatternMatch {
  const target = resolve(capture);
  const { reader, tape, node } = target;
  const matched = capture.tape.text(capture.node);
  return nests(target)
    ? new SequenceMatch(reader, tape, node, matched)
    : new TerminalPatternMatch(
        reader.$id,
        matched,
        target.plainAt ?? tape.start(node),
        reader.value(tape, node),
      );
}

/** Tells a match from a failure. */
export function isPatternMatch(result: unknown): result is PatternMatch {
  return typeof result === "object" && result !== null && "$matched" in result && "$value" in result;
}
