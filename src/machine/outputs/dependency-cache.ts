import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { realpath } from "node:fs/promises";
import { join, relative } from "node:path";
import { SdmError, messageOf } from "../../support/errors.js";
import { pack } from "./archive/pack.js";
import { describeSize, entryAt, insidePath } from "./archive/paths.js";
import { matchingFiles, selectPaths } from "./archive/select.js";
import { unpack } from "./archive/unpack.js";
import type { DependencyCache } from "./file-details.js";
import { HubFiles, type ArchiveName, type HubAccess, type TransferOptions } from "./hub-files.js";

/** Enough for a restart of the hub. Beyond it, doing without the cache is likely to be quicker. */
const PATIENCE_MS = 30_000;

/** The key to save a cache under, taken before the goal could change its key files. Null for no need. */
export type KeyToSave = string | null;

/** One working copy's dependency caches. What goes wrong is logged, and fails nothing. */
export class DependencyCaches {
  readonly #hub: HubFiles;

  constructor(
    access: HubAccess,
    private readonly dir: string,
    private readonly options: TransferOptions,
  ) {
    this.#hub = new HubFiles(access, options, PATIENCE_MS);
  }

  async restore(cache: DependencyCache): Promise<KeyToSave> {
    let toSave: KeyToSave = null;
    await this.#attempt(cache, "restored", async () => {
      const key = (toSave = await keyOf(this.dir, cache));
      const [archive] = await this.#hub.find({ ...nameOf(cache, key), older: cache.reuseOlder });
      if (!archive) return this.options.log?.(`No cache "${cache.classifier}" fits yet`);
      // A cache is from another commit, so it must not replace this one's files.
      await unpack(this.#hub.download(archive), this.dir, { ...this.options, keepExisting: true });
      if (archive.key === key) toSave = null;
      const what = `${toSave ? "an older " : ""}cache "${cache.classifier}"`;
      this.options.log?.(`Restored ${what} from ${archive.from} (${describeSize(archive.size)})`);
    });
    return toSave;
  }

  /** Without what `restore` returned, the key files are read as they are now. */
  async save(cache: DependencyCache, toSave: KeyToSave | undefined): Promise<void> {
    if (toSave === null) return;
    await this.#attempt(cache, "saved", async () => {
      const name = nameOf(cache, toSave ?? (await keyOf(this.dir, cache)));
      if (toSave === undefined && (await this.#hub.find(name)).length > 0) return;
      const paths = await selectPaths(this.dir, cache.pattern);
      if (paths.length === 0) throw new SdmError("not-found", "Nothing matches its pattern.");
      const size = await this.#hub.upload(name, pack(this.dir, paths));
      this.options.log?.(`Saved cache "${cache.classifier}" (${describeSize(size)})`);
    });
  }

  async #attempt(cache: DependencyCache, done: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.options.signal?.throwIfAborted();
      this.options.log?.(`Cache "${cache.classifier}" was not ${done}: ${messageOf(error)}`);
    }
  }
}

/** The name holds all that even an older cache must have in common with the one that is wanted. */
function nameOf({ classifier, pattern, key: extra }: DependencyCache, key: string): ArchiveName {
  const kinship = JSON.stringify([pattern, extra, process.platform, process.arch]);
  const digest = createHash("sha256").update(kinship).digest("hex").slice(0, 16);
  return { kind: "cache", name: `${classifier}/${digest}`, key };
}

async function keyOf(dir: string, { keyFiles }: DependencyCache): Promise<string> {
  const root = await realpath(dir);
  const paths = await matchingFiles(root, keyFiles, "node_modules");
  if (paths.length === 0) throw new SdmError("not-found", `No key file matches ${String(keyFiles)}.`);
  const key = createHash("sha256");
  for (const path of paths) {
    const real = insidePath(relative(root, await realpath(join(root, path))));
    if (!real || !entryAt(root, real)?.isFile()) {
      throw new SdmError("invalid", `The key file ${path} does not lead to a file of the working copy.`);
    }
    const contents = createHash("sha256");
    for await (const chunk of createReadStream(join(root, real))) contents.update(chunk as Buffer);
    key.update(`${path}\0`).update(contents.digest());
  }
  return key.digest("hex");
}
