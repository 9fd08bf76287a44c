import * as z from "zod";
import type { GitProject } from "../../project/git-project.js";
import { messageOf } from "../../support/errors.js";
import { hasFailed } from "../execution/goal-result.js";
import { scopeOf } from "../execution/goal-scope.js";
import type { GoalInvocation } from "../goals/goal-invocation.js";
import { checkedRegistration, type GoalProjectListenerRegistration } from "../goals/goal.js";
import { parseSettings } from "../parse-settings.js";
import type { PushTerm } from "../push-tests/push-test.js";
import { cacheSettingsOf } from "./cache-settings.js";
import { transferOptionsOf } from "./compressing-goal-cache.js";
import { fileDetailsShape } from "./file-details-schema.js";
import type { GoalOutput } from "./file-details.js";
import { outputsOf, worthSaving } from "./goal-files.js";
import { restoreInput, saveOutputs, type Outputs } from "./outputs.js";
import { classifiersOf } from "./transfer.js";

/** One object can serve `cachePut`, `cacheRestore` and `cacheRemove`. */
export interface GoalCacheOptions<Entry = GoalOutput> {
  entries: readonly Entry[];
  pushTest?: PushTerm;
  /** What `cacheRestore` runs, once, if any entry cannot be restored. */
  onCacheMiss?: GoalProjectListenerRegistration | readonly GoalProjectListenerRegistration[];
}

/** Saves outputs after the goal's work has succeeded. Unlike with `output`, a failure to save is only logged. */
export function cachePut({ entries, pushTest }: GoalCacheOptions): GoalProjectListenerRegistration {
  checkEntries("cachePut", fileDetailsShape.output, entries);
  return {
    name: "cache put",
    pushTest,
    events: ["after"],
    async listener(project, invocation) {
      if (!worthSaving.has(project)) return;
      await tryEach(entries, project, invocation, (outputs, classifier) => {
        const parts = entries.filter((entry) => entry.classifier === classifier);
        return saveOutputs(outputs, project.baseDir, parts, transferOptionsOf(invocation));
      });
    },
  };
}

/** Restores outputs before the goal's work. Unlike with `input`, a miss is no failure. */
export function cacheRestore(
  options: GoalCacheOptions<GoalOutput | { classifier: string }>,
): GoalProjectListenerRegistration {
  const { entries, pushTest, onCacheMiss = [] } = options;
  checkEntries("cacheRestore", fileDetailsShape.input, entries);
  const fallbacks = [onCacheMiss].flat().map((fallback) => checkedRegistration(fallback, "listener"));
  return {
    name: "cache restore",
    pushTest,
    events: ["before"],
    async listener(project, invocation, event) {
      if (await tryEach(entries, project, invocation, restoreInput)) return undefined;
      for (const fallback of await scopeOf(invocation).applicable(fallbacks)) {
        if (fallback.events && !fallback.events.includes(event)) continue;
        const result = await fallback.listener(project, invocation, event);
        if (hasFailed(result)) return result;
      }
      return undefined;
    },
  };
}

/** Removes outputs after the goal's work has succeeded. After a failure they stay, for a retry. */
export function cacheRemove(
  options: GoalCacheOptions<GoalOutput | { classifier: string }>,
): GoalProjectListenerRegistration {
  const { entries, pushTest } = options;
  checkEntries("cacheRemove", fileDetailsShape.input, entries);
  return {
    name: "cache remove",
    pushTest,
    events: ["after"],
    async listener(project, invocation) {
      if (!worthSaving.has(project)) return;
      await tryEach(entries, project, invocation, (outputs, classifier) => outputs.remove(classifier));
    },
  };
}

function checkEntries(caller: string, schema: z.ZodType, entries: unknown): void {
  parseSettings(z.object({ entries: schema }), { entries }, caller);
}

/** Logs what fails, and returns whether all went well. */
async function tryEach(
  entries: readonly { classifier: string }[],
  project: GitProject,
  invocation: GoalInvocation,
  step: (outputs: Outputs, classifier: string) => Promise<void>,
): Promise<boolean> {
  if (cacheSettingsOf(invocation).enabled === false) return false;
  let allWell = true;
  for (const classifier of classifiersOf(entries)) {
    try {
      await step(outputsOf(invocation, project), classifier);
    } catch (error) {
      invocation.signal.throwIfAborted();
      scopeOf(invocation).writeLine(messageOf(error));
      allWell = false;
    }
  }
  return allWell;
}
