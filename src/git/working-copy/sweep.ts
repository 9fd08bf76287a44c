import { createHash } from "node:crypto";
import { lstatSync, readdirSync, readFileSync, type Stats, unlinkSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { entryAt, inodeAt, trackedPaths } from "./git-index.js";
import type { Handover } from "./populate.js";

const ENTRIES_PER_TURN = 250;
const MAX_COMPARED_BYTES = 256 * 1024;

/**
 * Leaves in `dir` only the tracked files that nobody has touched since the handover, and says if that is all.
 * `git clean` is not enough: it misses modes, pipes, a nested `.git` and whatever is in a submodule's folder.
 * Any write, chmod, link or rename moves a file's change time, and no program can set that back.
 */
export async function sweep(
  dir: string,
  handover: Handover,
  discard: (path: string) => void,
): Promise<boolean> {
  if (lstatSync(dir).mode !== handover.folderMode) throw new Error(`${dir} is not the folder it was.`);
  const files = trackedPaths(handover.index);
  const folders = foldersOf(files.keys());
  const pending = [""];
  let [seen, kept] = [0, 0];
  for (const prefix of pending) {
    for (const name of readdirSync(`${dir}/${prefix}`)) {
      if (++seen % ENTRIES_PER_TURN === 0) await nextTurn();
      const path = prefix + name;
      const stats = lstatSync(`${dir}/${path}`);
      if (stats.isDirectory()) {
        if (folders.has(path) && stats.mode === handover.folderMode) pending.push(`${path}/`);
        else discard(`${dir}/${path}`);
      } else if (isUntouched(`${dir}/${path}`, stats, files.get(path), handover)) kept++;
      else unlinkSync(`${dir}/${path}`);
    }
  }
  return kept === files.size;
}

function isUntouched(path: string, stats: Stats, at: number | undefined, handover: Handover): boolean {
  if (at === undefined || stats.ctimeMs > handover.timeMs) return false;
  // A file keeps its times when a folder above it is renamed, and so may stand at the path of another.
  if (stats.ino % 2 ** 32 !== inodeAt(handover.index, at)) return false;
  if (stats.ctimeMs < handover.timeMs) return true;
  // The clock ticks only every few milliseconds, so time says nothing of the files that git wrote last.
  const { mode, id } = entryAt(handover.index, at);
  const allowed = handover.folderMode & (mode & 0o100 ? 0o777 : 0o666);
  const isAsWritten =
    stats.mode === ((mode & ~0o777) | allowed) && stats.nlink === 1 && stats.mtimeMs === stats.ctimeMs;
  if (!isAsWritten || !stats.isFile() || stats.size > MAX_COMPARED_BYTES) return false;
  return createHash("sha1").update(`blob ${stats.size}\0`).update(readFileSync(path)).digest("hex") === id;
}

function foldersOf(files: Iterable<string>): Set<string> {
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
