import { MatchFailureReport, type MatchPrefixResult } from "../results/prefix-result.js";
import { reportAt } from "../results/report.js";
import { expectationNode, failureNode, successNode } from "../results/trees.js";
import type { MatchExplanationTreeNode, MatchReport } from "../results/types.js";
import { isSpace, mayHold } from "./char-set.js";
import { Cursor, type InputState } from "./input-state.js";
import { ANY_OPENING, type Opening } from "./opening.js";
import { NO_MATCH, type Attempt, type Run } from "./run.js";
import type { Capture, Tape } from "./tape.js";

/** What a search can know about a matcher before it runs. */
export interface Traits {
  readonly opening: Opening;
  /** Text that a search jumps to. Unlike the opening, this can change where a match starts. */
  readonly prefix?: string;
  /** Text that every match holds somewhere. */
  readonly needs?: string;
}

export const UNKNOWN_TRAITS: Traits = { opening: ANY_OPENING };

/**
 * The base of every built-in matcher. `V` is its plain value, and `F` the property it gives a match.
 * To write a matcher of your own, implement `MatchingLogic`.
 */
export abstract class Matcher<V = unknown, F = V> {
  $id: string;
  /** Exists only for type inference. */
  declare readonly "~types": { value: V; field: F };
  /** @internal */
  readonly isSequence: boolean = false;
  /** @internal Its name in trees. */
  protected readonly nodeName: string;
  #traits: Traits | undefined;
  #pure: boolean | undefined;

  /** @internal */
  constructor(id: string, nodeName: string) {
    this.$id = id;
    this.nodeName = nodeName;
  }

  matchPrefixReport(is: InputState, matchContext?: object, parseContext?: object): MatchReport<V> {
    return reportAt(this, Cursor.runAt(is, matchContext, parseContext), is.offset) as MatchReport<V>;
  }

  matchPrefix(is: InputState, matchContext?: object, parseContext?: object): MatchPrefixResult<V> {
    const report = this.matchPrefixReport(is, matchContext, parseContext);
    return report.successful ? report.toPatternMatch() : new MatchFailureReport(this.$id, is.offset);
  }

  get requiredPrefix(): string | undefined {
    return this.traits.prefix;
  }

  canStartWith(char: string): boolean {
    const { optional, spaced, chars } = this.traits.opening;
    return optional || mayHold(chars, char.charCodeAt(0)) || (spaced && isSpace(char.charCodeAt(0)));
  }

  /** @internal */
  abstract scan(run: Run, offset: number, node: number): number;

  /** @internal The matchers inside this one. */
  parts(): readonly Matcher[] {
    return [];
  }

  /** @internal Whether scanning calls the user's code, parts aside. */
  callsOut(): boolean {
    return false;
  }

  /** @internal Whether the first thing it does is to skip whitespace. */
  skipsLeadingSpace(): boolean {
    return false;
  }

  /** @internal Whether a search for it starts each try after whitespace. */
  startsAfterSpace(): boolean {
    return this.skipsLeadingSpace();
  }

  /**
   * An offset such that every try between `offset` and it fails, or ends where a try at `offset` ends.
   * Asked only of pure matchers.
   * @internal
   */
  sameOutcomeUntil(_run: Run, offset: number): number {
    return offset + 1;
  }

  /** @internal */
  protected analyse(): Traits {
    return UNKNOWN_TRAITS;
  }

  /** @internal */
  get traits(): Traits {
    if (this.#traits === undefined) {
      // A recursive grammar meets itself here, and assumes nothing.
      this.#traits = UNKNOWN_TRAITS;
      this.#traits = this.analyse();
    }
    return this.#traits;
  }

  /** @internal True when the outcome depends on the text alone, so that it can be remembered or repeated. */
  get pure(): boolean {
    if (this.#pure === undefined) {
      const reached = new Set<Matcher>([this]);
      for (const matcher of reached) for (const part of matcher.parts()) reached.add(part);
      this.#pure = ![...reached].some((matcher) => matcher.callsOut());
    }
    return this.#pure;
  }

  /** @internal */
  value(tape: Tape, node: number): unknown {
    return tape.text(node);
  }

  /** @internal */
  delegate(_tape: Tape, _node: number): Capture | undefined {
    return undefined;
  }

  /** @internal */
  members(_tape: Tape, _node: number): Map<string, Capture> | undefined {
    return undefined;
  }

  /** @internal */
  fill(
    _match: Record<string, unknown>,
    _tape: Tape,
    _node: number,
    _values?: Record<string, unknown>,
  ): void {}

  /** @internal What would have matched, for messages. */
  expectation(): string {
    return this.$id;
  }

  /** @internal */
  explain(
    { start, end }: Attempt,
    text: string,
    children: MatchExplanationTreeNode[],
  ): MatchExplanationTreeNode {
    if (end !== NO_MATCH) return successNode(this.nodeName, start, text.slice(start, end), children);
    return children.length === 0
      ? expectationNode(this.nodeName, start, this.expectation(), text)
      : failureNode(this.nodeName, start, "Nothing inside it matched", children);
  }
}
