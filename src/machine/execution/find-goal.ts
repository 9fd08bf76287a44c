import type { GoalSetFieldsFragment } from "../../protocol/generated/machine.js";
import type { Goal } from "../goals/goal.js";
import { decide } from "../planning/plan-goals.js";
import type { Runtime } from "../runtime.js";
import { triggerOfGoalSet } from "../triggers/trigger.js";
import { FinalFailure } from "./goal-scope.js";

/** The hub stores only a goal's name, and the goal may have been planned by another process or version. */
export async function findGoal(
  runtime: Runtime,
  uniqueName: string,
  set: GoalSetFieldsFragment,
): Promise<Goal> {
  const { machine, recentPlans } = runtime;
  const isIt = (goal: Goal): boolean => goal.uniqueName === uniqueName;
  const named = set.task ? [] : machine.goals.filter(isIt);
  let found = named.length === 1 ? named[0] : undefined;

  // Where rules compute their goals, or two have one name, only the rules know which is meant.
  if (set.task || machine.computesGoals || named.length > 1) {
    const trigger = triggerOfGoalSet(set);
    const planned =
      recentPlans.get(trigger, set.replan) ??
      (await decide(machine, trigger, { ...runtime, effects: undefined })).goals;
    found = planned.find(isIt) ?? found;
  }
  if (found) return found;
  throw new FinalFailure(
    `The running config (${machine.name} ${machine.version}) no longer has goal "${uniqueName}" for this ` +
      'commit. Plan it again with "sdm replan".',
  );
}
