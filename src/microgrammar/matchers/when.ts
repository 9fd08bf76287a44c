import { Cursor, type InputState } from "../engine/input-state.js";
import { Matcher, type Traits } from "../engine/matcher.js";
import { NO_MATCH, type Attempt, type Run } from "../engine/run.js";
import type { Capture, Tape } from "../engine/tape.js";
import { MicrogrammarError } from "../errors.js";
import { toPatternMatch } from "../results/match.js";
import { expectationNode, failureNode } from "../results/trees.js";
import type { MatchExplanationTreeNode, PatternMatch } from "../results/types.js";
import type { FieldOf, Term, ValueOf } from "../types.js";
import { toMatcher } from "./concat.js";

class When<V> extends Matcher<V> {
  constructor(
    private readonly inner: Matcher,
    private readonly test: (match: PatternMatch) => unknown,
    private readonly stateTest: ((is: InputState) => unknown) | undefined,
  ) {
    super(`When[${inner.$id}]`, "When");
  }

  override scan(run: Run, offset: number): number {
    if (this.stateTest && !this.stateTest(new Cursor(run, offset))) return NO_MATCH;
    const node = run.tape.top;
    const end = run.match(this.inner, offset);
    return end !== NO_MATCH && this.test(toPatternMatch({ reader: this.inner, tape: run.tape, node }))
      ? end
      : NO_MATCH;
  }

  override parts(): readonly Matcher[] {
    return [this.inner];
  }

  override callsOut(): boolean {
    return true;
  }

  override startsAfterSpace(): boolean {
    return this.inner.startsAfterSpace();
  }

  protected override analyse(): Traits {
    return { opening: this.inner.traits.opening };
  }

  override value(tape: Tape, node: number): unknown {
    return this.inner.value(tape, tape.firstChild(node));
  }

  override delegate(tape: Tape, node: number): Capture {
    return { reader: this.inner, tape, node: tape.firstChild(node), plainAt: tape.start(node) };
  }

  override expectation(): string {
    return `${this.inner.expectation()} that passes its test`;
  }

  override explain(
    attempt: Attempt,
    text: string,
    children: MatchExplanationTreeNode[],
  ): MatchExplanationTreeNode {
    const [inner] = children;
    if (attempt.end !== NO_MATCH || inner === undefined) return super.explain(attempt, text, []);
    if (!inner.successful) return failureNode(this.$id, attempt.start, "Its term did not match", children);
    const rejection = expectationNode(this.$id, attempt.start, this.expectation(), text);
    return { ...rejection, $value: inner.$value, $children: children };
  }
}

type MatchOf<X> = FieldOf<X> extends PatternMatch ? FieldOf<X> : PatternMatch<ValueOf<X>>;

/** Matches `term` only where `stateTest` accepts the place and `test` accepts the match. */
export function when<const X extends Term>(
  term: X,
  test: (match: MatchOf<X>) => boolean,
  stateTest?: (is: InputState) => boolean,
): Matcher<ValueOf<X>> {
  const inner = toMatcher(term, "The term of when()");
  if (typeof test !== "function" || (stateTest !== undefined && typeof stateTest !== "function")) {
    throw new MicrogrammarError("bad-grammar", `The tests of when(${inner.$id}) must be functions.`);
  }
  return new When(inner, test as (match: PatternMatch) => boolean, stateTest);
}
