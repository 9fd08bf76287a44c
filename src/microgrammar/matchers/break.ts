import { Matcher, UNKNOWN_TRAITS, type Traits } from "../engine/matcher.js";
import { ANY_OPENING } from "../engine/opening.js";
import { NO_MATCH, type Attempt, type Run } from "../engine/run.js";
import { NOWHERE, Seeker } from "../engine/seeker.js";
import type { Capture, Tape } from "../engine/tape.js";
import { expectationNode, successNode } from "../results/trees.js";
import type { MatchExplanationTreeNode } from "../results/types.js";
import { Literal } from "./literal.js";

/** The text before a target, or all that is left. */
export class TakeUntil extends Matcher<string> {
  private readonly seeker: Seeker;
  /** Wherever a literal's text is, it matches, so there is no need to try it. */
  private readonly findsLiteral: boolean;

  constructor(target: Matcher) {
    super(`Break[${target.$id}]`, "Break");
    this.seeker = new Seeker(target);
    this.findsLiteral = target instanceof Literal;
  }

  override scan(run: Run, offset: number): number {
    const found = this.findsLiteral
      ? this.seeker.candidate(run.source, offset)
      : this.seeker.locate(run, offset);
    return found === NO_MATCH || found === NOWHERE ? run.source.end() : found;
  }

  override parts(): readonly Matcher[] {
    return [this.seeker.target];
  }

  override sameOutcomeUntil(run: Run, offset: number): number {
    return Math.max(this.scan(run, offset), offset + 1);
  }
}

/** Consumes text up to and including a target, unless `forbidden` comes first. */
export class SkipTo<V = unknown, F = V> extends Matcher<V, F> {
  private readonly wanted: Seeker;
  private readonly forbidden: Seeker | undefined;
  private prefix: Seeker | undefined;

  constructor(
    private readonly target: Matcher,
    forbidden?: Matcher,
  ) {
    super(`Break[${target.$id}]`, "Break");
    this.wanted = new Seeker(target);
    this.forbidden = forbidden && new Seeker(forbidden);
  }

  override scan(run: Run, offset: number): number {
    const child = run.tape.top;
    const found = this.wanted.seek(run, this.firstTry(run, offset));
    if (found === NO_MATCH) return NO_MATCH;
    const blocked = this.forbidden !== undefined && this.forbidden.locate(run, offset, found) !== NO_MATCH;
    return blocked ? NO_MATCH : run.tape.end(child);
  }

  /** As in a search, a target with a prefix starts there, not at the whitespace before it. */
  private firstTry(run: Run, offset: number): number {
    const { prefix } = this.traits;
    return prefix ? (this.prefix ??= new Seeker(new Literal(prefix))).candidate(run.source, offset) : offset;
  }

  override parts(): readonly Matcher[] {
    return this.forbidden ? [this.target, this.forbidden.target] : [this.target];
  }

  override sameOutcomeUntil(run: Run, offset: number): number {
    const found = this.wanted.locate(run, this.firstTry(run, offset));
    if (found === NO_MATCH) return NOWHERE;
    const blocker = this.forbidden?.locate(run, offset, found) ?? NO_MATCH;
    return (blocker === NO_MATCH ? found : blocker) + 1;
  }

  protected override analyse(): Traits {
    if (this.forbidden) return UNKNOWN_TRAITS;
    return { ...this.target.traits, opening: ANY_OPENING };
  }

  override value(tape: Tape, node: number): unknown {
    return this.target.value(tape, tape.firstChild(node));
  }

  override delegate(tape: Tape, node: number): Capture {
    return { reader: this.target, tape, node: tape.firstChild(node) };
  }

  override explain(
    attempt: Attempt,
    text: string,
    children: MatchExplanationTreeNode[],
  ): MatchExplanationTreeNode {
    if (attempt.end !== NO_MATCH) {
      const { start } = attempt.children[0]!;
      return successNode(this.nodeName, start, text.slice(start, attempt.end), children);
    }
    const where = children.length > 0 ? `before ${this.forbidden?.target.expectation()}` : "further on";
    return expectationNode(this.nodeName, attempt.start, `${this.target.expectation()} ${where}`, text);
  }
}

class Remainder extends Matcher<string> {
  constructor() {
    super("RestOfInput", "RestOfInput");
  }

  override scan(run: Run): number {
    return run.source.end();
  }
}

/** All that remains. */
export const RestOfInput: Matcher<string> = new Remainder();

/** The text before the next `\n`, so a `\r` is kept. */
export const RestOfLine: Matcher<string> = new TakeUntil(new Literal("\n"));
