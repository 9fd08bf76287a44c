import { afterAll } from "@jest/globals";
import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { eventually } from "./eventually.js";
import { graphqlClient } from "./graphql.js";
import { tempDir } from "./temp-dir.js";

export const KEY = "test-admin-key";
export const SECRET = "test-webhook-secret";
export const CLI = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

export interface ProcessOptions {
  cwd?: string;
  /** Undefined unsets a variable. */
  env?: Record<string, string | undefined>;
  input?: string;
}

const running = new Set<ChildProcess>();
afterAll(async () => {
  await Promise.all([...running].map((child) => child.kill("SIGKILL") && once(child, "exit")));
});

/** Starts a program that is killed when the test file ends. It finds no hub and no cache of the developer's. */
export function spawnProgram(command: string, args: string[], { cwd, env, input }: ProcessOptions = {}) {
  const home = tempDir();
  const child = spawn(command, args, {
    cwd: cwd ?? home,
    env: { ...process.env, XDG_STATE_HOME: home, XDG_CACHE_HOME: home, ...env },
  });
  running.add(child);
  child.stdin.on("error", () => {}).end(input);
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  child.once("exit", () => running.delete(child));
  const exited = once(child, "close").then(([code]) => ({ code: code as number | null, ...output }));

  return {
    child,
    output,
    exited,
    stop(signal: NodeJS.Signals = "SIGTERM") {
      child.kill(signal);
      return exited;
    },
    /** Waits for standard output to match, and fails at once if the program ends without that. */
    async printed(pattern: RegExp) {
      const match = await eventually(() => {
        const found = pattern.exec(output.stdout);
        if (found || !running.has(child)) return found;
        throw new Error(`Not printed: ${pattern}\n${output.stdout}\n${output.stderr}`);
      });
      const found = match ?? pattern.exec((await exited).stdout);
      if (!found) throw new Error(`It ended without printing ${pattern}\n${output.stdout}\n${output.stderr}`);
      return found;
    },
  };
}

/** In `npm test` it ends before optimising would pay. A test that sets NODE_OPTIONS gets Node as it is. */
export function spawnSdm(args: string[], options?: ProcessOptions) {
  const isPlain = process.env.TEST_SUITE || options?.env?.NODE_OPTIONS;
  const flags = isPlain ? [] : ["--no-opt", "--liftoff-only", "--single-threaded-gc"];
  return spawnProgram(process.execPath, [...flags, CLI, ...args], options);
}

/** Runs the built CLI to its end. */
export const sdm = (args: string[], options?: ProcessOptions) => spawnSdm(args, options).exited;

/** Writes a config file in a folder of its own, and returns its path. */
export function configFile(source: string) {
  const file = join(tempDir(), "atomist.config.ts");
  writeFileSync(file, source);
  return file;
}

/** Runs `sdm hub ...` or `sdm start ...`, on a free port and a new data folder unless given others, until it is ready. */
export async function startSdm(
  args: string[],
  options: ProcessOptions & { data?: string; port?: number } = {},
) {
  const { data = tempDir(), port = 0 } = options;
  const env = { SDM_API_KEY: KEY, SDM_WEBHOOK_SECRET: SECRET, ...options.env };
  const program = spawnSdm([...args, "--port", String(port), "--data", data], { ...options, env });
  const [url] = await program.printed(/http:\/\/127\.0\.0\.1:\d+/);
  return {
    ...program,
    url,
    data,
    graphql: graphqlClient(url, KEY),
    /** Runs a command against this hub. */
    cli: (...command: string[]) => sdm(command, { env: { SDM_HUB_URL: url, SDM_API_KEY: KEY } }),
    /** Starts it again on the same port and data, once it has been stopped. */
    restart: () => startSdm(args, { ...options, data, port: Number(new URL(url).port) }),
  };
}

/** Runs `sdm start --hub`, until its machine has registered. */
export async function joinHub(
  url: string,
  config: string,
  args: string[] = [],
  options: ProcessOptions = {},
) {
  const env = { SDM_API_KEY: KEY, ...options.env };
  const program = spawnSdm(["start", "--hub", url, "--config", config, ...args], { ...options, env });
  await program.printed(/is ready/);
  return program;
}
