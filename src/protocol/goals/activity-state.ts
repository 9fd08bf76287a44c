import { hasEnded, type GoalState } from "./goal-states.js";

export type ActivityState =
  "unplanned" | "no_goals" | "running" | "waiting" | "success" | "failure" | "stopped" | "canceled";

/** One word for the goals of a plan: the one that most needs a person. */
export function activityStateOf(goals: readonly { state: GoalState }[]): ActivityState {
  const states = new Set(goals.map(({ state }) => state));
  if (states.size === 0) return "no_goals";
  if (states.has("failure")) return "failure";
  if (states.has("waiting_for_approval") || states.has("waiting_for_pre_approval")) return "waiting";
  if (![...states].every(hasEnded)) return "running";
  if (states.has("canceled")) return "canceled";
  // Goals that were all skipped, as for a fork, have shown nothing.
  return states.has("success") && !states.has("stopped") ? "success" : "stopped";
}
