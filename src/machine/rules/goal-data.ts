import { SdmError } from "../../support/errors.js";
import { describeValue } from "../describe-value.js";
import { Goal } from "../goals/goal.js";
import { Goals, Locking, asGoals, type GoalComponent } from "../goals/goals.js";
import { listOf, type OneOrMany } from "../one-or-many.js";
import { testsOf, type PushTerm } from "../push-tests/push-test.js";
import type { SourceLocation } from "../source-location.js";
import type { Evaluation, Mapped, Step } from "./mapping.js";
import type { NeverMatch } from "./push-mapping.js";
import { Rule } from "./push-rule.js";

/** A goal set written as data. */
export interface GoalStructure {
  /** All must pass. By default, every push to a branch gets the goals. */
  test?: OneOrMany<PushTerm>;
  /** Earlier sets, by key, or goals to wait for. One that was not planned passes on its own waits. */
  dependsOn?: OneOrMany<string | GoalComponent>;
  /** Like `dependsOn`, but this set is planned only if those sets were. */
  requires?: OneOrMany<string>;
  /** Steps that run one after another. An inner list is one step, whose goals run side by side. */
  goals: GoalComponent | readonly OneOrMany<GoalComponent>[] | NeverMatch;
}

export type GoalData = Record<string, GoalStructure>;

const fields = ["test", "dependsOn", "requires", "goals"];

/** One additive rule for each key, in order. */
export function rulesOfGoalData(
  data: GoalData,
  locate: (key: string) => SourceLocation | undefined,
): Rule<Goals>[] {
  const earlier = new Map<string, GoalSetRule>();
  for (const [key, structure] of Object.entries(data)) {
    const source = locate(key);
    try {
      earlier.set(key, ruleOfStructure(key, structure, source, earlier, data));
    } catch (error) {
      if (!(error instanceof SdmError)) throw error;
      throw new GoalSetError(`Goal set "${key}": ${error.message}`, source);
    }
  }
  return [...earlier.values()];
}

/** It is found after the user's code has returned, so its stack says nothing. */
export class GoalSetError extends SdmError {
  constructor(
    message: string,
    readonly location: SourceLocation | undefined,
  ) {
    super("config", message);
  }
}

function ruleOfStructure(
  key: string,
  structure: GoalStructure,
  source: SourceLocation | undefined,
  earlier: ReadonlyMap<string, GoalSetRule>,
  data: GoalData,
): GoalSetRule {
  const given: unknown = structure;
  if (typeof given !== "object" || !given || !("goals" in given) || given instanceof Goals) {
    throw new SdmError("config", `expected { test, dependsOn, goals }, but got ${describeValue(given)}.`);
  }
  const unknownField = Object.keys(structure).find((field) => !fields.includes(field));
  if (unknownField) {
    const hint = unknownField === "lock" ? "Lock with goals(...).andLock()." : `Use ${fields.join(", ")}.`;
    throw new SdmError("config", `it has no setting "${unknownField}". ${hint}`);
  }

  const setNamed = (other: string): GoalSetRule => {
    const rule = earlier.get(other);
    if (rule) return rule;
    const problem = Object.hasOwn(data, other)
      ? "which does not come before it. Move that set up."
      : `but there is no such set. There are: ${Object.keys(data).join(", ")}.`;
    throw new SdmError("config", `it waits for ${describeValue(other)}, ${problem}`);
  };
  const requires = listOf(structure.requires).map(setNamed);
  const dependsOn = listOf(structure.dependsOn).flatMap((other): readonly (Goal | GoalSetRule)[] =>
    typeof other === "string" ? [setNamed(other)] : asGoals("", other).goals,
  );
  // A `test` that is undefined is a mistake, such as a wrong import, and must not mean "every push".
  const terms = "test" in structure && structure.test === undefined ? [undefined] : listOf(structure.test);
  const goals = structure.goals === null ? [] : structure.goals;
  const steps = Array.isArray(goals) ? goals : [goals];
  return new GoalSetRule({
    name: key.replaceAll("_", " "),
    terms: terms as readonly PushTerm[],
    source,
    steps: steps
      .map((step: OneOrMany<GoalComponent>) => asGoals("", step))
      .filter((step) => step.goals.length),
    waits: [...requires, ...dependsOn],
    requires,
    earlier: [...earlier.values()],
  });
}

interface GoalSetParts {
  name: string;
  terms: readonly PushTerm[];
  source: SourceLocation | undefined;
  steps: readonly Goals[];
  waits: readonly (Goal | GoalSetRule)[];
  requires: readonly GoalSetRule[];
  earlier: readonly GoalSetRule[];
}

class GoalSetRule extends Rule<Goals> {
  readonly #parts: GoalSetParts;
  readonly #goals: readonly Goal[];

  constructor(parts: GoalSetParts) {
    const goals = [...new Set(parts.steps.flatMap((step) => step.goals))];
    super(
      { name: parts.name, tests: testsOf(parts.terms), source: parts.source },
      { knownGoals: () => goals, valueFor: ({ evaluation }) => this.#goalsFor(evaluation) },
    );
    this.#parts = parts;
    this.#goals = goals.filter((goal) => goal !== Locking);
  }

  override async compute(step: Step<Goals>): Promise<Mapped<Goals>> {
    const missing = this.#parts.requires.find((other) => !other.#wasPlanned(step.evaluation));
    if (missing) return step.skip("requires", `It requires "${missing.name}", which was not planned.`);
    return super.compute(step);
  }

  #goalsFor(evaluation: Evaluation): Goals {
    const goals = new Goals(this.name);
    // A set may share a goal with one that it depends on. That goal does not wait for itself.
    let previous = this.#awaited(evaluation, new Set()).filter((goal) => !this.#goals.includes(goal));
    for (const step of this.#parts.steps) {
      goals.plan(step).after(...previous);
      const planned = step.goals.filter((goal) => goal !== Locking);
      if (planned.length > 0) previous = planned;
    }
    return goals;
  }

  /** What the first step waits for. A set or goal that was not planned hands on what it would have awaited. */
  #awaited(evaluation: Evaluation, visited: Set<GoalSetRule>): Goal[] {
    if (visited.has(this)) return [];
    visited.add(this);
    return this.#parts.waits.flatMap((wait) => {
      const goals = wait instanceof Goal ? [wait] : wait.#goals;
      const sets =
        wait instanceof Goal ? this.#parts.earlier.filter((set) => set.#goals.includes(wait)) : [wait];
      if (goals.length > 0 && sets.some((set) => set.#wasPlanned(evaluation))) return goals;
      return [...goals, ...sets.flatMap((set) => set.#awaited(evaluation, visited))];
    });
  }

  #wasPlanned(evaluation: Evaluation): boolean {
    return evaluation.finished.get(this)?.result === "matched";
  }
}
