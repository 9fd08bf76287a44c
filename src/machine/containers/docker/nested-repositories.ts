import { realpath, rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { git, type GitOptions } from "../../../git/run-git.js";
import { SdmError } from "../../../support/errors.js";
import { walk } from "../../outputs/archive/select.js";

const SUBMODULE_ENTRY = /^160000 [^\t]*\t(.*)$/s;

/**
 * `git add` runs git in each submodule, with that one's settings, and makes a submodule of any repository that
 * it meets. So those lose their `.git`. It never enters one that is ignored, such as a cached dependency.
 */
export async function removeNestedGitDirs(
  dir: string,
  gitDir: string,
  options: Pick<GitOptions, "signal" | "run">,
): Promise<void> {
  const root = await realpath(dir);
  const list = async (...which: string[]): Promise<string[]> =>
    (await git(["--work-tree=.", "ls-files", "-z", ...which], { ...options, cwd: root, gitDir })).split("\0");
  const submodules = (await list("--stage")).flatMap((entry) => SUBMODULE_ENTRY.exec(entry)?.[1] ?? []);
  const untracked = (await list("--others", "--exclude-standard")).filter((path) => path.endsWith("/"));

  const found: string[] = [];
  for (const repository of [...submodules, ...untracked.map((path) => path.slice(0, -1))]) {
    if (repository.includes("\uFFFD")) {
      throw new SdmError("invalid", `The name of the repository ${repository} is not UTF-8. Rename it.`);
    }
    for await (const { path } of walk(root, repository)) {
      if (basename(path).toLowerCase() === ".git") found.push(path);
    }
  }
  for (const path of found) await rm(join(root, path), { recursive: true, force: true });
}
