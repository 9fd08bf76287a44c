import type { GitProject } from "../../project/git-project.js";
import { hasFailed } from "../execution/goal-result.js";
import { scopeOf } from "../execution/goal-scope.js";
import { maySucceed, restoreDeclared, worthSaving } from "../outputs/goal-files.js";
import { GoalProjectListenerEvent, type GoalProjectListenerRegistration } from "./goal.js";
import type { ExecuteGoal, ExecuteGoalResult, GoalInvocation } from "./goal-invocation.js";
import { programsIn, type Programs } from "./spawn.js";

export interface ProjectAwareGoalInvocation extends GoalInvocation, Programs {
  project: GitProject;
}

export type ProjectAction = (
  invocation: ProjectAwareGoalInvocation,
) => Promise<ExecuteGoalResult | void> | ExecuteGoalResult | void;

/**
 * Gives a goal's code a private working copy of the commit, with the goal's project listeners around it.
 * Its inputs and caches are restored first, and its outputs and caches saved last.
 * Every copy is private, so `readOnly` changes nothing.
 */
export function doWithProject(action: ProjectAction, _options?: { readOnly?: boolean }): ExecuteGoal {
  return async (invocation) => {
    const scope = scopeOf(invocation);
    await using copy = await scope.checkOut();
    const { project } = copy;
    const withProject = { ...invocation, project, ...programsIn(project.baseDir, invocation.progressLog) };
    const listeners = await scope.applicable(invocation.goal.projectListeners);
    const saveDeclared = await restoreDeclared(invocation, project);

    let result: ExecuteGoalResult | void;
    try {
      result = (await notify(listeners, "before", withProject)) ?? (await action(withProject));
      if (maySucceed(result)) worthSaving.add(project);
    } catch (error) {
      await notify(listeners, "after", withProject);
      throw error;
    }
    const afterwards = await notify(listeners, "after", withProject);
    if (worthSaving.has(project)) await saveDeclared();
    return afterwards && !hasFailed(result) ? afterwards : result;
  };
}

/** Returns the first failure. That ends the `before` listeners, but all `after` listeners run. */
async function notify(
  listeners: readonly GoalProjectListenerRegistration[],
  event: GoalProjectListenerEvent,
  invocation: ProjectAwareGoalInvocation,
): Promise<ExecuteGoalResult | undefined> {
  let failure: ExecuteGoalResult | undefined;
  for (const registration of listeners) {
    if (registration.events && !registration.events.includes(event)) continue;
    const description = `Project listener "${registration.name}" failed`;
    try {
      const result = await registration.listener(invocation.project, invocation, event);
      if (result && hasFailed(result)) failure ??= { message: description, ...result };
    } catch (error) {
      failure ??= { code: 1, description: `${description}: ${scopeOf(invocation).logError(error)}` };
    }
    if (failure) worthSaving.delete(invocation.project);
    if (failure && event === GoalProjectListenerEvent.before) break;
  }
  return failure;
}
