import { differingEntries, readCommit } from "../../git/mirror/history.js";
import type { GitObjects } from "../../git/types.js";
import { bears, type Mark } from "./change-marks.js";

const MAX_COMMITS = 30;

/**
 * The recent commit that made this very change, if its files are still as it left them. A transform such as
 * "append a line" would otherwise be applied to its own result once that is merged.
 */
export async function findLanded(
  objects: GitObjects,
  head: string,
  mark: Mark,
  files: readonly string[],
): Promise<string | undefined> {
  const commits = new Set([head]);
  for (const sha of commits) {
    // A shallow repository lacks some parents.
    const commit = await readCommit(objects, sha).catch(() => undefined);
    if (commit && bears(commit.message, mark)) {
      const since = new Set((await differingEntries(sha, head, objects)).map(({ path }) => path));
      return files.some((path) => since.has(path)) ? undefined : sha;
    }
    for (const parent of commit?.parents ?? []) if (commits.size < MAX_COMMITS) commits.add(parent);
  }
  return undefined;
}
