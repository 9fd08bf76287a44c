// Passes an output from one machine through a hub to another, and compares each process's peak memory with
// the same run for a small output.
// Usage: node bench/outputs/run.js [--quick]
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { CLI, quick } from "../measure.js";

const PEAK_REPORTER = new URL("report-peak.js", import.meta.url).href;
const KEY = "bench-key";
const SMALL_MB = 1;
const TARGET = 1.5;
const sizes = quick ? [200] : [200, 1000];

const config = (megabytes) => `
  import { configure, script } from "open-sdm";
  export const configuration = configure(() => ({ all: { goals: [
    script("build", "head -c ${megabytes}000000 /dev/urandom > big; cksum big > big.sum",
      { output: [{ classifier: "big", pattern: { globPattern: "big*" } }] }),
    script("check", "cksum big | cmp - big.sum", { input: ["big"], preApproval: true }),
  ] } }), { name: "bench", version: "1.0.0", policy: "durable" });`;

async function measure(megabytes) {
  const dir = mkdtempSync(join(tmpdir(), "sdm-bench-"));
  const inherited = Object.entries(process.env).filter(([name]) => !/^(SDM|GITHUB|GITEA|SLACK)_/.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    SDM_LOG_LEVEL: "warn",
    SDM_API_KEY: KEY,
    XDG_STATE_HOME: dir,
  };
  const stops = [];

  /** Resolves once it prints `ready`. Its `stop` gives its peak resident memory in MiB. */
  async function start(name, args, ready) {
    const peakFile = join(dir, `${name}.peak`);
    const child = spawn(process.execPath, ["--import", PEAK_REPORTER, CLI, ...args, "--data", name], {
      cwd: dir,
      env: { ...env, PEAK_FILE: peakFile },
      stdio: ["ignore", "pipe", "inherit"],
    });
    const exited = once(child, "exit");
    const end = () => (child.kill(), exited);
    stops.push(end);
    let printed = "";
    child.stdout.on("data", (text) => (printed += text));
    while (!ready.test(printed)) {
      if (child.exitCode !== null) throw new Error(`The ${name} ended:\n${printed}`);
      await pause(20);
    }
    const stop = () => end().then(() => Number(readFileSync(peakFile, "utf8")) / 1024);
    return { match: ready.exec(printed)[0], stop };
  }

  try {
    const hub = await start("hub", ["hub", "--port", "0"], /http:\/\/127\.0\.0\.1:\d+/);
    const graphql = async (query) => {
      const headers = { authorization: `Bearer ${KEY}`, "content-type": "application/json" };
      const body = JSON.stringify({ query });
      return (await (await fetch(`${hub.match}/graphql`, { method: "POST", headers, body })).json()).data;
    };
    const reached = async (name, state) => {
      for (; ; await pause(200)) {
        const [goal] = (await graphql(`{ SdmGoal(uniqueName: "${name}") { id state description } }`)).SdmGoal;
        if (goal?.state === state) return goal.id;
        if (["failure", "skipped"].includes(goal?.state)) throw new Error(`${name}: ${goal.description}`);
      }
    };
    const machine = (name) => start(name, ["start", "--hub", hub.match], /is ready/);
    const git = (...args) =>
      execFileSync("git", ["-c", "user.name=Bench", "-c", "user.email=bench@example.com", ...args], {
        cwd: dir,
      });
    const commit = () => git("-C", "shop", "commit", "-q", "--allow-empty", "-m", "Change nothing");

    writeFileSync(join(dir, "atomist.config.ts"), config(megabytes));
    git("init", "-q", "-b", "main", "shop");
    commit();
    execFileSync(process.execPath, [CLI, "watch", join(dir, "shop"), "--hub", hub.match], { env });
    const sender = await machine("sender");
    commit();
    const check = await reached("check", "waiting_for_pre_approval");
    const peaks = { sender: await sender.stop() };
    const receiver = await machine("receiver");
    await graphql(`mutation { approveGoal(id: "${check}") { id } }`);
    await reached("check", "success");
    return { ...peaks, receiver: await receiver.stop(), hub: await hub.stop() };
  } finally {
    for (const stop of stops.reverse()) await stop();
    rmSync(dir, { recursive: true, force: true });
  }
}

const small = await measure(SMALL_MB);
for (const megabytes of sizes) {
  for (const [name, peak] of Object.entries(await measure(megabytes))) {
    const ratio = peak / small[name];
    if (ratio >= TARGET) process.exitCode = 1;
    console.log(
      `${megabytes} MB, ${name}: ${peak.toFixed(0)} MiB, ${ratio.toFixed(2)} times its ${small[name].toFixed(0)} ` +
        `MiB for ${SMALL_MB} MB (target: under ${TARGET}, ${ratio < TARGET ? "met" : "MISSED"})`,
    );
  }
}
