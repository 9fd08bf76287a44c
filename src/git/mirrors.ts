import { createHash } from "node:crypto";
import { renameSync } from "node:fs";
import { setMaxListeners } from "node:events";
import { join, resolve } from "node:path";
import { SdmError } from "../support/errors.js";
import { ObjectReaders } from "./mirror/cat-file.js";
import { MirrorStore, type StoreServices } from "./mirror/mirror-store.js";
import { ObjectCache } from "./mirror/objects.js";
import { RemoteMirror } from "./mirror/remote-mirror.js";
import { removeUnusedMirrors } from "./mirror/unused.js";
import type { Mirrors } from "./types.js";
import { WorkingCopyPool } from "./working-copy/pool.js";

/** Opens a folder of mirrors, and removes the working copies that a crash left in it. */
export function openMirrors(dir: string): Mirrors {
  const root = resolve(dir);
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const copies = new WorkingCopyPool(join(root, "work"));
  const stores = new Map<string, MirrorStore>();
  const services: StoreServices = {
    readers: new ObjectReaders(),
    cache: new ObjectCache(),
    closing: closing.signal,
    hasWorkingCopies: (mirrorDir) => copies.isUsing(mirrorDir),
  };

  return {
    dir: root,
    scratchDir: () => copies.scratchDir(),
    of(remote) {
      let store = stores.get(remote.id);
      if (!store) {
        store = new MirrorStore(join(root, "repos", folderName(remote.id)), services);
        stores.set(remote.id, store);
      }
      return new RemoteMirror(remote, store, copies);
    },
    removeUnused: (before) =>
      removeUnusedMirrors(join(root, "repos"), before, (mirrorDir, to) => {
        const store = [...stores.values()].find(({ dir }) => dir === mirrorDir);
        if (!closing.signal.aborted && (store?.letGoIfUnused(before) ?? true)) renameSync(mirrorDir, to);
      }),
    async [Symbol.asyncDispose]() {
      closing.abort(new SdmError("canceled", "The git mirrors are closed."));
      await Promise.all([copies.close(), ...[...stores.values()].map((store) => store.idle())]);
      services.readers.closeAll();
    },
  };
}

/** Readable, and by its hash distinct for `a/b` and `a-b`, also where the file system ignores case. */
function folderName(id: string): string {
  const hash = createHash("sha256").update(id).digest("hex").slice(0, 16);
  return `${id.replace(/\W+/g, "-").slice(-40).replace(/^-/, "")}-${hash}.git`;
}
