import { Matcher, type Traits } from "../engine/matcher.js";
import { eitherOpening, EMPTY_OPENING } from "../engine/opening.js";
import { NO_MATCH, type Run } from "../engine/run.js";
import type { Capture, Tape } from "../engine/tape.js";
import { MicrogrammarError } from "../errors.js";
import type { FieldOf, Term, ValueOf } from "../types.js";
import { toMatcher } from "./concat.js";

const NONE = -1;

/** Tries its options in order, and keeps the first that matches. */
abstract class Choice<V, F> extends Matcher<V, F> {
  constructor(
    kind: string,
    nodeName: string,
    private readonly options: readonly Matcher[],
  ) {
    super(`${kind}[${options.map((option) => option.$id).join(",")}]`, nodeName);
  }

  /** @internal */
  override scan(run: Run, offset: number, node: number): number {
    const { options } = this;
    for (let index = 0; index < options.length; index++) {
      const end = run.match(options[index]!, offset);
      if (end === NO_MATCH) continue;
      run.tape.setChoice(node, index);
      return end;
    }
    return NO_MATCH;
  }

  /** @internal */
  override parts(): readonly Matcher[] {
    return this.options;
  }

  /** @internal */
  protected override analyse(): Traits {
    return { opening: this.options.map((option) => option.traits.opening).reduce(eitherOpening) };
  }

  /** @internal */
  override value(tape: Tape, node: number): unknown {
    const choice = tape.choice(node);
    return choice === NONE ? undefined : this.options[choice]!.value(tape, tape.firstChild(node));
  }

  /** @internal */
  override delegate(tape: Tape, node: number): Capture | undefined {
    const choice = tape.choice(node);
    return choice === NONE ? undefined : { reader: this.options[choice]!, tape, node: tape.firstChild(node) };
  }

  /** @internal */
  override expectation(): string {
    return this.options.map((option) => option.expectation()).join(" or ");
  }
}

export class Opt<const X extends Term = Term> extends Choice<ValueOf<X> | undefined, FieldOf<X> | undefined> {
  constructor(term: X) {
    super("Opt", "Optional", [toMatcher(term, "The term of optional()")]);
  }

  /** @internal */
  override scan(run: Run, offset: number, node: number): number {
    run.tape.setChoice(node, NONE);
    const end = run.source.has(offset) ? super.scan(run, offset, node) : NO_MATCH;
    return end === NO_MATCH ? offset : end;
  }

  /** @internal */
  protected override analyse(): Traits {
    return { opening: eitherOpening(super.analyse().opening, EMPTY_OPENING) };
  }
}

export class Alt<const X extends Term[] = Term[]> extends Choice<ValueOf<X[number]>, FieldOf<X[number]>> {
  constructor(...terms: X) {
    if (terms.length === 0) throw new MicrogrammarError("bad-grammar", "firstOf() needs at least one term.");
    const options = terms.map((term, index) => toMatcher(term, `Term ${index + 1} of firstOf()`));
    super("Alt", "Alternative", options);
  }
}

/** Matches `term`, or else nothing, with the value `undefined`. */
export function optional<const X extends Term>(
  term: X,
): Matcher<ValueOf<X> | undefined, FieldOf<X> | undefined> {
  return new Opt(term);
}

/** The first of the terms that matches. The choice is final, even if a later step fails. */
export function firstOf<const X extends Term[]>(
  ...terms: X
): Matcher<ValueOf<X[number]>, FieldOf<X[number]>> {
  return new Alt<X>(...terms);
}
