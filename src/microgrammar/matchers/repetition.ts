import { Matcher, type Traits } from "../engine/matcher.js";
import { eitherOpening, EMPTY_OPENING } from "../engine/opening.js";
import { NO_MATCH, type Attempt, type Run } from "../engine/run.js";
import type { Capture, Tape } from "../engine/tape.js";
import { MicrogrammarError } from "../errors.js";
import { describePosition, positionsIn } from "../position.js";
import { failureNode, successNode, whitespaceNodes } from "../results/trees.js";
import type { MatchExplanationTreeNode } from "../results/types.js";
import type { Term, ValueOf } from "../types.js";
import { toMatcher } from "./concat.js";
import { isLiteral, literalEnd } from "./literal.js";

/** As many items as there are, and at least `min`. Consumes a trailing separator and trailing whitespace. */
export class Repetition<const X extends Term = Term> extends Matcher<ValueOf<X>[]> {
  private readonly item: Matcher;
  private readonly separator: Matcher | undefined;
  /** A literal separator is matched without a virtual call. */
  private readonly separatorText: string | undefined;
  private skipsSpace = true;

  constructor(
    term: X,
    readonly min: number,
    separator?: Term,
  ) {
    const item = toMatcher(term, "The item of a repetition");
    super(`Rep[${item.$id}]`, "Rep");
    if (!Number.isInteger(min) || min < 0) {
      throw new MicrogrammarError(
        "bad-grammar",
        `The minimum of ${this.$id} must be a whole number, not ${min}.`,
      );
    }
    this.item = item;
    this.separator =
      separator === undefined ? undefined : toMatcher(separator, `The separator of ${this.$id}`);
    this.separatorText = isLiteral(this.separator) ? this.separator.literal : undefined;
  }

  /** With `false`, whitespace around items and separators is no longer skipped. */
  consumeWhiteSpace(consume: boolean): this {
    this.skipsSpace = consume;
    return this;
  }

  /** @internal */
  override scan(run: Run, start: number, node: number): number {
    const { item, separator, separatorText, skipsSpace } = this;
    const { source, tape } = run;
    let offset = start;
    let count = 0;
    for (;;) {
      if (skipsSpace) offset = source.skipSpace(offset);
      const top = tape.top;
      const itemEnd = run.match(item, offset);
      if (itemEnd === NO_MATCH) break;
      if (itemEnd === offset) {
        if (source.has(offset) || (count > 0 && !this.itemTakesAnyText()))
          throw this.emptyItem(source.text, offset);
        run.forget(top);
        break;
      }
      count++;
      offset = itemEnd;
      if (separator === undefined) continue;

      if (skipsSpace) offset = source.skipSpace(offset);
      const afterItem = tape.top;
      const separatorEnd =
        separatorText !== undefined && run.attempt === undefined
          ? literalEnd(source, separatorText, offset)
          : run.match(separator, offset);
      if (separatorEnd === NO_MATCH) break;
      tape.top = afterItem;
      offset = separatorEnd;
    }
    tape.setChoice(node, count);
    return count >= this.min ? offset : NO_MATCH;
  }

  /** @internal */
  override parts(): readonly Matcher[] {
    return this.separator ? [this.item, this.separator] : [this.item];
  }

  /** @internal */
  override skipsLeadingSpace(): boolean {
    return this.skipsSpace;
  }

  /** @internal */
  override sameOutcomeUntil(run: Run, offset: number): number {
    if (this.min === 0) return offset + 1;
    return this.item.sameOutcomeUntil(run, this.skipsSpace ? run.source.skipSpace(offset) : offset);
  }

  /** @internal */
  protected override analyse(): Traits {
    const { traits } = this.item;
    const opening = { ...traits.opening, spaced: true };
    return this.min === 0 ? { opening: eitherOpening(opening, EMPTY_OPENING) } : { ...traits, opening };
  }

  /** @internal */
  override value(tape: Tape, node: number): unknown[] {
    const items = new Array<unknown>(tape.choice(node));
    for (let i = 0, child = tape.firstChild(node); i < items.length; i++, child = tape.next(child)) {
      items[i] = this.item.value(tape, child);
    }
    return items;
  }

  /** @internal */
  override members(tape: Tape, node: number): Map<string, Capture> {
    const members = new Map<string, Capture>();
    for (let child = tape.firstChild(node); child < tape.next(node); child = tape.next(child)) {
      members.set(String(members.size), { reader: this.item, tape, node: child });
    }
    return members;
  }

  /** @internal */
  override expectation(): string {
    return this.item.expectation();
  }

  /** @internal */
  override explain(
    attempt: Attempt,
    text: string,
    inner: MatchExplanationTreeNode[],
  ): MatchExplanationTreeNode {
    const children: MatchExplanationTreeNode[] = [];
    let offset = attempt.start;
    attempt.children.forEach(({ start, end }, index) => {
      const name = this.separator && index % 2 === 1 ? "Separator" : "Repetition";
      children.push(
        ...whitespaceNodes(text, offset, start),
        end === NO_MATCH
          ? failureNode(name, start, "The repetition ends here", [inner[index]!])
          : successNode(name, start, text.slice(start, end), [inner[index]!]),
      );
      offset = Math.max(start, end);
    });
    const $value = text.slice(attempt.start, offset);
    return attempt.end === NO_MATCH
      ? { ...failureNode(this.nodeName, attempt.start, `Needs at least ${this.min}`, children), $value }
      : successNode(this.nodeName, attempt.start, $value, children);
  }

  /** Such an item, like `RestOfLine`, is empty at the end of the input through no fault of the grammar. */
  private itemTakesAnyText(): boolean {
    return this.item.traits.opening.chars.every(Boolean);
  }

  private emptyItem(text: string, offset: number): MicrogrammarError {
    return new MicrogrammarError(
      "bad-grammar",
      `The repeated term ${this.item.$id} matched the empty string at ${describePosition(positionsIn(text)(offset))}, ` +
        "so it would repeat for ever. Make it match at least one character.",
    );
  }
}

export class Rep<const X extends Term = Term> extends Repetition<X> {
  constructor(term: X) {
    super(term, 0);
  }
}

export class Rep1<const X extends Term = Term> extends Repetition<X> {
  constructor(term: X) {
    super(term, 1);
  }
}

export class RepSep<const X extends Term = Term> extends Repetition<X> {
  constructor(term: X, separator: Term) {
    super(term, 0, toMatcher(separator, "The separator of RepSep"));
  }
}

export class Rep1Sep<const X extends Term = Term> extends Repetition<X> {
  constructor(term: X, separator: Term) {
    super(term, 1, toMatcher(separator, "The separator of Rep1Sep"));
  }
}

export function zeroOrMore<const X extends Term>(term: X): Repetition<X> {
  return new Rep(term);
}

export function atLeastOne<const X extends Term>(term: X): Repetition<X> {
  return new Rep1(term);
}
