import { lstatSync, readdirSync, unlinkSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { trackedPaths } from "./git-index.js";
import type { Handover } from "./populate.js";

const ENTRIES_PER_TURN = 250;

/**
 * Leaves in `dir` only the tracked files that nobody has touched since the handover.
 * `git clean` is not enough: it misses modes, pipes, a nested `.git` and whatever is in a submodule's folder.
 * Any write, chmod, link or rename moves a file's change time, and no program can set that back.
 */
export async function sweep(dir: string, handover: Handover, discard: (path: string) => void): Promise<void> {
  if (lstatSync(dir).mode !== handover.folderMode) throw new Error(`${dir} is not the folder it was.`);
  const files = trackedPaths(handover.index);
  const folders = foldersOf(files);
  const pending = [""];
  let seen = 0;
  for (const prefix of pending) {
    for (const name of readdirSync(`${dir}/${prefix}`)) {
      if (++seen % ENTRIES_PER_TURN === 0) await nextTurn();
      const path = prefix + name;
      const stats = lstatSync(`${dir}/${path}`);
      if (stats.isDirectory()) {
        if (folders.has(path) && stats.mode === handover.folderMode) pending.push(`${path}/`);
        else discard(`${dir}/${path}`);
      } else if (!files.has(path) || stats.ctimeMs >= handover.timeMs) unlinkSync(`${dir}/${path}`);
    }
  }
}

function foldersOf(files: Set<string>): Set<string> {
  const folders = new Set<string>();
  for (const file of files) {
    for (let end = file.lastIndexOf("/"); end > 0; end = file.lastIndexOf("/", end - 1)) {
      const folder = file.slice(0, end);
      if (folders.has(folder)) break;
      folders.add(folder);
    }
  }
  return folders;
}
