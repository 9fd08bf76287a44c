import { SdmError, codeOf } from "../../support/errors.js";
import type { GoalScope } from "../execution/goal-scope.js";
import { cacheSettingsOf } from "./cache-settings.js";
import { settingThatReplacesHub } from "./compressing-goal-cache.js";
import { DependencyCaches, type KeyToSave } from "./dependency-cache.js";
import type { FileDetails } from "./file-details.js";
import type { HubAccess, TransferOptions } from "./hub-files.js";
import { hubOutputs, restoreInput, saveOutputs, type Outputs } from "./outputs.js";

/** All that a process with no machine needs to move a goal's files. Plain JSON, but the token is a secret. */
export interface FileJob extends HubAccess, FileDetails {
  /** Set when the configuration has turned outputs and caches off. */
  disabled?: boolean;
  /** The setting, if any, that makes the goals on a machine keep their outputs off the hub. */
  divertedBy?: string;
}

/** Plain JSON. */
export interface RestoredFiles {
  cacheKeys: KeyToSave[];
}

interface FileOptions extends TransferOptions {
  /** In place of the hub's. */
  outputs?: Outputs;
}

/** The attempts whose declared files something has taken on, or reported as unused. */
export const accountedFor = new WeakSet<GoalScope>();

export function fileJobOf(scope: GoalScope, { input = [], output = [], cache = [] }: FileDetails): FileJob {
  accountedFor.add(scope);
  const job = { hubUrl: scope.runtime.hubUrl, token: scope.token, input, output, cache };
  if (input.length + output.length + cache.length === 0) return job;
  const settings = cacheSettingsOf(scope.invocation);
  return { ...job, disabled: settings.enabled === false, divertedBy: settingThatReplacesHub(settings) };
}

/** Puts the goal's inputs, and then its caches, into `dir`. Throws if an input cannot be had. */
export async function restoreFiles(
  job: FileJob,
  dir: string,
  options: FileOptions = {},
): Promise<RestoredFiles> {
  const inputs = classifiersOf(job.input ?? []);
  if (job.disabled) {
    if (inputs.length === 0) return { cacheKeys: [] };
    throw new SdmError("config", `Cannot restore input "${inputs[0]}": sdm.cache.enabled is false.`);
  }
  const outputs = options.outputs ?? hubOutputs(job, dir, options);
  for (const classifier of inputs) {
    await restoreInput(outputs, classifier).catch((cause: unknown) => {
      if (options.outputs || !job.divertedBy || codeOf(cause) !== "not-found") throw cause;
      throw new SdmError(
        "not-found",
        `Cannot restore input "${classifier}": no earlier Job saved it, and ${job.divertedBy} keeps other ` +
          "goals' outputs where a Job cannot read them. Remove that setting to use the hub.",
        { cause },
      );
    });
  }

  const caches = new DependencyCaches(job, dir, options);
  const cacheKeys: KeyToSave[] = [];
  for (const cache of job.cache ?? []) cacheKeys.push(await caches.restore(cache));
  return { cacheKeys };
}

/** For after the goal's work has succeeded, while its attempt still runs. Throws if an output cannot be saved. */
export async function saveFiles(
  job: FileJob,
  dir: string,
  options: FileOptions & { restored?: RestoredFiles } = {},
): Promise<void> {
  if (job.disabled) return options.log?.("Nothing is saved, since sdm.cache.enabled is false");
  await saveOutputs(options.outputs ?? hubOutputs(job, dir, options), dir, job.output ?? [], options);

  const caches = new DependencyCaches(job, dir, options);
  for (const [index, cache] of (job.cache ?? []).entries()) {
    await caches.save(cache, options.restored?.cacheKeys[index]);
  }
}

export const classifiersOf = (input: NonNullable<FileDetails["input"]>): string[] => [
  ...new Set(input.map((entry) => (typeof entry === "string" ? entry : entry.classifier))),
];
