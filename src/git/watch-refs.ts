import { type FSWatcher, readdirSync, statSync, watch } from "node:fs";
import { join } from "node:path";

const POLL_MS = 400;
/** Gathers the few file operations of one ref update into one call. */
const SETTLE_MS = 1;
const REF_FOLDERS = ["refs/heads", "refs/tags", "reftable"];
const REF_FILES = ["HEAD", "packed-refs"];

/**
 * Calls `onChange` soon after a branch, a tag or HEAD may have moved. It is a hint: compare the refs.
 * File events make it quick, and a poll covers file systems without them and a folder that is replaced.
 * It does not keep Node alive.
 */
export function watchRefs(gitDir: string, onChange: () => void): Disposable {
  const watchers = new Map<string, { inode: bigint | undefined; watcher: FSWatcher }>();
  let folders: string[] = [];
  let fingerprint = "";
  let settling: NodeJS.Timeout | undefined;

  // Git moves a ref by renaming a file, which changes the folder's time. So no ref file needs a look.
  const takeFingerprint = () =>
    [...REF_FILES.map((name) => join(gitDir, name)), ...folders]
      .map(statOf)
      .map((stats) => `${stats?.ino} ${stats?.ctimeNs}`)
      .join();

  function changed(): void {
    settling ??= setTimeout(() => {
      settling = undefined;
      rescan();
      onChange();
    }, SETTLE_MS).unref();
  }

  function unwatch(folder: string): void {
    watchers.get(folder)?.watcher.close();
    watchers.delete(folder);
  }

  function ensureWatched(folder: string, matters: (name: string) => boolean): void {
    const inode = statOf(folder)?.ino;
    if (watchers.get(folder)?.inode !== inode) unwatch(folder);
    if (watchers.has(folder) || inode === undefined) return;
    try {
      const watcher = watch(folder, { persistent: false }, (_, name) => {
        // A folder that is removed reports its own name. Its successor may get the same inode.
        if (name !== null && folder.endsWith(`/${name}`)) unwatch(folder);
        if (name === null || matters(name)) changed();
      });
      watchers.set(folder, { inode, watcher: watcher.on("error", () => unwatch(folder)) });
    } catch {
      // The folder went away, or the host is out of watches. The poll still sees every change.
    }
  }

  function watchTree(folder: string): string[] {
    ensureWatched(folder, (name) => !name.endsWith(".lock"));
    return [folder, ...subfoldersOf(folder).flatMap(watchTree)];
  }

  function rescan(): void {
    ensureWatched(gitDir, (name) => REF_FILES.includes(name));
    folders = REF_FOLDERS.flatMap((name) => watchTree(join(gitDir, name)));
    const wanted = new Set([gitDir, ...folders]);
    for (const folder of watchers.keys()) if (!wanted.has(folder)) unwatch(folder);
    fingerprint = takeFingerprint();
  }

  rescan();
  const poll = setInterval(() => takeFingerprint() !== fingerprint && changed(), POLL_MS).unref();
  return {
    [Symbol.dispose]() {
      clearInterval(poll);
      clearTimeout(settling);
      for (const folder of watchers.keys()) unwatch(folder);
    },
  };
}

function statOf(path: string) {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function subfoldersOf(folder: string): string[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    return entries.filter((entry) => entry.isDirectory()).map((entry) => join(folder, entry.name));
  } catch {
    return [];
  }
}
