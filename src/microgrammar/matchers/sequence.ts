import { Matcher, type Traits } from "../engine/matcher.js";
import { ANY_OPENING, eitherOpening, EMPTY_OPENING, type Opening } from "../engine/opening.js";
import type { Pattern } from "../engine/pattern.js";
import { NO_MATCH, type Attempt, type Run } from "../engine/run.js";
import { nests, resolve, type Capture, type Tape } from "../engine/tape.js";
import { MicrogrammarError } from "../errors.js";
import { SequenceMatch } from "../results/match.js";
import { failureNode, successNode, whitespaceNodes } from "../results/trees.js";
import type { Match, MatchExplanationTreeNode } from "../results/types.js";
import type { StepFunction } from "../types.js";
import { TakeUntil } from "./break.js";
import { Literal, literalEnd } from "./literal.js";
import { AbstractRegex, Regex } from "./regex.js";

/** What to skip before a step: all whitespace, only that on the same line, or none. */
export type Spacing = "all" | "line" | "none";

export type Step =
  | { readonly name: string; readonly matcher: Matcher; readonly spacing: Spacing }
  | { readonly name: string; readonly compute: StepFunction };

type Values = Record<string, unknown>;

/** A step as the loops below want it: one shape, with every question answered beforehand. */
interface CompiledStep {
  readonly name: string;
  readonly matcher: Matcher | undefined;
  readonly compute: StepFunction | undefined;
  readonly spacing: Spacing;
  /** Its value will be read, so it needs a node on the tape. */
  readonly recorded: boolean;
  /** Literals and patterns are most steps, and are matched without a virtual call. */
  readonly literal: string | undefined;
  readonly pattern: Pattern | undefined;
  /** Its value is the text that it matched. */
  readonly isText: boolean;
  /** Its property may be a nested match. */
  readonly mayNest: boolean;
}

/** What a sequence with functions has bound so far. */
interface Bindings {
  readonly values: Values;
  /** What the matchers gave, to tell which values a function replaced. */
  readonly matched: Values;
  /** The steps before this one are in `values`. */
  step: number;
  child: number;
}

function isHidden(name: string): boolean {
  return name.startsWith("_");
}

function compile(step: Step, hasFunctions: boolean): CompiledStep {
  const { name } = step;
  const { matcher, spacing = "none", compute }: Partial<CompiledStep> = step;
  const recorded = matcher !== undefined && (hasFunctions || !isHidden(name));
  const literal = matcher instanceof Literal ? matcher.literal : undefined;
  const pattern = matcher instanceof AbstractRegex ? matcher.pattern : undefined;
  const isText = matcher?.constructor === Regex || matcher instanceof TakeUntil;
  const mayNest = ![Literal, AbstractRegex, TakeUntil].some((kind) => matcher instanceof kind);
  return { name, matcher, compute, spacing, recorded, literal, pattern, isText, mayNest };
}

/** Steps that match one after another. A step that has matched is never retried. */
export class Sequence<T = unknown, F = T> extends Matcher<T, Match<T, F>> {
  /** @internal */
  override readonly isSequence = true;
  private compiled: CompiledStep[] | undefined;
  private recorded: CompiledStep[] = [];
  private hasFunctions = false;

  /** @internal */
  constructor(id: string, steps?: readonly Step[]) {
    super(id, "Concat");
    if (steps) this.define(steps);
  }

  /** @internal */
  protected define(steps: readonly Step[]): void {
    this.hasFunctions = steps.some((step) => "compute" in step);
    this.compiled = steps.map((step) => compile(step, this.hasFunctions));
    this.recorded = this.compiled.filter((step) => step.recorded);
  }

  private get steps(): CompiledStep[] {
    if (this.compiled !== undefined) return this.compiled;
    throw new MicrogrammarError("bad-grammar", `${this.$id} is $lazy: call its _init() before matching.`);
  }

  /** @internal */
  override scan(run: Run, start: number, node: number): number {
    const { source, tape } = run;
    const steps = this.steps;
    let offset = start;
    let bindings: Bindings | undefined;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index]!;
      if (step.matcher === undefined) {
        bindings = this.bindUpTo(index, tape, node, bindings);
        if (!this.call(step, bindings.values, run)) return NO_MATCH;
        continue;
      }
      if (step.spacing === "all") offset = source.skipSpace(offset);
      else if (step.spacing === "line") offset = source.skipBlanks(offset);

