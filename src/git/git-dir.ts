import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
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

export function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "EISDIR"].includes(codeOf(error) ?? "")) return undefined;
    throw error;
  }
}
