import { afterAll, expect, test } from "@jest/globals";
import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { Autofix, configure, hasFile } from "../../src/index.js";
import { bumpDependency, nodeTest, npmAuditAutofix } from "../../src/packs/node/index.js";
import { startTestMachine } from "../../src/testing/index.js";
import { tempDir } from "../helpers/temp-dir.js";
import { folderOf, fromWindows, gitIn, json, padRegistry } from "./kit.js";

const registry = await padRegistry();
const { PATH, HOME } = process.env;
afterAll(() => Object.assign(process.env, { PATH, HOME }));

/** Puts one manager on PATH, with a home folder whose settings name only the loopback registry. */
function use(program, script) {
  const yarnrc = {
    npmRegistryServer: registry.url,
    unsafeHttpWhitelist: ["127.0.0.1"],
    enableTelemetry: false,
  };
  const home = folderOf({
    ".npmrc": registry.npmrc,
    ".yarnrc": `registry "${registry.url}/"\ndisable-self-update-check true\ncache-folder "${tempDir()}"\n`,
    ...(script && {
      [`bin/${program}`]: `#!/bin/sh\nexec node "${resolve("test/packs/managers/node_modules", script)}" "$@"`,
    }),
  });
  Object.assign(process.env, { HOME: home, PATH: `${home}/bin:${PATH}` });
  return { ".npmrc": registry.npmrc, ".yarnrc.yml": json(yarnrc) };
}

async function lockfileOf(files, program, lockfile) {
  const cwd = folderOf(files);
  const env = { PATH: process.env.PATH, HOME: process.env.HOME, npm_config_audit: "false" };
  await promisify(execFile)(program, ["install"], { cwd, env });
  return readFileSync(join(cwd, lockfile), "utf8");
}

const machineOf = (goals) =>
  startTestMachine(
    configure((sdm) => (sdm.addEditors(bumpDependency), { all: { test: hasFile("run-goals"), goals } })),
    { channels: ["dev"] },
  );

const manifest = (pad, scripts) =>
  json({ name: "cart", scripts: { test: "node -r pad -e 0", ...scripts }, dependencies: { pad } });

test.each([
  ["npm", "npm", "package-lock.json", undefined],
  ["pnpm", "pnpm", "pnpm-lock.yaml", "pnpm/bin/pnpm.cjs"],
  ["Yarn 1", "yarn", "yarn.lock", "yarn/bin/yarn.js"],
  ["Yarn 4", "yarn", "yarn.lock", "@yarnpkg/cli-dist/bin/yarn.js"],
])(
  "%s: a bump runs no script, and its lockfile passes a frozen install",
  async (_, program, lockfile, script) => {
    const settings = use(program, script);
    const lock = await lockfileOf({ ...settings, "package.json": manifest("^1.0.0") }, program, lockfile);
    const ran = join(process.env.HOME, "ran");
    const hooks = Object.fromEntries(
      ["preinstall", "postinstall", "prepare"].map((name) => [name, `touch "${ran}"`]),
    );
    await using sdm = await machineOf(nodeTest());

    await sdm.push({ ...settings, "package.json": fromWindows(manifest("^1.0.0", hooks)), [lockfile]: lock });
    const bump = await sdm.command(
      "bump-dependency",
      { package: "pad", version: "2.0.0" },
      { channel: "dev" },
    );
    expect([bump.code, existsSync(ran)]).toEqual([0, false]);
    const branch = "bump-pad-2.0.0";
    expect(gitIn(sdm, "diff", "--name-only", "main", branch).trim().split("\n")).toEqual(
      [lockfile, "package.json"].sort(),
    );
    expect(gitIn(sdm, "show", `${branch}:package.json`)).toBe(fromWindows(manifest("^2.0.0", hooks)));

    const bumped = await sdm.push({ "run-goals": "" }, { branch });
    expect(await bumped.logOf("node-test")).toMatch(/pad 2\.0\.0\n[^]*Saved cache "node"/);
    expect([bumped.stateOf("node-test"), existsSync(ran)]).toEqual(["success", true]);
  },
);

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
  process.env.PATH = folderOf({ git: `#!/bin/sh\nPATH="${PATH}" exec git "$@"` });
  expect(await failureOf({ "yarn.lock": "" })).toMatch(/yarn.*no such program/);
});
