import { SdmError } from "../../support/errors.js";
import { Goal } from "../goals/goal.js";
import { Goals, asGoals, type GoalComponent } from "../goals/goals.js";
import { testsOf, type PushTerm } from "../push-tests/push-test.js";
import { callerLocation, type SourceLocation } from "../source-location.js";
import type { PushListenerInvocation } from "../triggers/invocation.js";
import { typeOfTrigger } from "../triggers/trigger.js";
import { Mapping, otherTrigger, type Mapped, type Step } from "./mapping.js";
import type { NeverMatch, PushMapping } from "./push-mapping.js";

export type GoalsValue = GoalComponent | readonly GoalComponent[];

export type GoalsFunction = (
  invocation: PushListenerInvocation,
) => GoalsValue | undefined | NeverMatch | Promise<GoalsValue | undefined | NeverMatch>;

/** A rule that has its value. */
export interface PushRule<V = Goals> extends PushMapping<V> {
  itMeans(name: string): PushRule<V>;
}

/** A rule that still needs its value. Each method returns a new object. */
export interface PushRuleBuilder {
  /** Names the rule in plans. */
  itMeans(name: string): PushRuleBuilder;
  /** Goals in a list run side by side. */
  setGoals(goals: GoalsValue | NeverMatch): PushRule;
  setGoalsWhen(choose: GoalsFunction): PushRule;
  /** For a mapping to something other than goals. */
  set<V>(value: V | NeverMatch): PushRule<V>;
}

export interface RuleParts {
  name?: string;
  tests: readonly Mapping<boolean>[];
  source: SourceLocation | undefined;
}

export interface Outcome<V> {
  knownGoals(): readonly Goal[] | undefined;
  valueFor(step: Step<V>): Mapped<V> | Promise<Mapped<V>>;
}

export const nameOfTests = (tests: readonly Mapping<boolean>[]): string =>
  tests.map(({ name }) => name).join(" and ") || "any push";

/** Gives a value when all its tests pass. */
export class Rule<V> extends Mapping<V> implements PushRule<V> {
  readonly kind = "rule";
  readonly name: string;
  override readonly tests: readonly Mapping<boolean>[];
  readonly #outcome: Outcome<V>;

  constructor({ name, tests, source }: RuleParts, outcome: Outcome<V>) {
    super(source);
    this.name = name ?? nameOfTests(tests);
    this.tests = tests;
    this.#outcome = outcome;
  }

  override get knownGoals(): readonly Goal[] | undefined {
    return this.#outcome.knownGoals();
  }

  itMeans(name: string): PushRule<V> {
    return new Rule({ name, tests: this.tests, source: this.source }, this.#outcome);
  }

  async compute(step: Step<V>): Promise<Mapped<V>> {
    if (!(await step.passesTests())) return undefined;
    if (step.admitted) {
      const value = await this.#outcome.valueFor(step);
      if (value !== undefined) step.result = "matched";
      return value;
    }
    step.reason = "other-trigger";
    step.detail = otherTrigger(typeOfTrigger(step.evaluation.invocation));
    return undefined;
  }
}

export const fixedValue = <V>(value: V | NeverMatch): Outcome<V> => ({
  knownGoals: () =>
    [value]
      .flat()
      .flatMap((part) => (part instanceof Goal || part instanceof Goals ? asGoals("", part).goals : [])),
  valueFor: () => value,
});

export class RuleBuilder implements PushRuleBuilder {
  readonly #parts: RuleParts;

  constructor(parts: RuleParts) {
    this.#parts = parts;
  }

  itMeans(name: string): PushRuleBuilder {
    return new RuleBuilder({ ...this.#parts, name });
  }

  set<V>(value: V | NeverMatch): PushRule<V> {
    return new Rule(this.#parts, fixedValue(value));
  }

  setGoals(goals: GoalsValue | NeverMatch, ...surplus: unknown[]): PushRule {
    if (surplus.length > 0)
      throw new SdmError("config", "setGoals takes one argument. Put the goals in a list.");
    if (goals === null) return this.set<Goals>(null);
    // Checked now, while the stack still shows the line, but read later, as a set may yet grow.
    asGoals("", goals);
    return new Rule<Goals>(this.#parts, {
      knownGoals: () => asGoals("", goals).goals,
      valueFor: (step) => asGoals(step.mapping.name, goals),
    });
  }

  setGoalsWhen(choose: GoalsFunction): PushRule {
    return new Rule<Goals>(this.#parts, {
      knownGoals: () => undefined,
      valueFor: async (step) => {
        const chosen = await step.callUser(choose);
        return chosen && asGoals(step.mapping.name, chosen);
      },
    });
  }
}

/** Starts a rule that fires when every term passes. Terms are tried in order, up to the first that fails. */
export function whenPushSatisfies(term: PushTerm, ...more: PushTerm[]): PushRuleBuilder {
  return new RuleBuilder({ tests: testsOf([term, ...more]), source: callerLocation() });
}

const anyPush = (): PushRuleBuilder => new RuleBuilder({ tests: [], source: callerLocation() });

/** Starts a rule that fires for every push to a branch. Early Atomist configs use it without calling it. */
export const onAnyPush: (() => PushRuleBuilder) & PushRuleBuilder = Object.assign(anyPush, {
  itMeans: (name) => anyPush().itMeans(name),
  setGoals: (...goals) => anyPush().setGoals(...goals),
  setGoalsWhen: (choose) => anyPush().setGoalsWhen(choose),
  set: (value) => anyPush().set(value),
} satisfies PushRuleBuilder);
