import { SdmError } from "../support/errors.js";
import type { Configuration, MachineConfiguration } from "./config/configuration.js";
import type { BranchDeletedListener, DeploymentListener } from "./deploys/invocations.js";
import { describeValue } from "./describe-value.js";
import type { Goals } from "./goals/goals.js";
import type {
  GoalApprovalRequestVoter,
  GoalCompletionListener,
  GoalExecutionListener,
  GoalsSetListener,
} from "./listeners/goal-listeners.js";
import type { Mapping } from "./rules/mapping.js";
import type { AnyPushMapping } from "./rules/push-mapping.js";
import { PushRules, ruleOf } from "./rules/rule-lists.js";

/** Collects a team's rules and listeners. */
export interface SoftwareDeliveryMachine {
  readonly name: string;
  readonly configuration: MachineConfiguration;
  /** Adds additive rules: the goals of all that match become one set. */
  withPushRules(...rules: AnyPushMapping<Goals>[]): this;
  /** Another name for `withPushRules`. */
  addGoalContributions(...rules: AnyPushMapping<Goals>[]): this;
  addGoalApprovalRequestVoter(voter: GoalApprovalRequestVoter): this;
  addGoalsSetListener(listener: GoalsSetListener): this;
  addGoalExecutionListener(listener: GoalExecutionListener): this;
  addGoalCompletionListener(listener: GoalCompletionListener): this;
  /** Hears of each change of what is live, in any environment and by any machine. */
  addDeploymentListener(listener: DeploymentListener): this;
  addBranchDeletedListener(listener: BranchDeletedListener): this;
}

export interface Listeners {
  voters: GoalApprovalRequestVoter[];
  goalsSet: GoalsSetListener[];
  goalExecution: GoalExecutionListener[];
  goalCompletion: GoalCompletionListener[];
  deployment: DeploymentListener[];
  branchDeleted: BranchDeletedListener[];
}

export class Machine implements SoftwareDeliveryMachine {
  readonly configuration: MachineConfiguration;
  readonly rules: Mapping<Goals>[] = [];
  readonly listeners: Listeners = {
    voters: [],
    goalsSet: [],
    goalExecution: [],
    goalCompletion: [],
    deployment: [],
    branchDeleted: [],
  };

  constructor(
    readonly name: string,
    configuration: Configuration = {},
  ) {
    this.configuration = { ...configuration, sdm: { ...configuration.sdm } };
  }

  withPushRules(...rules: AnyPushMapping<Goals>[]): this {
    this.rules.push(...rules.map(ruleOf));
    return this;
  }

  addGoalContributions(...rules: AnyPushMapping<Goals>[]): this {
    return this.withPushRules(...rules);
  }

  addGoalApprovalRequestVoter(voter: GoalApprovalRequestVoter): this {
    return this.#listen(this.listeners.voters, voter);
  }

  addGoalsSetListener(listener: GoalsSetListener): this {
    return this.#listen(this.listeners.goalsSet, listener);
  }

  addGoalExecutionListener(listener: GoalExecutionListener): this {
    return this.#listen(this.listeners.goalExecution, listener);
  }

  addGoalCompletionListener(listener: GoalCompletionListener): this {
    return this.#listen(this.listeners.goalCompletion, listener);
  }

  addDeploymentListener(listener: DeploymentListener): this {
    return this.#listen(this.listeners.deployment, listener);
  }

  addBranchDeletedListener(listener: BranchDeletedListener): this {
    return this.#listen(this.listeners.branchDeleted, listener);
  }

  /** Takes over the rules and listeners of another machine, and its settings where this has none. */
  absorb(other: Machine): void {
    this.rules.push(...other.rules);
    for (const kind of Object.keys(this.listeners) as (keyof Listeners)[]) {
      (this.listeners[kind] as unknown[]).push(...other.listeners[kind]);
    }
    const own = Object.entries(this.configuration).filter(([, value]) => value !== undefined);
    const sdm = { ...other.configuration.sdm, ...this.configuration.sdm };
    Object.assign(this.configuration, other.configuration, Object.fromEntries(own), { sdm });
  }

  #listen<Listener>(list: Listener[], listener: Listener): this {
    if (typeof listener !== "function") {
      throw new SdmError("config", `A listener must be a function, but got ${describeValue(listener)}.`);
    }
    list.push(listener);
    return this;
  }
}

/** Makes a machine whose `goalSetters` are a first-match list. */
export function createSoftwareDeliveryMachine(
  options: { name: string; configuration?: Configuration },
  ...goalSetters: AnyPushMapping<Goals>[]
): SoftwareDeliveryMachine {
  if (typeof options?.name !== "string" || "valueForPush" in options) {
    throw new SdmError("config", "createSoftwareDeliveryMachine takes { name } first, and then its rules.");
  }
  const machine = new Machine(options.name, options.configuration);
  return goalSetters.length > 0 ? machine.withPushRules(new PushRules("first match", goalSetters)) : machine;
}
