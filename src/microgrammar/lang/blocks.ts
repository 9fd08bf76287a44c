import { charSetWhere, type CharSet } from "../engine/char-set.js";
import { Matcher } from "../engine/matcher.js";
import { NO_MATCH, type Attempt, type Run } from "../engine/run.js";
import { Source } from "../engine/source.js";
import type { Capture, Tape } from "../engine/tape.js";
import { Concat, toMatcher } from "../matchers/concat.js";
import { expectationNode, failureNode } from "../results/trees.js";
import type { MatchExplanationTreeNode } from "../results/types.js";
import type { FieldOf, Term, ValueOf } from "../types.js";
import { LONGEST_CHARACTER, NOT_CODE } from "./c-family.js";

const notCode = new RegExp(NOT_CODE, "y");

/** Shorter blocks are cheaper to walk again than to remember. */
const LONG_BLOCK = 256;

function skipNotCode(source: Source, offset: number): number {
  source.has(offset + LONGEST_CHARACTER);
  for (;;) {
    notCode.lastIndex = offset;
    if (!notCode.test(source.text)) return offset + 1;
    const end = notCode.lastIndex;
    if (end < source.text.length || !source.more()) return end;
  }
}

/** The text from just inside a bracket to the one that closes it, or to the end of the input. */
class BlockBody extends Matcher<string> {
  private readonly notable: CharSet;
  /** The ends of the long blocks seen inside others, so that a search does not walk them again. */
  private readonly ends = new WeakMap<Source, Map<number, number>>();

  constructor(
    private readonly open: string,
    private readonly close: string,
  ) {
    super("CBlock", "CBlock");
    this.notable = charSetWhere((char) => `${open}${close}"'/`.includes(char));
  }

  override scan({ source }: Run, start: number): number {
    const known = this.ends.get(source)?.get(start);
    if (known !== undefined) return known;
    const opened: number[] = [];
    let offset = source.indexOfAny(this.notable, start);
    while (offset >= 0) {
      const char = source.text[offset];
      let next = offset + 1;
      if (char === this.open) opened.push(next);
      else if (char !== this.close) next = skipNotCode(source, offset);
      else if (opened.length === 0) return offset;
      else this.remember(source, opened.pop()!, offset);
      offset = source.indexOfAny(this.notable, next);
    }
    for (const inside of opened) this.remember(source, inside, source.end());
    return source.end();
  }

  private remember(source: Source, inside: number, end: number): void {
    if (end - inside < LONG_BLOCK) return;
    if (!this.ends.has(source)) this.ends.set(source, new Map());
    this.ends.get(source)!.set(source.skipSpace(inside), end);
  }
}

/** A block's inside, which `inner` must cover but cannot see past. */
class BlockContent extends Matcher {
  constructor(
    private readonly body: BlockBody,
    private readonly inner: Matcher,
  ) {
    super(inner.$id, "CBlock");
  }

  override scan(run: Run, start: number): number {
    const whole = run.source;
    const close = this.body.scan(run, start);
    run.source = new Source(whole.text.slice(0, close));
    const end = run.match(this.inner, start);
    run.source = whole;
    return end !== NO_MATCH && whole.skipSpace(end) === close ? end : NO_MATCH;
  }

  override parts(): readonly Matcher[] {
    return [this.inner];
  }

  override value(tape: Tape, node: number): unknown {
    return this.inner.value(tape, tape.firstChild(node));
  }

  override delegate(tape: Tape, node: number): Capture {
    return { reader: this.inner, tape, node: tape.firstChild(node) };
  }

  override explain(
    attempt: Attempt,
    text: string,
    children: MatchExplanationTreeNode[],
  ): MatchExplanationTreeNode {
    const { end } = attempt.children[0]!;
    if (attempt.end !== NO_MATCH || end === NO_MATCH) return children[0]!;
    const leftover = expectationNode("EndOfBlock", end, "the end of the block", text);
    return failureNode(this.nodeName, attempt.start, "The block holds more", [...children, leftover]);
  }
}

export type Block<V = string, F = V> = Concat<{ block: V }, { block: F }>;

function bracketed<V, F>(open: string, close: string, inner?: Matcher): Block<V, F> {
  const body = new BlockBody(open, close);
  const block = inner ? new BlockContent(body, inner) : body;
  return new Concat({ $id: `${open}...${close}`, _lp: open, block, _rp: close });
}

/** Balanced braces. Those in strings, character literals and comments do not count. */
export const JavaBlock: Block = bracketed("{", "}");

/** Balanced braces whose whole inside matches `term`. */
export function blockContaining<const X extends Term>(term: X): Block<ValueOf<X>, FieldOf<X>> {
  return bracketed("{", "}", toMatcher(term, "The term of blockContaining()"));
}

/** Balanced parentheses. If `term` is given, it must match their whole inside. */
export function parenthesizedExpression<const X extends Term = string>(
  // The default leaves this function no parameters, so that using it uncalled as a step is an error.
  term: X | undefined = undefined,
): Block<ValueOf<X>, FieldOf<X>> {
  const inner = term === undefined ? undefined : toMatcher(term, "The term of parenthesizedExpression()");
  return bracketed("(", ")", inner);
}

export const JavaParenthesizedExpression: Block = parenthesizedExpression();
