import { expect, test } from "@jest/globals";
import { spawnProgram } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";

// The runner leans on Jest's internals, so an upgrade could make it swallow failures.
test("each kind of failure is reported, at its line, and a file's variables end with it", async () => {
  const options = [
    "--runInBand",
    "--json",
    "--testMatch=**/failing/{stray,tests}.ts",
    `--cacheDirectory=${tempDir()}`,
  ];
  const jest = spawnProgram(process.execPath, ["node_modules/jest/bin/jest.js", ...options], { cwd: "." });
  const { code, stdout } = await jest.exited;
  const [stray, tests] = JSON.parse(stdout).testResults.sort((a, b) => a.name.localeCompare(b.name));
  expect(tests.assertionResults).toMatchObject([
    { status: "passed" },
    { status: "failed", failureMessages: [expect.stringContaining("tests.ts:5:")] },
    { status: "failed" },
    { status: "failed" },
  ]);
  expect([code, stray.status, stray.message]).toEqual([
    1,
    "failed",
    expect.stringContaining("Nobody caught this"),
  ]);
});
