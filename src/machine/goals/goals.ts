import { SdmError } from "../../support/errors.js";
import { describeValue } from "../describe-value.js";
import { Goal } from "./goal.js";
import type { ExecuteGoalResult } from "./goal-invocation.js";

export type GoalComponent = Goal | Goals;

class EmptyGoal extends Goal {
  async execute(): Promise<ExecuteGoalResult> {
    return {};
  }
}

/** A marker, never planned itself. Once a rule sets it, later additive rules are not evaluated. */
export const Locking: Goal = new EmptyGoal({ uniqueName: "lock" });

/** Named goals, and what each waits for. */
export class Goals {
  readonly #waits = new Map<Goal, Set<Goal>>();
  #latest: Goal[] | undefined;

  constructor(
    readonly name: string,
    ...goals: GoalComponent[]
  ) {
    if (typeof name !== "string") throw new SdmError("config", 'Goals need a name first: goals("build").');
    if (goals.length > 0) this.plan(...goals);
  }

  get goals(): Goal[] {
    return [...this.#waits.keys()];
  }

  /**
   * What a goal waits for. A wait for a goal that is not planned in the end is dropped.
   * @internal
   */
  preConditionsOf(goal: Goal): Goal[] {
    return [...(this.#waits.get(goal) ?? [])];
  }

  /** Adds goals, in no order among themselves. */
  plan(...components: GoalComponent[]): this {
    this.#latest = goalsIn(components);
    for (const goal of this.#latest) this.#wait(goal, []);
    for (const component of components) {
      if (!(component instanceof Goals)) continue;
      for (const [goal, waits] of component.#waits) this.#wait(goal, waits);
    }
    return this;
  }

  /** Makes the goals of the latest `plan` wait for these too. */
  after(...components: GoalComponent[]): this {
    if (!this.#latest)
      throw new SdmError("config", `Goals "${this.name}" need a .plan(...) before .after(...).`);
    const awaited = goalsIn(components);
    for (const goal of this.#latest) this.#wait(goal, awaited);
    return this;
  }

  /** Returns a copy that keeps later additive rules from adding goals. */
  andLock(): Goals {
    return new Goals(this.name, this, Locking);
  }

  #wait(goal: Goal, awaited: Iterable<Goal>): void {
    this.#waits.set(goal, new Set([...this.preConditionsOf(goal), ...awaited]));
  }
}

function goalsIn(components: readonly GoalComponent[]): Goal[] {
  return components.flatMap((component) => {
    if (component instanceof Goals) return component.goals;
    if (component instanceof Goal) return [component];
    throw new SdmError("config", `Expected a goal, but got ${describeValue(component)}.`);
  });
}

/** Starts a set of goals: `goals("build").plan(lint, test).plan(deploy).after(lint, test)`. */
export const goals = (name: string): Goals => new Goals(name);

/** `name` is for goals that are not a set already. */
export function asGoals(name: string, value: GoalComponent | readonly GoalComponent[]): Goals {
  if (value instanceof Goals) return value;
  return new Goals(name).plan(...[value].flat());
}

/** One set of all the goals and waits, without the lock. Undefined if that leaves no goals. */
export function mergeGoals(sets: readonly Goals[]): Goals | undefined {
  const plannedIn = (set: Goals): Goal[] => set.goals.filter((goal) => goal !== Locking);
  const filled = sets.filter((set) => plannedIn(set).length > 0);
  if (filled.length === 0) return undefined;
  const merged = new Goals([...new Set(filled.map(({ name }) => name))].join(", "));
  for (const set of filled) {
    for (const goal of plannedIn(set)) merged.plan(goal).after(...set.preConditionsOf(goal));
  }
  return merged;
}

/** Wins a first match, and plans nothing. */
export const NoGoals: Goals = new Goals("No goals");

/** Plans nothing more, and keeps later additive rules from doing so. */
export const DoNotSetAnyGoalsAndLock: Goals = NoGoals.andLock();

/** One goal that succeeds at once, so that a commit that needs no work still gets a green status. */
export const ImmaterialGoals: Goals = new Goals(
  "Immaterial change",
  new EmptyGoal({
    uniqueName: "immaterial",
    safeToRepeat: true,
    descriptions: { completed: "No material changes" },
  }),
);
