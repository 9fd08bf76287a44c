import { expect, test } from "@jest/globals";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { tempDir } from "../helpers/temp-dir.js";
import { followTutorial } from "./tutorial.js";

const TIMEOUT_MS = 900_000;
const API_KEY = "a-key-for-the-installed-package";
const root = fileURLToPath(new URL("../..", import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

// A user's shell has neither our tools on PATH nor the settings that `npm run` passes down.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package_|lifecycle_|config_local_prefix)/.test(name),
    ),
  ),
  PATH: process.env
    .PATH!.split(":")
    .filter((folder) => !folder.endsWith("node_modules/.bin"))
    .join(":"),
};

async function run(cwd: string, program: string, ...args: string[]) {
  return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: Infinity })).stdout.trim();
}

/** A repository of the project's files as they are now, committed or not, with nothing built or installed. */
async function freshClone() {
  const clone = gitRepo(undefined, "open-sdm");
  const files = await run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0")) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(clone.dir, file));
  }
  clone.commit();
  return clone.dir;
}

/** Installs the package in a new project, and loads each of its entry points there. */
async function installElsewhere(source: string) {
  const project = tempDir();
  writeFileSync(join(project, "package.json"), JSON.stringify({ name: "a-team", private: true }));
  await run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);

  const entryPoints = Object.keys(manifest.exports).filter((path) => !path.endsWith(".json"));
  const imports = entryPoints.map((path) => `import "${join(manifest.name, path)}";`);
  await run(project, process.execPath, "--input-type=module", "--eval", imports.join("\n"));
  return project;
}

async function goalStates(url: string): Promise<string[]> {
  const response = await fetch(`${url}/graphql`, {
    method: "POST",
    headers: { authorization: `Bearer ${API_KEY}`, "content-type": "application/json" },
    body: JSON.stringify({ query: "{ SdmGoal(_first: 100) { uniqueName state } }" }),
  });
  const { data } = await response.json();
  return data.SdmGoal.map((goal: { state: string }) => goal.state);
}

async function expectDemoToWork(cwd: string, program: string, ...args: string[]) {
  const data = tempDir();
  const sdm = spawn(program, [...args, "--port", "0", "--data", data], {
    cwd,
    env: { ...env, SDM_API_KEY: API_KEY },
  });
  const exited = once(sdm, "exit");
  let output = "";
  sdm.stdout.on("data", (chunk) => (output += chunk));
  sdm.stderr.on("data", (chunk) => (output += chunk));

  try {
    const hubFile = join(data, "hub.json");
    await eventually(() => expect(existsSync(hubFile) || sdm.exitCode !== null).toBe(true), TIMEOUT_MS / 2);
    const { url } = await eventually(() => JSON.parse(readFileSync(hubFile, "utf8")), 1_000);
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+/);

    await eventually(async () => {
      const states = await goalStates(url);
      expect(states.filter((state) => state === "success").length).toBeGreaterThan(1);
      expect(states).toContain("failure");
      expect(states.filter((state) => /^(planned|requested|in_process)$/.test(state))).toEqual([]);
      expect(output).toContain(url);
    }, 120_000);

    sdm.kill("SIGTERM");
    expect(await exited).toEqual([0, null]);
    await expect(fetch(`${url}/health`)).rejects.toThrow();
  } catch (error) {
    sdm.kill("SIGTERM");
    throw new Error(`The demo failed. It printed:\n${output}`, { cause: error });
  }
}

test(
  "the demo and the tutorial work from a packed tarball",
  async () => {
    const folder = tempDir();
    const [{ filename }] = JSON.parse(await run(root, "npm", "pack", "--json", "--pack-destination", folder));
    const project = await installElsewhere(join(folder, filename));
    await expectDemoToWork(project, join(project, "node_modules/.bin/sdm"), "start", "--demo");
    await followTutorial({ ...env, PATH: `${join(project, "node_modules/.bin")}:${env.PATH}` });
  },
  TIMEOUT_MS,
);

if (process.env.TEST_ALL) {
  test(
    "the demo works from a git URL",
    async () => {
      const project = await installElsewhere(`git+${pathToFileURL(await freshClone())}`);
      await expectDemoToWork(project, join(project, "node_modules/.bin/sdm"), "start", "--demo");
    },
    TIMEOUT_MS,
  );
}

test(
  "`npm start` runs the demo and passes on SIGTERM",
  async () => {
    await expectDemoToWork(process.env.TEST_ALL ? await freshClone() : root, "npm", "start", "--");
  },
  TIMEOUT_MS,
);
