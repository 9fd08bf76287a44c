import { expect, test } from "@jest/globals";
import { Autofix } from "../../src/index.js";
import { nodeTest, npmAuditAutofix } from "../../src/packs/node/index.js";
import { folderOf, fromWindows, gitIn } from "./kit.js";
import { lockfileOf, machineOf, manifest, registry, use } from "./managers-kit.js";

test("an audit mends the lockfile, and keeps its format", async () => {
  const settings = use("npm");
  const lock = await lockfileOf({ "package.json": manifest("1.0.0") }, "npm", "package-lock.json");
  await using sdm = await machineOf([new Autofix().with(npmAuditAutofix), nodeTest()]);
  const files = { "package.json": manifest("^1.0.0"), "package-lock.json": fromWindows(lock) };
  expect(
    (
      await sdm.push({
        ".npmrc": `${settings[".npmrc"]}omit-lockfile-registry-resolved=true`,
        ...files,
        "run-goals": "",
      })
    ).stateOf("autofix"),
  ).toBe("stopped");
  expect(await (await sdm.latest()).logOf("node-test")).toContain("pad 1.0.1");
  const mended = gitIn(sdm, "show", "main:package-lock.json");
  expect(mended).toContain(`"resolved": "${registry.url}/pad/-/pad-1.0.1.tgz"`);
  expect(mended).toMatch(/^\uFEFF([^\n]*\r\n)+$/);
});

test("downloads are cached, and a stale lockfile or a missing program fails", async () => {
  use("yarn", "yarn/bin/yarn.js");
  const lock = await lockfileOf({ "package.json": manifest("1.0.0") }, "npm", "package-lock.json");
  await using sdm = await machineOf(nodeTest());
  await sdm.push({ "package.json": manifest("1.0.0"), "package-lock.json": lock, "run-goals": "" });
  registry.downloads.length = 0;
  expect(await (await sdm.push({ "a.js": "" })).logOf("node-test")).toContain("pad 1.0.0");
  expect(registry.downloads).toEqual([]);

  const failureOf = async (files) => (await sdm.push(files)).goal("node-test").description;
  expect(await failureOf({ "package.json": manifest("2.0.0") })).toContain("npm ci exited");
  expect(await failureOf({ "package-lock.json": null, "yarn.lock": "__metadata:" })).toContain(
    "needs Yarn 2 or later",
  );
  process.env.PATH = folderOf({ git: `#!/bin/sh\nPATH="${process.env.PATH}" exec git "$@"` });
  expect(await failureOf({ "yarn.lock": "" })).toMatch(/yarn.*no such program/);
});
