import { readdir, realpath } from "node:fs/promises";
import { join } from "node:path";
import { selectionOf } from "../../../project/globs.js";
import { joinPath } from "../../../project/paths.js";
import type { FilePattern } from "../file-details.js";
import { entryAt, insidePath } from "./paths.js";

/** The path and all below it, parents first, but for `.git`. No link is followed. */
export async function* walk(
  root: string,
  path: string,
  skipFolder?: string,
): AsyncGenerator<{ path: string; isFolder: boolean }> {
  const top = entryAt(root, path);
  if (!top) return;
  const pending = [{ path, isFolder: top.isDirectory() }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.path !== "") yield next;
    if (!next.isFolder) continue;
    const children = await readdir(join(root, next.path), { withFileTypes: true });
    for (const child of children.sort((a, b) => (a.name < b.name ? 1 : -1))) {
      if (child.name === skipFolder || (next.path === "" && insidePath(child.name) === undefined)) continue;
      pending.push({ path: joinPath(next.path, child.name), isFolder: child.isDirectory() });
    }
  }
}

/** The files and links that match. */
export async function matchingFiles(
  dir: string,
  globs: string | readonly string[],
  skipFolder?: string,
): Promise<string[]> {
  const { folder, matches } = selectionOf(globs);
  const found: string[] = [];
  for await (const { path, isFolder } of walk(await realpath(dir), folder, skipFolder)) {
    if (!isFolder && matches(path)) found.push(path);
  }
  return found;
}

/** What there is to save. A folder stands for all that is in it. */
export async function selectPaths(dir: string, pattern: FilePattern): Promise<string[]> {
  if ("globPattern" in pattern) return matchingFiles(dir, pattern.globPattern);
  const path = insidePath(pattern.directory);
  return path !== undefined && entryAt(await realpath(dir), path) ? [path || "."] : [];
}
