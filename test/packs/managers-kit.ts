import { afterAll } from "@jest/globals";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { configure, hasFile } from "../../src/index.js";
import { bumpDependency } from "../../src/packs/node/index.js";
import { startTestMachine } from "../../src/testing/index.js";
import { tempDir } from "../helpers/temp-dir.js";
import { folderOf, json, padRegistry } from "./kit.js";

export const registry = await padRegistry();
const { PATH, HOME } = process.env;
afterAll(() => Object.assign(process.env, { PATH, HOME }));

/** Puts one manager on PATH, with a home folder whose settings name only the loopback registry. */
export function use(program, script) {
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

export async function lockfileOf(files, program, lockfile) {
  const cwd = folderOf(files);
  const env = { PATH: process.env.PATH, HOME: process.env.HOME, npm_config_audit: "false" };
  await promisify(execFile)(program, ["install"], { cwd, env });
  return readFileSync(join(cwd, lockfile), "utf8");
}

export const machineOf = (goals) =>
  startTestMachine(
    configure((sdm) => (sdm.addEditors(bumpDependency), { all: { test: hasFile("run-goals"), goals } })),
    { channels: ["dev"] },
  );

export const manifest = (pad, scripts) =>
  json({ name: "cart", scripts: { test: "node -r pad -e 0", ...scripts }, dependencies: { pad } });
