import type { RuleReason, RuleResult } from "../../protocol/goals/plan.js";
import type { Goal } from "../goals/goal.js";
import { callerLocation, type SourceLocation } from "../source-location.js";
import type { CommitSource } from "../triggers/commit-source.js";
import type { PushListenerInvocation } from "../triggers/invocation.js";
import { typeOfTrigger, type TriggerType } from "../triggers/trigger.js";
import type { NeverMatch, PushMapping } from "./push-mapping.js";

export type Mapped<V> = V | undefined | NeverMatch;

/** A mapping that shows its parts, so that a plan can explain it, even where it was not evaluated. */
export abstract class Mapping<V> implements PushMapping<V> {
  abstract readonly kind: RuleResult["kind"];
  abstract readonly name: string;
  readonly source: SourceLocation | undefined;
  readonly tests: readonly Mapping<boolean>[] = [];
  readonly rules: readonly Mapping<V>[] = [];

  constructor(source = callerLocation()) {
    this.source = source;
  }

  /** The triggers that it can let in, besides pushes to branches. */
  get admits(): readonly TriggerType[] {
    return [...this.tests, ...this.rules].flatMap((part) => part.admits);
  }

  /** The goals that it can set by itself, or undefined if only running it tells. */
  get knownGoals(): readonly Goal[] | undefined {
    return [];
  }

  abstract compute(step: Step<V>): Promise<Mapped<V>>;

  valueForPush(invocation: PushListenerInvocation): Promise<Mapped<V>> {
    const caller = (invocation as Traced)[callingStep];
    const step = caller ? caller.add(this) : new Step(this, evaluationOf(invocation));
    return step.evaluate(caller?.admitted);
  }

  mapping(invocation: PushListenerInvocation): Promise<Mapped<V>> {
    return this.valueForPush(invocation);
  }
}

/** What all the steps of one evaluation share. */
export interface Evaluation {
  invocation: PushListenerInvocation;
  /** Absent when a user's unit test made the invocation. */
  commit?: CommitSource;
  /** The commit on which a goal last passed. */
  lastPass?: (uniqueName: string) => Promise<string | undefined>;
  /** Aborts when nobody waits for the result any more. */
  signal?: AbortSignal;
  /** The latest step of each mapping that has been evaluated. */
  finished: Map<Mapping<unknown>, Step<unknown>>;
}

export const evaluationOf = (
  invocation: PushListenerInvocation,
  parts: Pick<Evaluation, "commit" | "lastPass" | "signal"> = {},
): Evaluation => ({ invocation, ...parts, finished: new Map() });

const callingStep = Symbol("calling step");

type Traced = PushListenerInvocation & { [callingStep]?: Step<unknown> };

/** One mapping in one evaluation, and what came of it. */
export class Step<V> {
  readonly tests: Step<boolean>[];
  readonly rules: Step<V>[];
  result: RuleResult["result"] = "skipped";
  reason: RuleReason | undefined;
  detail: string | undefined;
  value: Mapped<V>;
  /** Whether rules may fire here: always for a branch or a task, else only under a test for this kind of trigger. */
  admitted = false;
  /** Whether this is such a test, or passed because of one. */
  admitting = false;

  constructor(
    readonly mapping: Mapping<V>,
    readonly evaluation: Evaluation,
  ) {
    this.tests = mapping.tests.map((test) => new Step(test, evaluation));
    this.rules = mapping.rules.map((rule) => new Step(rule, evaluation));
  }

  /** For a user's function. Any mapping that it passes this to shows up below this step. */
  get invocation(): PushListenerInvocation {
    return { ...this.evaluation.invocation, [callingStep]: this } as Traced;
  }

  async evaluate(admitted = false): Promise<Mapped<V>> {
    const { mapping, evaluation } = this;
    evaluation.signal?.throwIfAborted();
    const trigger = typeOfTrigger(evaluation.invocation);
    this.admitted = admitted || trigger === "push" || trigger === "task";
    if (mapping.kind !== "test" && !this.admitted && !mapping.admits.includes(trigger)) {
      return this.skip("other-trigger", otherTrigger(trigger));
    }
    // It stays so if the mapping throws or hangs, which marks the way to the culprit.
    this.result = "error";
    this.value = await mapping.compute(this);
    if (this.result === "error") this.result = this.value ? "matched" : "unmatched";
    evaluation.finished.set(mapping, this);
    return this.value;
  }

  /** Evaluates the tests in order, up to the first that gives `decisive`, and says whether one did. */
  async anyTestIs(decisive: boolean): Promise<boolean> {
    for (const [index, test] of this.tests.entries()) {
      if (Boolean(await test.evaluate()) !== decisive) continue;
      for (const later of this.tests.slice(index + 1)) later.skip("earlier-test");
      return true;
    }
    return false;
  }

  /** Whether all tests pass. If one of them is for this kind of trigger, rules may then fire. */
  async passesTests(): Promise<boolean> {
    if (await this.anyTestIs(false)) return false;
    this.admitted ||= this.tests.some((test) => test.admitting);
    return true;
  }

  /** Runs a user's function, again if it read files synchronously before the commit was fetched. */
  async callUser<T>(action: (invocation: PushListenerInvocation) => T | PromiseLike<T>): Promise<T> {
    const call = async (): Promise<T> => action(this.invocation);
    return this.evaluation.commit?.retryOnceFetched(call) ?? call();
  }

  add<Added>(mapping: Mapping<Added>): Step<Added> {
    const step = new Step(mapping, this.evaluation);
    ((mapping.kind === "test" ? this.tests : this.rules) as Step<unknown>[]).push(step);
    return step;
  }

  skip(reason: RuleReason, detail?: string): undefined {
    this.result = "skipped";
    this.reason = reason;
    this.detail = detail;
    for (const rule of this.rules) rule.skip(reason, detail);
    return undefined;
  }
}

export function otherTrigger(trigger: TriggerType): string {
  return trigger === "tag"
    ? "A rule fires for a tag only when an isTag test in it passes."
    : "A rule fires for a pull request only when an isPullRequest test in it passes.";
}
