import type { GitProject } from "../../project/git-project.js";
import { SdmError } from "../../support/errors.js";
import { describeValue } from "../describe-value.js";
import type { PushTerm } from "../push-tests/push-test.js";
import { callerLocation, type SourceLocation } from "../source-location.js";
import { checkDetails, type GoalDetails } from "./goal-details.js";
import type { ExecuteGoalResult, GoalInvocation } from "./goal-invocation.js";

export const GoalProjectListenerEvent = { before: "before", after: "after" } as const;

export type GoalProjectListenerEvent = keyof typeof GoalProjectListenerEvent;

/** What is added to a goal has a name, and applies only where its test passes. */
export interface Registration {
  name: string;
  pushTest?: PushTerm;
}

/** Runs around each use of a working copy by a goal. */
export interface GoalProjectListenerRegistration extends Registration {
  listener(
    project: GitProject,
    invocation: GoalInvocation,
    event: GoalProjectListenerEvent,
  ): Promise<ExecuteGoalResult | void> | ExecuteGoalResult | void;
  /** Both by default. */
  events?: readonly GoalProjectListenerEvent[];
}

export const defaultUniqueName = (displayName: string): string => displayName.replace(/[\s_]+/g, "-");

const locations = new WeakMap<Goal, SourceLocation | undefined>();

/** Where the config made a goal. Only for messages: a name never depends on it. */
export const locationOfGoal = (goal: Goal): SourceLocation | undefined => locations.get(goal);

/** One step of delivery. Make one with `goal`, `script` or `container`. */
export abstract class Goal {
  readonly uniqueName: string;
  readonly name: string;
  readonly details: Readonly<GoalDetails>;
  readonly #projectListeners: GoalProjectListenerRegistration[] = [];

  /** `defaults` apply where `details` is silent. */
  constructor(details: GoalDetails, defaults: GoalDetails = {}) {
    checkDetails(details);
    const name = details.displayName ?? details.uniqueName ?? defaults.displayName;
    if (name === undefined) throw new SdmError("config", "A goal needs a displayName or a uniqueName.");
    this.name = name;
    this.uniqueName = details.uniqueName ?? defaultUniqueName(name);
    this.details = { ...defaults, ...details };
    locations.set(this, callerLocation());
  }

  /** @internal */
  get projectListeners(): readonly GoalProjectListenerRegistration[] {
    return this.#projectListeners;
  }

  withProjectListener(registration: GoalProjectListenerRegistration): this {
    this.#projectListeners.push(checkedRegistration(registration, "listener"));
    return this;
  }

  abstract execute(invocation: GoalInvocation): Promise<ExecuteGoalResult | void>;
}

export function checkedRegistration<R extends Registration>(registration: R, action: keyof R & string): R {
  const actions = [registration?.[action]].flat();
  if (typeof registration?.name !== "string" || actions.some((one) => typeof one !== "function")) {
    throw new SdmError("config", `Expected { name, ${action} }, but got ${describeValue(registration)}.`);
  }
  // Ignoring a misnamed test would apply it everywhere, and an autofix would then push to every repository.
  const stray = Object.keys(registration).find((key) => key !== "pushTest" && /^(push_?)?tests?$/i.test(key));
  if (stray) throw new SdmError("config", `"${registration.name}" has no setting "${stray}". Use pushTest.`);
  return registration;
}
