import type { GitProject } from "../../project/git-project.js";
import { codeOf, messageOf } from "../../support/errors.js";
import { parseResult, stateOf } from "../execution/goal-result.js";
import { FinalFailure, scopeOf, type GoalScope } from "../execution/goal-scope.js";
import type { GoalInvocation } from "../goals/goal-invocation.js";
import { cacheSettingsOf } from "./cache-settings.js";
import { CompressingGoalCache, transferOptionsOf } from "./compressing-goal-cache.js";
import type { Outputs } from "./outputs.js";
import { fileJobOf, hasFileJob, restoreFiles, saveFiles } from "./transfer.js";

/** The configured store, for one working copy. */
export function outputsOf(invocation: GoalInvocation, project: GitProject): Outputs {
  const store = () => cacheSettingsOf(invocation).store ?? new CompressingGoalCache();
  return {
    save: (classifier, paths) => store().put(invocation, project, paths, classifier),
    restore: (classifier) => store().retrieve(invocation, project, classifier),
    remove: (classifier) => store().remove(invocation, classifier),
  };
}

/** Restores what the goal declares, and gives the function that saves what it declares. */
export async function restoreDeclared(
  invocation: GoalInvocation,
  project: GitProject,
): Promise<() => Promise<void>> {
  const job = fileJobOf(scopeOf(invocation));
  const options = { ...transferOptionsOf(invocation), outputs: outputsOf(invocation, project) };
  const restored = await restoreFiles(job, project.baseDir, options).catch((error: unknown) => {
    const isHopeless = codeOf(error) === "not-found" || codeOf(error) === "config";
    throw isHopeless ? new FinalFailure(messageOf(error)) : error;
  });
  return () => saveFiles(job, project.baseDir, { ...options, restored });
}

/** Whether a goal with this result has succeeded, or will once it is approved or finished. */
export const maySucceed = (result: unknown): boolean =>
  ["success", "waiting_for_approval", "in_process"].includes(stateOf(parseResult(result)));

/** The working copies whose goal's work has gone well so far. A project listener is not told the result. */
export const worthSaving = new WeakSet<GitProject>();

/** For when a goal's code has returned. Files can only be moved in a working copy, and it may have taken none. */
export function checkFilesWereMoved(scope: GoalScope, result: unknown): void {
  if (hasFileJob(scope) || !maySucceed(result)) return;
  const { details, projectListeners } = scope.invocation.goal;
  const advice = "the goal took no working copy. Wrap its code in doWithProject.";
  if (details.input?.length || details.output?.length) {
    throw new FinalFailure(`Its ${details.input?.length ? "input" : "output"} was not used: ${advice}`);
  }
  if (details.cache?.length) scope.writeLine(`Its cache was not used: ${advice}`);
  if (projectListeners.length > 0) scope.writeLine(`Its project listeners did not run: ${advice}`);
}
