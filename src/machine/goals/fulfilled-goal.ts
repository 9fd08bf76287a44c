import * as z from "zod";
import { SdmError } from "../../support/errors.js";
import { FinalFailure, scopeOf } from "../execution/goal-scope.js";
import { executeWithReaders, type LogReaders } from "../execution/log-readers.js";
import { aFunction, parseSettings } from "../parse-settings.js";
import type { PushTerm } from "../push-tests/push-test.js";
import type { GoalDetails } from "./goal-details.js";
import type { ExecuteGoal, ExecuteGoalResult, GoalInvocation } from "./goal-invocation.js";
import { Goal, checkedRegistration, type Registration } from "./goal.js";

export interface Implementation extends Registration, LogReaders {
  goalExecutor: ExecuteGoal;
}

/** A goal with one implementation, or with one for each kind of push. */
export class GoalWithFulfillment extends Goal {
  readonly #implementations: Implementation[] = [];

  /** @internal */
  get implementations(): readonly Implementation[] {
    return this.#implementations;
  }

  with(implementation: Implementation): this {
    this.#implementations.push(checkedRegistration(implementation, "goalExecutor"));
    return this;
  }

  async execute(invocation: GoalInvocation): Promise<ExecuteGoalResult | void> {
    const chosen = soleImplementation(this, await scopeOf(invocation).applicable(this.#implementations));
    if (chosen) return executeWithReaders(chosen.goalExecutor.bind(chosen), chosen, invocation);
    throw new FinalFailure(
      `No implementation of ${this.uniqueName} fits this push. Add one with .with(...).`,
    );
  }
}

export function soleImplementation(
  goal: Goal,
  fitting: readonly Implementation[],
): Implementation | undefined {
  if (fitting.length <= 1) return fitting[0];
  const names = fitting.map(({ name }) => `"${name}"`).join(" and ");
  throw new SdmError(
    "config",
    `Goal "${goal.uniqueName}" has several implementations for this push: ${names}. Narrow a pushTest.`,
  );
}

export interface GoalOptions extends LogReaders {
  pushTest?: PushTerm;
}

const goalOptions = z
  .strictObject({ pushTest: z.unknown(), progressReporter: aFunction(), logInterpreter: aFunction() })
  .partial();

/** A goal whose code runs inside the machine. It gets no files unless it asks, with `doWithProject`. */
export function goal(
  details: GoalDetails,
  executor?: ExecuteGoal,
  options: GoalOptions = {},
): GoalWithFulfillment {
  const made = new GoalWithFulfillment(details);
  parseSettings(
    goalOptions,
    options,
    `The third argument of goal "${made.uniqueName}"`,
    "Other settings go in the first.",
  );
  if (executor === undefined) return made;
  if (typeof executor !== "function") {
    throw new SdmError(
      "config",
      `Goal "${made.uniqueName}" needs a function. For a command line, use script().`,
    );
  }
  return made.with({ name: made.uniqueName, goalExecutor: executor, ...options });
}
