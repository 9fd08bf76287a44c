import type { GoalNode, GoalState } from "../../protocol/goals/goal-states.js";
import type { GoalDefinition } from "./tables.js";

const MAX_LENGTH = 2_000;

const usual: Record<GoalState, string> = {
  planned: "Planned",
  waiting_for_pre_approval: "Waiting for approval to start",
  pre_approved: "Approved to start; waiting for the vote",
  requested: "Waiting for a machine",
  in_process: "Running",
  waiting_for_approval: "Waiting for approval",
  approved: "Approved; waiting for the vote",
  success: "Succeeded",
  failure: "Failed",
  stopped: "Stopped",
  skipped: "Skipped",
  canceled: "Canceled",
};

export const shorten = (text: string): string =>
  text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH - 3)}...` : text;

/** A goal's state in words. `reason` is what its code, or whoever acted on it, had to say. */
export function describe(goal: GoalNode & GoalDefinition, reason?: string): string {
  const { state, heldBackBy } = goal;
  if (heldBackBy !== null) return `${usual[state]}: ${heldBackBy} did not succeed`;
  if (state === "requested" && reason) return shorten(`Will run again. ${reason}`);
  const waits = state === "planned" ? `Waiting for ${goal.after.join(", ")}` : undefined;
  return shorten(reason || goal.descriptions[state] || waits || usual[state]);
}
