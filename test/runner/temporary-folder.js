// Jest's global set-up. Whatever the tests and the programs that they kill leave behind goes with one folder.
import { accessSync, constants, mkdtempSync, realpathSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** In memory, git's small files cost half as much, and no commit of a store waits for the disk. */
const MEMORY = "/dev/shm";
const NEEDED_BYTES = 2 * 2 ** 30;

export default function useTemporaryFolder() {
  const inMemory = !process.env.TMPDIR && !process.env.TEST_SUITE && hasRoomForPrograms(MEMORY);
  const dir = realpathSync(mkdtempSync(join(inMemory ? MEMORY : tmpdir(), "sdm-tests-")));
  process.env.TMPDIR = dir;
  process.once("exit", () => rmSync(dir, { recursive: true, force: true, maxRetries: 5 }));
  for (const signal of ["SIGHUP", "SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
}

function hasRoomForPrograms(folder) {
  const program = join(folder, `sdm-probe-${process.pid}`);
  try {
    writeFileSync(program, "", { mode: 0o700 });
    accessSync(program, constants.X_OK);
    const { bavail, bsize } = statfsSync(folder);
    return bavail * bsize >= NEEDED_BYTES;
  } catch {
    return false;
  } finally {
    rmSync(program, { force: true });
  }
}
