import { afterAll } from "@jest/globals";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const root = realpathSync(mkdtempSync(join(tmpdir(), "sdm-test-")));
afterAll(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));

/** An empty folder that is removed after the test file. Its name has a space, as users' folders do. */
export function tempDir() {
  return mkdtempSync(join(root, "a dir-"));
}
