import { readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";

const DISCARDED = ".discarded";

/** `discard` moves a mirror's folder to `to` unless it is in use. */
export async function removeUnusedMirrors(
  folder: string,
  before: number,
  discard: (dir: string, to: string) => void,
): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const dir = join(folder, name);
    if (!name.endsWith(DISCARDED) && (await lastFetched(dir)) >= before) continue;
    // Renamed first, so that nobody finds half a mirror.
    if (!name.endsWith(DISCARDED)) discard(dir, dir + DISCARDED);
    await rm(name.endsWith(DISCARDED) ? dir : dir + DISCARDED, { recursive: true, force: true });
  }
}

async function lastFetched(dir: string): Promise<number> {
  const changed = (path: string): Promise<number> =>
    stat(join(dir, path)).then(
      ({ mtimeMs }) => mtimeMs,
      () => 0,
    );
  return Math.max(await changed("."), await changed("objects/pack"));
}
