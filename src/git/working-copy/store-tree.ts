import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { git } from "../run-git.js";

/** Copies into the mirror what a working copy has committed since `base`, and gives the tree of its HEAD. */
export async function storeTree(
  workDir: string,
  mirrorDir: string,
  base: string,
  signal?: AbortSignal,
): Promise<string> {
  const here = { gitDir: join(workDir, ".git"), signal };
  const tree = (await git(["rev-parse", "--verify", "HEAD^{tree}"], here)).trim();
  const pack = join(mirrorDir, "objects", "pack", "pack");
  mkdirSync(dirname(pack), { recursive: true });
  const input = `${tree}\n^${base}^{tree}\n`;
  await git(["pack-objects", "--quiet", "--revs", "--local", "--non-empty", pack], { ...here, input });
  return tree;
}
