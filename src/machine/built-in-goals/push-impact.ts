import { scopeOf } from "../execution/goal-scope.js";
import { doWithProject } from "../goals/do-with-project.js";
import type { GoalDetails } from "../goals/goal-details.js";
import type { ExecuteGoalResult, GoalInvocation } from "../goals/goal-invocation.js";
import { Goal, checkedRegistration, type Registration } from "../goals/goal.js";
import {
  impactOf,
  react,
  verdictOf,
  type MaybeResponse,
  type PushImpactListenerInvocation,
} from "./impact-invocation.js";

export type PushImpactListener = (invocation: PushImpactListenerInvocation) => MaybeResponse;

export interface PushImpactListenerRegistration extends Registration {
  action: PushImpactListener;
}

/** Runs actions on what a push changed, side by side. Each can fail the goal, or ask for approval. */
export class PushImpact extends Goal {
  readonly #registrations: PushImpactListenerRegistration[] = [];

  constructor(details: GoalDetails = {}) {
    super(details, { displayName: "push impact" });
  }

  with(registration: PushImpactListenerRegistration): this {
    this.#registrations.push(checkedRegistration(registration, "action"));
    return this;
  }

  withListener(action: PushImpactListener): this {
    return this.with({ name: action?.name || `listener ${this.#registrations.length + 1}`, action });
  }

  async execute(invocation: GoalInvocation): Promise<ExecuteGoalResult | void> {
    const scope = scopeOf(invocation);
    const registrations = await scope.applicable(this.#registrations);
    if (registrations.length === 0) return { description: "No action applies" };
    return doWithProject(async (withProject) => {
      const impact = await impactOf(withProject);
      const logError = (error: unknown): string => scope.logError(error);
      const reactions = registrations.map((one) => react(one.name, () => one.action(impact), logError));
      return verdictOf(await Promise.all(reactions));
    })(invocation);
  }
}
