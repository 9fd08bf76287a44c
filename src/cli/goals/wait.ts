import { setTimeout as pause } from "node:timers/promises";
import type { GraphClient } from "../../client/graph-client.js";
import { OpenPullRequestsDocument, type ShownSetFragment } from "../../protocol/generated/cli.js";
import type { GoalState } from "../../protocol/goals/goal-states.js";
import { codeOf, SdmError } from "../../support/errors.js";
import { plain } from "../print/output.js";
import type { Target } from "../remote/target.js";
import { currentSets, goalsOf, type TargetOptions } from "./find-goals.js";

const POLL_MS = 500;
/** For a push to arrive and be planned, and for a hub to restart. */
const PATIENCE_MS = 60_000;
/** For the plans that one push brings to follow each other. */
const NEXT_PLAN_MS = 20_000;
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
      // The commit may have passed on another branch, long before the push that is waited for.
      const branch = options.branch ?? target.branchHere;
      if (branch !== undefined && !sets.some((set) => set.branch === branch)) {
        throw new SdmError(
          "not-found",
          plain(
            `No goals have been planned for this commit on ${branch}. Push it, or name another with --branch.`,
          ),
        );
      }
      const isMoving = goalsOf(sets).some(({ goal }) => MOVING.includes(goal.state));
      if (!isMoving && !(await expectsAnotherPlan(graph, target, sets, options))) return sets;
      seenAt = Date.now();
    } catch (error) {
      const mayPass = codeOf(error) === "not-found" || codeOf(error) === "unavailable";
      if (!mayPass || Date.now() - seenAt > PATIENCE_MS) throw error;
    }
  }
}

/** A skill can be done before the push is planned, and the push before the forge tells of its pull request. */
async function expectsAnotherPlan(
  graph: GraphClient,
  target: Target,
  sets: ShownSetFragment[],
  options: TargetOptions,
): Promise<boolean> {
  if (sets.every(({ ts }) => Date.now() - ts > NEXT_PLAN_MS)) return false;
  if (sets.every(({ task }) => task)) return true;
  if (options.branch !== undefined || sets.some(({ pullRequest }) => pullRequest)) return false;
  for (const repoId of target.repoIds) {
    for (const branch of new Set(sets.flatMap((set) => set.branch ?? []))) {
      const { PullRequest } = await graph.request(OpenPullRequestsDocument, { repoId, branch });
      if (PullRequest.some(({ fromFork, goalSets }) => !fromFork && goalSets.length > 0)) return true;
    }
  }
  return false;
}
