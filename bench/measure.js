// What the benchmarks share.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as pause } from "node:timers/promises";

export const CLI = join(resolve(process.env.SDM_DIST ?? join(import.meta.dirname, "../dist")), "cli/main.js");
export const quick = process.argv.includes("--quick");

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const round = (value) => Number(value.toPrecision(3));

/** Prints a figure beside its target. A miss makes the exit code 1. */
export function judge(what, value, { atLeast = -Infinity, atMost = Infinity }) {
  const met = value >= atLeast && value <= atMost;
  if (!met) process.exitCode = 1;
  const target = atMost === Infinity ? `at least ${atLeast}` : `at most ${atMost}`;
  console.log(`${what}: ${round(value)} (target: ${target}, ${met ? "met" : "MISSED"})`);
}

export const has = (program) =>
  !spawnSync(program, ["--version"], { env: { ...process.env, ACT_DISABLE_VERSION_CHECK: "1" } }).error;
export const BUILDBOT_MISSING = "Buildbot is missing: apt-get install buildbot buildbot-worker";

const children = new Set();
let scratch;
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
  if (scratch) rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
});
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));

/** A new folder, which is removed when the benchmark ends. */
export function scratchDir() {
  scratch ??= mkdtempSync(join(tmpdir(), "sdm-bench-"));
  return mkdtempSync(join(scratch, "dir-"));
}

/** Starts a program that ends with the benchmark. It sees none of the user's hub or forge settings. */
export function launch(command, args, { env, ...options } = {}) {
  const { PATH, HOME } = process.env;
  const child = spawn(command, args, {
    stdio: "ignore",
    env: { PATH, HOME, XDG_STATE_HOME: scratchDir(), ...env },
    ...options,
  });
  children.add(child);
  const exited = once(child, "exit").finally(() => children.delete(child));
  return { child, exited, stop: () => (child.kill(), exited) };
}

/** Repeats `look` until it gives something. */
export async function until(look, what, everyMs = 5) {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline; await pause(everyMs)) {
    const found = await (async () => look())().catch(() => undefined);
    if (found) return found;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

export async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

export const KEY = "bench";

/** Runs `sdm hub` or `sdm start` with default settings, until it is healthy. */
export async function startSdm(args, env = {}, data = scratchDir()) {
  const port = await freePort();
  const program = launch(process.execPath, [CLI, ...args, "--port", `${port}`, "--data", data], {
    env: { SDM_API_KEY: KEY, ...env },
  });
  const url = `http://127.0.0.1:${port}`;
  await until(async () => (await fetch(`${url}/health`)).ok, "the hub");
  const graphql = async (query) => {
    const headers = { authorization: `Bearer ${KEY}`, "content-type": "application/json" };
    const { data, errors } = await (
      await fetch(`${url}/graphql`, { method: "POST", headers, body: JSON.stringify({ query }) })
    ).json();
    if (errors) throw new Error(errors[0].message);
    return data;
  };
  return { ...program, port, url, data, graphql };
}
