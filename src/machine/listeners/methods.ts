import { SdmError } from "../../support/errors.js";
import type { BranchDeletedListener, DeploymentListener } from "../deploys/invocations.js";
import { describeValue } from "../describe-value.js";
import type { Machine, MethodsOf } from "../machine.js";
import type {
  GoalApprovalRequestVoter,
  GoalCompletionListener,
  GoalExecutionListener,
  GoalsSetListener,
} from "./goal-listeners.js";

export interface ListenerMethods {
  addGoalApprovalRequestVoter(voter: GoalApprovalRequestVoter): this;
  addGoalsSetListener(listener: GoalsSetListener): this;
  addGoalExecutionListener(listener: GoalExecutionListener): this;
  addGoalCompletionListener(listener: GoalCompletionListener): this;
  /** Hears of each change of what is live, in any environment and by any machine. */
  addDeploymentListener(listener: DeploymentListener): this;
  addBranchDeletedListener(listener: BranchDeletedListener): this;
}

export class Listeners {
  readonly voters: GoalApprovalRequestVoter[] = [];
  readonly goalsSet: GoalsSetListener[] = [];
  readonly goalExecution: GoalExecutionListener[] = [];
  readonly goalCompletion: GoalCompletionListener[] = [];
  readonly deployment: DeploymentListener[] = [];
  readonly branchDeleted: BranchDeletedListener[] = [];
}

const addTo =
  <Kind extends keyof Listeners>(kind: Kind) =>
  (machine: Machine, listener: Listeners[Kind][number]): void => {
    if (typeof listener !== "function") {
      throw new SdmError("config", `A listener must be a function, but got ${describeValue(listener)}.`);
    }
    (machine.listeners[kind] as unknown[]).push(listener);
  };

export const listenerMethods: MethodsOf<ListenerMethods> = {
  addGoalApprovalRequestVoter: addTo("voters"),
  addGoalsSetListener: addTo("goalsSet"),
  addGoalExecutionListener: addTo("goalExecution"),
  addGoalCompletionListener: addTo("goalCompletion"),
  addDeploymentListener: addTo("deployment"),
  addBranchDeletedListener: addTo("branchDeleted"),
};
