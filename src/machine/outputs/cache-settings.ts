import * as z from "zod";
import type { GitProject } from "../../project/git-project.js";
import type { GoalInvocation } from "../goals/goal-invocation.js";
import { parseSettings } from "../parse-settings.js";

/** Keeps outputs. Key them by `invocation.goalEvent.goalSetId` and the classifier, so that commits never mix. */
export interface GoalCache {
  /** `files` are paths from `project.baseDir`. A folder stands for all that is in it. */
  put(invocation: GoalInvocation, project: GitProject, files: string[], classifier: string): Promise<void>;
  /** Throws if there is none. */
  retrieve(invocation: GoalInvocation, project: GitProject, classifier: string): Promise<void>;
  remove(invocation: GoalInvocation, classifier: string): Promise<void>;
}

export interface CacheConfiguration {
  /** False turns outputs and dependency caches off. Default true. */
  enabled?: boolean;
  /** A folder in which `CompressingGoalCache` keeps outputs, in place of the hub. */
  path?: string;
  /** Default: a `CompressingGoalCache`. */
  store?: GoalCache;
}

const isStore = (store: Partial<GoalCache> | null): boolean =>
  (["put", "retrieve", "remove"] as const).every((method) => typeof store?.[method] === "function");

export const cacheConfiguration = z
  .strictObject({
    enabled: z.boolean(),
    path: z.string().min(1),
    store: z.custom<GoalCache>(
      (store) => isStore(store as GoalCache | null),
      "expected an object with put, retrieve and remove, such as new CompressingGoalCache()",
    ),
  })
  .partial()
  .optional();

export function cacheSettingsOf({ configuration, pullRequest }: GoalInvocation): CacheConfiguration {
  const settings = parseSettings(
    cacheConfiguration.unwrap(),
    configuration.sdm.cache ?? {},
    "The configuration's sdm.cache",
  );
  // Nothing says that a store of one's own keeps a fork's files from other commits.
  return pullRequest?.fromFork ? { ...settings, store: undefined } : settings;
}
