import type { ResultState } from "../frames.js";
import type { GraphNode } from "./goal-graph.js";

export type GoalState =
  | "planned"
  | "waiting_for_pre_approval"
  | "pre_approved"
  | "requested"
  | "in_process"
  | "waiting_for_approval"
  | "approved"
  | "success"
  | "failure"
  | "stopped"
  | "skipped"
  | "canceled";

const endStates: readonly GoalState[] = ["success", "failure", "stopped", "skipped", "canceled"];

export const hasEnded = (state: GoalState): boolean => endStates.includes(state);

/** A goal that keeps losing its machine may be what kills it. */
export const MAX_LOSSES = 3;

/** What was planned for a goal. It never changes. */
export interface GoalPolicy extends GraphNode {
  approvalRequired: boolean;
  preApprovalRequired: boolean;
  votesRequired: boolean;
  retryFeasible: boolean;
  retries: number;
  safeToRepeat: boolean;
}

/** Where a goal stands. */
export interface GoalStanding {
  state: GoalState;
  /** The goal whose end made this one `skipped` or `canceled`. */
  heldBackBy: string | null;
  preApproved: boolean;
  /** Both count from the last retry by hand. */
  failures: number;
  losses: number;
}

export type GoalNode = GoalPolicy & GoalStanding;

export const unstarted: GoalStanding = {
  state: "planned",
  heldBackBy: null,
  preApproved: false,
  failures: 0,
  losses: 0,
};

export type GoalAction =
  | { kind: "start" }
  | { kind: "finish"; state: ResultState; final?: boolean }
  /** Its machine never started it. */
  | { kind: "release" }
  /** Its machine is gone, and how far it got is unknown. */
  | { kind: "lose" }
  | { kind: "approve" }
  | { kind: "vote"; granted: boolean }
  | { kind: "retry" }
  /** Runs it again even if it succeeded. Goals that have already followed it stay as they are. */
  | { kind: "rollback" }
  | { kind: "cancel" };

/**
 * The whole state table: what an action on one goal does to its set. Gives undefined when the goal's
 * state does not allow the action. Goals that did not change keep their identity.
 */
export function advance<Goal extends GoalNode>(
  goals: readonly Goal[],
  uniqueName: string,
  action: GoalAction,
): Goal[] | undefined {
  const target = goals.find((goal) => goal.uniqueName === uniqueName);
  const change = target && changeOf(target, action);
  return change && settle(goals.map((goal) => (goal === target ? { ...goal, ...change } : goal)));
}

/** What an action does to the goal itself, or undefined when its state does not allow it. */
export function changeOf(goal: GoalNode, action: GoalAction): Partial<GoalStanding> | undefined {
  const { state } = goal;
  switch (action.kind) {
    case "start":
      return state === "requested" ? { state: "in_process" } : undefined;
    case "finish":
      return state === "in_process" ? finished(goal, action.state, action.final) : undefined;
    case "release":
      return state === "in_process" ? { state: "requested" } : undefined;
    case "lose": {
      if (state !== "in_process") return undefined;
      const losses = goal.losses + 1;
      return { losses, state: goal.safeToRepeat && losses < MAX_LOSSES ? "requested" : "failure" };
    }
    case "approve":
      if (state === "waiting_for_approval") return { state: goal.votesRequired ? "approved" : "success" };
      if (state !== "waiting_for_pre_approval") return undefined;
      return goal.votesRequired ? { state: "pre_approved" } : { state: "requested", preApproved: true };
    case "vote":
      if (state === "approved") return { state: action.granted ? "success" : "waiting_for_approval" };
      if (state !== "pre_approved") return undefined;
      return action.granted
        ? { state: "requested", preApproved: true }
        : { state: "waiting_for_pre_approval" };
    case "retry": {
      const endedByItself = hasEnded(state) && state !== "success" && goal.heldBackBy === null;
      return endedByItself && goal.retryFeasible ? { state: "planned", failures: 0, losses: 0 } : undefined;
    }
    case "rollback":
      return hasEnded(state) && goal.heldBackBy === null ? unstarted : undefined;
    case "cancel":
      return hasEnded(state) ? undefined : { state: "canceled" };
  }
}

function finished(goal: GoalNode, state: ResultState, final = false): Partial<GoalStanding> {
  if (state === "success" && goal.approvalRequired) return { state: "waiting_for_approval" };
  if (state !== "failure") return { state };
  const failures = goal.failures + 1;
  return { failures, state: failures <= goal.retries && !final ? "requested" : "failure" };
}

/** Works out the state of each goal that has not started from the goals that it waits for. */
export function settle<Goal extends GoalNode>(goals: readonly Goal[]): Goal[] {
  const byName = new Map(goals.map((goal) => [goal.uniqueName, goal]));
  const settled = new Map<string, Goal>();

  const visit = (goal: Goal): Goal => {
    let result = settled.get(goal.uniqueName);
    if (result) return result;
    result = goal;
    if (goal.state === "planned" || goal.heldBackBy !== null) {
      const awaited = goal.after.flatMap((name) => byName.get(name) ?? []).map(visit);
      const next = standingAfter(goal, awaited);
      if (next.state !== goal.state || next.heldBackBy !== goal.heldBackBy) result = { ...goal, ...next };
    }
    settled.set(goal.uniqueName, result);
    return result;
  };
  return goals.map(visit);
}

function standingAfter(goal: GoalNode, awaited: GoalNode[]): Pick<GoalStanding, "state" | "heldBackBy"> {
  const blocker = awaited.find(({ state }) => hasEnded(state) && state !== "success");
  if (blocker) {
    const state = blocker.state === "canceled" ? "canceled" : "skipped";
    return { state, heldBackBy: blocker.heldBackBy ?? blocker.uniqueName };
  }
  if (awaited.some(({ state }) => state !== "success")) return { state: "planned", heldBackBy: null };
  const gated = goal.preApprovalRequired && !goal.preApproved;
  return { state: gated ? "waiting_for_pre_approval" : "requested", heldBackBy: null };
}
