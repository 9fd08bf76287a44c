import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { mkdir, open, readdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { SdmError, codeOf } from "../../support/errors.js";
import type { BlobStore } from "./blob-store.js";

const INCOMING = "incoming";

/** Removes what a crash left half written. Nothing may be writing there. */
export const removePartialBlobs = (root: string): Promise<void> =>
  rm(join(root, INCOMING), { recursive: true, force: true });

/** A folder for each group. */
export function diskBlobStore(root: string): BlobStore {
  const incoming = join(root, INCOMING);
  const fileOf = (group: string, number: number): string => join(root, group, String(number));

  return {
    async put(group, number, bytes) {
      const partial = join(incoming, randomUUID());
      try {
        await makeFolder(incoming);
        await writeFile(partial, bytes, { flush: true, mode: 0o600 });
        await makeFolder(join(root, group));
        await rename(partial, fileOf(group, number));
        await syncFolder(join(root, group));
      } catch (cause) {
        await rm(partial, { force: true });
        if (codeOf(cause) !== "ENOSPC" && codeOf(cause) !== "EDQUOT") throw cause;
        throw new SdmError("disk-full", "The hub's disk is full. Make room in its data folder.", { cause });
      }
    },
    read: (group, number, start) => createReadStream(fileOf(group, number), { start }),
    sizeOf: async (group, number) => (await stat(fileOf(group, number)).catch(unlessMissing))?.size,
    remove: (group) => rm(join(root, group), { recursive: true, force: true, maxRetries: 3 }),
    groups: async () =>
      ((await readdir(root).catch(unlessMissing)) ?? []).filter((name) => name !== INCOMING),
  };
}

function unlessMissing(error: unknown): undefined {
  if (codeOf(error) !== "ENOENT") throw error;
}

async function makeFolder(path: string): Promise<void> {
  const first = await mkdir(path, { recursive: true, mode: 0o700 });
  if (first) await syncFolder(dirname(first));
}

async function syncFolder(path: string): Promise<void> {
  await using folder = await open(path);
  await folder.sync();
}
