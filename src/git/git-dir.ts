import {
  closeSync,
  constants,
  fstatSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { codeOf } from "../support/errors.js";

/**
 * Writes a repository by hand, which saves the process that `git init` would cost.
 * These few small writes are synchronous because a trip to the thread pool takes longer than each.
 */
export function writeGitDir(gitDir: string, files: Record<string, string | Buffer | undefined>): void {
  for (const folder of ["objects", "refs"]) mkdirSync(join(gitDir, folder), { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    if (content === undefined) continue;
    if (name.includes("/")) mkdirSync(dirname(join(gitDir, name)), { recursive: true });
    writeFileSync(join(gitDir, name), content);
  }
}

export const BARE_REPOSITORY = {
  config: "[core]\n\trepositoryformatversion = 0\n\tbare = true\n",
  HEAD: "ref: refs/heads/main\n",
};

/** The files that let a repository read the objects of another, and know where its history is cut off. */
export function borrowingFrom(gitDir: string): Record<string, string | undefined> {
  return {
    "objects/info/alternates": `${join(gitDir, "objects")}\n`,
    shallow: readIfPresent(join(gitDir, "shallow")),
  };
}

/** Git follows no longer chain. */
const MAX_BORROWING_DEPTH = 5;

/** The folders that an `objects` folder reads further objects from. */
export function borrowedFolders(objectsDir: string, depth = 0): string[] {
  const listed = depth > MAX_BORROWING_DEPTH ? "" : readIfPresent(join(objectsDir, "info", "alternates"));
  return (listed?.split("\n") ?? [])
    .filter((line) => line !== "" && !line.startsWith("#"))
    .map((line) => resolve(objectsDir, line))
    .flatMap((folder) => [folder, ...borrowedFolders(folder, depth + 1)]);
}

/** Whether a repository holds only files and folders, and borrows from nowhere but `lenders`. */
export function keepsToItself(gitDir: string, lenders: readonly string[]): boolean {
  const isPlain = (dir: string): boolean =>
    readdirSync(dir, { withFileTypes: true }).every((entry) =>
      entry.isDirectory() ? isPlain(join(dir, entry.name)) : entry.isFile(),
    );
  if (!lstatSync(gitDir).isDirectory() || !isPlain(gitDir)) return false;
  const listed = readIfPresent(join(gitDir, "objects", "info", "alternates")) ?? "";
  return listed.split("\n").every((line) => line === "" || lenders.includes(line));
}

/** Reads only a plain file. A repository's code may have left a link in its place, or a pipe that never ends. */
export function readIfPresent(path: string): string | undefined {
  let file: number | undefined;
  try {
    file = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    return fstatSync(file).isFile() ? readFileSync(file, "utf8") : undefined;
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "ELOOP", "ENXIO"].includes(codeOf(error) ?? "")) return undefined;
    throw error;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
