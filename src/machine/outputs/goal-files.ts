import type { GitProject } from "../../project/git-project.js";
import { SdmError, codeOf, messageOf } from "../../support/errors.js";
import { parseResult, stateOf } from "../execution/goal-result.js";
import { FinalFailure, scopeOf, type GoalScope } from "../execution/goal-scope.js";
import type { GoalInvocation } from "../goals/goal-invocation.js";
import type { Goal } from "../goals/goal.js";
import { cacheSettingsOf } from "./cache-settings.js";
import { CompressingGoalCache, settingThatReplacesHub, transferOptionsOf } from "./compressing-goal-cache.js";
import { hubHasInput, hubOutputs, type Outputs } from "./outputs.js";
import { accountedFor, fileJobOf, restoreFiles, saveFiles } from "./transfer.js";

/** The configured store, for one working copy. */
export function outputsOf(invocation: GoalInvocation, project: GitProject): Outputs {
  const settings = cacheSettingsOf(invocation);
  const { store = new CompressingGoalCache() } = settings;
  const { runtime, token } = scopeOf(invocation);
  const [hub, options] = [{ hubUrl: runtime.hubUrl, token }, transferOptionsOf(invocation)];
  return {
    save: (classifier, paths) => store.put(invocation, project, paths, classifier),
    async restore(classifier) {
      // A Kubernetes Job saves its outputs on the hub, whatever the store is.
      const isFromJob = settingThatReplacesHub(settings) && (await hubHasInput(hub, classifier, options));
      try {
        await store.retrieve(invocation, project, classifier);
      } catch (error) {
        if (!isFromJob) throw error;
        return hubOutputs(hub, project.baseDir, options).restore(classifier);
      }
      // A store of one's own may itself use the hub, so only a folder is known to hold another goal's output.
      if (isFromJob && settings.path !== undefined) {
        throw new SdmError(
          "config",
          "A Job saved one on the hub, and another goal one in sdm.cache.path. Remove that setting, or rename one.",
        );
      }
    },
    remove: (classifier) => store.remove(invocation, classifier),
  };
}

/** Restores what the goal declares, and gives the function that saves what it declares. */
export async function restoreDeclared(
  invocation: GoalInvocation,
  project: GitProject,
): Promise<() => Promise<void>> {
  const job = fileJobOf(scopeOf(invocation), invocation.goal.details);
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
export function checkFilesWereMoved(scope: GoalScope, goal: Goal, result: unknown): void {
  if (accountedFor.has(scope) || !maySucceed(result)) return;
  accountedFor.add(scope);
  const { details, projectListeners } = goal;
  const advice = "the goal took no working copy. Wrap its code in doWithProject.";
  if (details.input?.length || details.output?.length) {
    throw new FinalFailure(`Its ${details.input?.length ? "input" : "output"} was not used: ${advice}`);
  }
  if (details.cache?.length) scope.writeLine(`Its cache was not used: ${advice}`);
  if (projectListeners.length > 0) scope.writeLine(`Its project listeners did not run: ${advice}`);
}
