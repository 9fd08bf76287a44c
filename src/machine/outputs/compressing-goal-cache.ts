import { createHash, randomUUID } from "node:crypto";
import { mkdir, open, readdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import type { GitProject } from "../../project/git-project.js";
import { SdmError, codeOf } from "../../support/errors.js";
import { scopeOf } from "../execution/goal-scope.js";
import type { GoalInvocation } from "../goals/goal-invocation.js";
import { pack } from "./archive/pack.js";
import { unpack } from "./archive/unpack.js";
import { cacheSettingsOf, type CacheConfiguration, type GoalCache } from "./cache-settings.js";
import type { TransferOptions } from "./hub-files.js";
import { hubOutputs, type Outputs } from "./outputs.js";

const KEPT_MS = 30 * 24 * 60 * 60_000;
const SET_FOLDER = /^set-[0-9a-f]{32}$/;

/** Keeps each output as a tar.gz: in the folder `sdm.cache.path` if that is set, and otherwise on the hub. */
export class CompressingGoalCache implements GoalCache {
  put(invocation: GoalInvocation, project: GitProject, files: string[], classifier: string): Promise<void> {
    return outputsFor(invocation, project.baseDir).save(classifier, [files].flat());
  }

  retrieve(invocation: GoalInvocation, project: GitProject, classifier: string): Promise<void> {
    return outputsFor(invocation, project.baseDir).restore(classifier);
  }

  remove(invocation: GoalInvocation, classifier: string): Promise<void> {
    return outputsFor(invocation, "").remove(classifier);
  }
}

export function settingThatReplacesHub({ path, store }: CacheConfiguration): string | undefined {
  if (store && !(store instanceof CompressingGoalCache)) return "sdm.cache.store";
  return path === undefined ? undefined : "sdm.cache.path";
}

export const transferOptionsOf = (invocation: GoalInvocation): TransferOptions => ({
  log: (line) => scopeOf(invocation).writeLine(line),
  signal: invocation.signal,
});

function outputsFor(invocation: GoalInvocation, dir: string): Outputs {
  const { path } = cacheSettingsOf(invocation);
  const options = transferOptionsOf(invocation);
  if (path !== undefined) return folderOutputs(resolve(path), invocation.goalEvent.goalSetId, dir, options);
  const { runtime, token } = scopeOf(invocation);
  return hubOutputs({ hubUrl: runtime.hubUrl, token }, dir, options);
}

const digest = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 32);

function folderOutputs(root: string, goalSetId: string, dir: string, options: TransferOptions): Outputs {
  const { log, signal } = options;
  const fileOf = (name: string): string => join(root, `set-${digest(goalSetId)}`, `${digest(name)}.tar.gz`);
  return {
    async save(name, paths) {
      const file = fileOf(name);
      const partial = `${file}.${randomUUID()}.partial`;
      if (await mkdir(dirname(file), { recursive: true })) await removeOldSets(root);
      try {
        await writeFile(partial, pack(dir, paths), { flush: true, signal });
        await rename(partial, file);
      } finally {
        await rm(partial, { force: true });
      }
      log?.(`Saved output "${name}" in ${root}`);
    },
    async restore(name) {
      await using file = await open(fileOf(name)).catch((error: unknown) => {
        if (codeOf(error) !== "ENOENT") throw error;
        throw new SdmError(
          "not-found",
          `No goal of this set saved it in ${root}. If one ran elsewhere, remove sdm.cache.path to use the hub.`,
        );
      });
      await unpack(file.createReadStream(), dir, { signal });
      log?.(`Restored input "${name}" from ${root}`);
    },
    remove: (name) => rm(fileOf(name), { force: true }),
  };
}

async function removeOldSets(root: string): Promise<void> {
  for (const name of (await readdir(root)).filter((one) => SET_FOLDER.test(one))) {
    const folder = join(root, name);
    // Another machine may be removing it too.
    const stats = await stat(folder).catch(() => undefined);
    if (stats && stats.mtimeMs < Date.now() - KEPT_MS) await rm(folder, { recursive: true, force: true });
  }
}
