import { expect, test } from "@jest/globals";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { spawnProgram } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";

test("the example in docs/testing.md passes under node:test, which then ends by itself", async () => {
  const [config, example] = [...readFileSync("docs/testing.md", "utf8").matchAll(/```[tj]s\n(.*?)```/gs)];
  const cwd = tempDir();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(resolve("."), join(cwd, "node_modules/open-sdm"));
  writeFileSync(join(cwd, "atomist.config.ts"), config[1]);
  writeFileSync(join(cwd, "delivery.test.mjs"), example[1]);

  const args = ["--test", "--test-reporter=tap", "delivery.test.mjs"];
  const { code, stdout } = await spawnProgram(process.execPath, args, { cwd }).exited;
  expect([code, stdout]).toEqual([0, expect.stringContaining("# pass 2\n# fail 0")]);
});
