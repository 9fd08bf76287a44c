import { SdmError, codeOf, messageOf } from "../../support/errors.js";
import { pack } from "./archive/pack.js";
import { describeSize } from "./archive/paths.js";
import { selectPaths } from "./archive/select.js";
import { unpack } from "./archive/unpack.js";
import type { GoalOutput } from "./file-details.js";
import { HubFiles, type HubAccess, type TransferOptions } from "./hub-files.js";

const PATIENCE_MS = 10 * 60_000;

/** Where one working copy's outputs go, and its inputs come from. */
export interface Outputs {
  save(classifier: string, paths: string[]): Promise<void>;
  /** Throws if there is none. */
  restore(classifier: string): Promise<void>;
  remove(classifier: string): Promise<void>;
}

export function hubOutputs(access: HubAccess, dir: string, options: TransferOptions): Outputs {
  const hub = new HubFiles(access, options, PATIENCE_MS);
  const { log, signal } = options;
  return {
    async save(name, paths) {
      const size = await hub.upload({ kind: "output", name }, pack(dir, paths));
      log?.(`Saved output "${name}" (${describeSize(size)})`);
    },
    async restore(name) {
      for (const archive of await hub.find({ kind: "output", name })) {
        await unpack(hub.download(archive), dir, { signal });
        log?.(`Restored input "${name}" from ${archive.from} (${describeSize(archive.size)})`);
      }
    },
    remove: (name) => hub.removeOutput(name),
  };
}

export async function hubHasInput(
  access: HubAccess,
  name: string,
  options: TransferOptions,
): Promise<boolean> {
  try {
    return (await new HubFiles(access, options, PATIENCE_MS).find({ kind: "output", name })).length > 0;
  } catch (error) {
    if (codeOf(error) === "not-found") return false;
    throw error;
  }
}

/** Entries with one classifier make one output. */
export async function saveOutputs(
  outputs: Outputs,
  dir: string,
  entries: readonly GoalOutput[],
  { log }: TransferOptions,
): Promise<void> {
  for (const classifier of new Set(entries.map((entry) => entry.classifier))) {
    const patterns = entries.filter((entry) => entry.classifier === classifier).map(({ pattern }) => pattern);
    await explained(`Cannot save output "${classifier}"`, async () => {
      const paths = new Set((await Promise.all(patterns.map((one) => selectPaths(dir, one)))).flat());
      if (paths.size > 0) return outputs.save(classifier, [...paths]);
      const sought = patterns.flatMap((pattern) => Object.values<string | string[]>(pattern).flat());
      log?.(`Output "${classifier}" was not saved: nothing matches ${sought.join(", ")}`);
    });
  }
}

export const restoreInput = (outputs: Outputs, classifier: string): Promise<void> =>
  explained(`Cannot restore input "${classifier}"`, () => outputs.restore(classifier));

async function explained(task: string, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (cause) {
    const code = cause instanceof SdmError ? cause.code : codeOf(cause) === "ENOSPC" ? "disk-full" : "failed";
    throw new SdmError(code, `${task}: ${messageOf(cause)}`, { cause });
  }
}
