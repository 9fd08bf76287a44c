import { SdmError } from "../../support/errors.js";
import { describeValue } from "../describe-value.js";
import { Goals, Locking, asGoals, mergeGoals } from "../goals/goals.js";
import { callerLocation } from "../source-location.js";
import type { PushListenerInvocation } from "../triggers/invocation.js";
import { Mapping, type Mapped, type Step } from "./mapping.js";
import { isPushMapping, type AnyPushMapping, type GoalSetter, type PushMapping } from "./push-mapping.js";
import { Rule, RuleBuilder, nameOfTests, type RuleParts } from "./push-rule.js";

/** Takes one of our rules as it is, and wraps a user's own mapping. */
export function ruleOf<V>(rule: AnyPushMapping<V>): Mapping<V> {
  if (rule instanceof Mapping && rule.kind !== "test") return rule as Mapping<V>;
  if (rule instanceof RuleBuilder) {
    throw new SdmError("config", "A rule sets no goals. End it with .setGoals(...).");
  }
  if (!isPushMapping(rule) || rule instanceof Mapping) {
    throw new SdmError(
      "config",
      `Expected a rule, such as whenPushSatisfies(...).setGoals(...), but got ${describeValue(rule)}.`,
    );
  }
  return new Rule<V>(
    { name: rule.name || "unnamed rule", tests: [], source: callerLocation() },
    {
      knownGoals: () => undefined,
      valueFor: (step) =>
        step.callUser((push) => ("valueForPush" in rule ? rule.valueForPush(push) : rule.mapping(push))),
    },
  );
}

abstract class Group<V> extends Mapping<V> {
  readonly kind = "group";
  readonly name: string;
  override readonly tests: readonly Mapping<boolean>[];
  override readonly rules: readonly Mapping<V>[];

  constructor({ name, tests, source }: RuleParts, rules: readonly AnyPushMapping<V>[]) {
    super(source);
    this.name = name ?? nameOfTests(tests);
    this.tests = tests;
    this.rules = rules.map(ruleOf);
  }
}

/** If its tests pass, gives the value of the first rule that has one. */
export class FirstMatch<V> extends Group<V> {
  async compute(step: Step<V>): Promise<Mapped<V>> {
    if (!(await step.passesTests())) {
      for (const rule of step.rules) rule.skip("earlier-test", `A test of "${this.name}" did not pass.`);
      return undefined;
    }
    for (const [index, rule] of step.rules.entries()) {
      const value = await rule.evaluate(step.admitted);
      if (!value && value !== null) continue;
      const detail = `"${rule.mapping.name}" ${value === null ? "ended the list" : "matched first"}.`;
      for (const later of step.rules.slice(index + 1)) later.skip("earlier-match", detail);
      return value ?? undefined;
    }
    return undefined;
  }
}

/** Merges the goals of every rule that matches, up to the first that locks them. */
export class Additive extends Group<Goals> {
  async compute(step: Step<Goals>): Promise<Mapped<Goals>> {
    const contributions: Goals[] = [];
    for (const [index, rule] of step.rules.entries()) {
      const value = await rule.evaluate(step.admitted);
      if (!value) continue;
      const goals = goalsGivenBy(rule, value);
      contributions.push(goals);
      if (!goals.goals.includes(Locking)) continue;
      const detail = `"${rule.mapping.name}" locked the goals.`;
      for (const later of step.rules.slice(index + 1)) later.skip("locked", detail);
      break;
    }
    return mergeGoals(contributions);
  }
}

/** A mapping that is not type-checked may give a goal, a list of them, or something else. */
function goalsGivenBy(rule: Step<Goals>, value: Goals): Goals {
  try {
    return (rule.value = asGoals(rule.mapping.name, value));
  } catch (error) {
    rule.result = "error";
    throw error;
  }
}

/** A first-match list: its rules run in order, and the first value wins. */
export class PushRules<V = Goals> implements PushMapping<V> {
  declare readonly name: string;
  declare readonly valueForPush: (invocation: PushListenerInvocation) => Promise<V | undefined | null>;

  constructor(name: string, rules: readonly AnyPushMapping<V>[] = []) {
    // This keeps the machinery of `Mapping` out of the public type.
    return new FirstMatch({ name, tests: [], source: callerLocation() }, rules);
  }
}

/** An additive list: the goals of all its rules that match become one set. */
export function goalContributors(...rules: AnyPushMapping<Goals>[]): GoalSetter {
  return new Additive({ name: "all that match", tests: [], source: callerLocation() }, rules);
}
