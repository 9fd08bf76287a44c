import { afterAll } from "@jest/globals";
import { mkdtempSync, realpathSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

const root = realpathSync(mkdtempSync(join(tmpdir(), "sdm-test-")));
// A program that a later hook stops may still be writing here. What is left goes with the run's folder.
afterAll(() => rm(root, { recursive: true, force: true }).catch(() => {}));

/** An empty folder that is removed after the test file. Its name has a space, as users' folders do. */
export function tempDir() {
  return mkdtempSync(join(root, "a dir-"));
}
