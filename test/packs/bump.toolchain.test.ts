import { expect, test } from "@jest/globals";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { nodeTest } from "../../src/packs/node/index.js";
import { fromWindows, gitIn } from "./kit.js";
import { lockfileOf, machineOf, manifest, use } from "./managers-kit.js";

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