      const { literal, pattern } = step;
      if ((literal !== undefined || pattern !== undefined) && run.attempt === undefined) {
        const end =
          literal === undefined ? pattern!.end(source, offset) : literalEnd(source, literal, offset);
        if (end === NO_MATCH) return NO_MATCH;
        if (step.recorded) tape.leaf(offset, end);
        offset = end;
        continue;
      }
      const child = tape.top;
      offset = run.match(step.matcher, offset);
      if (offset === NO_MATCH) return NO_MATCH;
      if (!step.recorded) tape.top = child;
    }
    if (bindings !== undefined) tape.attach(node, this.bindUpTo(steps.length, tape, node, bindings));
    return offset;
  }

  private bindUpTo(end: number, tape: Tape, node: number, earlier: Bindings | undefined): Bindings {
    const bindings = earlier ?? { values: {}, matched: {}, step: 0, child: tape.firstChild(node) };
    for (; bindings.step < end; bindings.step++) {
      const { name, matcher } = this.steps[bindings.step]!;
      if (matcher === undefined) continue;
      bindings.values[name] = bindings.matched[name] = matcher.value(tape, bindings.child);
      bindings.child = tape.next(bindings.child);
    }
    return bindings;
  }

  /** False if the function is a veto and rejects the match. */
  private call({ name, compute }: CompiledStep, values: Values, run: Run): boolean {
    const result = compute!(values, run.matchContext, run.parseContext);
    if (result === false && isHidden(name)) {
      run.note(name);
      return false;
    }
    if (result !== undefined) values[name] = result;
    return true;
  }

  /** @internal */
  override parts(): readonly Matcher[] {
    return this.steps.flatMap((step) => step.matcher ?? []);
  }

  /** @internal */
  override callsOut(): boolean {
    return this.hasFunctions;
  }

  /** @internal */
  override skipsLeadingSpace(): boolean {
    return this.steps[0]?.spacing === "all";
  }

  /** @internal */
  override sameOutcomeUntil(run: Run, offset: number): number {
    const first = this.steps[0];
    if (first?.matcher === undefined || first.spacing === "line") return offset + 1;
    return first.matcher.sameOutcomeUntil(
      run,
      first.spacing === "all" ? run.source.skipSpace(offset) : offset,
    );
  }

  /** @internal */
  protected override analyse(): Traits {
    const traits = this.parts().map((part) => part.traits);
    return {
      opening: this.opening(),
      prefix: traits[0]?.prefix,
      needs: traits.findLast((t) => t.needs)?.needs,
    };
  }

  private opening(): Opening {
    let opening: Opening | undefined;
    for (const { matcher, spacing } of this.steps) {
      if (matcher === undefined) return ANY_OPENING;
      const next = matcher.traits.opening;
      const either = opening ? eitherOpening(opening, next) : next;
      opening = { ...either, spaced: either.spaced || spacing !== "none", optional: next.optional };
      if (!opening.optional) break;
    }
    return opening ?? EMPTY_OPENING;
  }

  /** @internal */
  override value(tape: Tape, node: number): Values {
    const values: Values = {};
    if (this.hasFunctions) {
      const all = (tape.attachment(node) as Bindings).values;
      for (const name in all) if (!isHidden(name)) values[name] = all[name];
      return values;
    }
    let child = tape.firstChild(node);
    for (const step of this.recorded) {
      values[step.name] = plainValue(step, tape, child);
      child = tape.next(child);
    }
    return values;
  }

  /** @internal */
  override fill(match: Values, tape: Tape, node: number, given?: Values): void {
    if (this.hasFunctions || given !== undefined) return this.fillComputed(match, tape, node, given);
    let child = tape.firstChild(node);
    for (const step of this.recorded) {
      const nested = step.mayNest ? nestedMatch({ reader: step.matcher!, tape, node: child }) : undefined;
      match[step.name] = nested ?? plainValue(step, tape, child);
      child = tape.next(child);
    }
  }

  private fillComputed(match: Values, tape: Tape, node: number, given?: Values): void {
    const values = given ?? this.value(tape, node);
    Object.assign(match, values);
    if (!this.recorded.some((step) => step.mayNest)) return;
    const matched = this.hasFunctions ? (tape.attachment(node) as Bindings).matched : values;
    for (const [name, member] of this.members(tape, node)) {
      const value = values[name];
      if (typeof value !== "object" || value === null || value !== matched[name]) continue;
      match[name] = nestedMatch(member, value as Values) ?? value;
    }
  }

  /** @internal */
  override members(tape: Tape, node: number): Map<string, Capture> {
    const members = new Map<string, Capture>();
    let child = tape.firstChild(node);
    for (const { name, matcher } of this.recorded) {
      if (!isHidden(name)) members.set(name, { reader: matcher!, tape, node: child });
      child = tape.next(child);
    }
    return members;
  }

  /** @internal */
  override expectation(): string {
    return this.parts()[0]?.expectation() ?? this.$id;
  }

  /** @internal */
  override explain(
    attempt: Attempt,
    text: string,
    inner: MatchExplanationTreeNode[],
  ): MatchExplanationTreeNode {
    const names = this.steps.filter((step) => step.matcher).map((step) => step.name);
    const children: MatchExplanationTreeNode[] = [];
    let offset = attempt.start;
    let reason: string | undefined;
    attempt.children.forEach(({ start, end }, index) => {
      const [name, node] = [names[index]!, inner[index]!];
      children.push(...whitespaceNodes(text, offset, start));
      offset = Math.max(start, end);
      if (end !== NO_MATCH) children.push(successNode(name, start, text.slice(start, end), [node]));
      else {
        reason = `Failed at step '${name}'`;
        children.push(
          node.expected && !isHidden(name) ? { ...node, expected: `${node.expected} for "${name}"` } : node,
        );
      }
    });
    if (typeof attempt.note === "string") {
      reason = `Match vetoed by ${attempt.note}`;
      children.push({
        ...failureNode(attempt.note, offset, reason),
        expected: `the approval of ${attempt.note}`,
      });
    }
    const $value = text.slice(attempt.start, offset);
    return reason === undefined
      ? successNode(this.nodeName, attempt.start, $value, children)
      : { ...failureNode(this.nodeName, attempt.start, reason, children), $value };
  }
}

function plainValue(step: CompiledStep, tape: Tape, node: number): unknown {
  return step.isText ? tape.text(node) : step.matcher!.value(tape, node);
}

function nestedMatch(capture: Capture, values?: Values): SequenceMatch | undefined {
  const target = resolve(capture);
  if (!nests(target)) return undefined;
  return new SequenceMatch(target.reader, target.tape, target.node, capture.tape.text(capture.node), values);
}
