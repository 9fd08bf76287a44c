import { setTimeout as pause } from "node:timers/promises";
import type { GraphClient } from "../../client/graph-client.js";
import type { ShownSetFragment } from "../../protocol/generated/cli.js";
import type { GoalState } from "../../protocol/goals/goal-states.js";
import { codeOf } from "../../support/errors.js";
import type { Target } from "../remote/target.js";
import { currentSets, goalsOf, type TargetOptions } from "./find-goals.js";

const POLL_MS = 500;
/** For a push to arrive and be planned, and for a hub to restart. */
const PATIENCE_MS = 60_000;
const MOVING: readonly GoalState[] = ["requested", "in_process", "approved", "pre_approved"];

/** What makes `sdm run` and `sdm status --wait` fail. */
export const wentWrong = ({ state }: { state: GoalState }): boolean =>
  state === "failure" || state === "canceled" || state === "skipped";

/** The plans of one commit, once each goal has ended or waits for a person. */
export async function setsAtRest(
  graph: GraphClient,
  target: Target,
  options: TargetOptions,
): Promise<ShownSetFragment[]> {
  for (let seenAt = Date.now(); ; await pause(POLL_MS)) {
    try {
      const sets = await currentSets(graph, target, options);
      if (!goalsOf(sets).some(({ goal }) => MOVING.includes(goal.state))) return sets;
      seenAt = Date.now();
    } catch (error) {
      const mayPass = codeOf(error) === "not-found" || codeOf(error) === "unavailable";
      if (!mayPass || Date.now() - seenAt > PATIENCE_MS) throw error;
    }
  }
}
