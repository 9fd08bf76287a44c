// How soon `sdm start` is ready and what it holds when idle, beside Buildbot with its worker; and `sdm --help`.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { BUILDBOT_MISSING, CLI, freePort, has, judge, launch } from "../measure.js";
import { median, quick, round, scratchDir, startSdm, until } from "../measure.js";

const [ROUNDS, IDLE_MS] = quick ? [2, 500] : [5, 5000];

/** The resident memory of these processes and all that they started. */
function megabytesOf(pids) {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
  const family = new Set(pids);
  for (const parent of family) for (const [pid, ppid] of rows) if (ppid === parent) family.add(pid);
  return rows.reduce((sum, [pid, , kilobytes]) => sum + (family.has(pid) ? kilobytes : 0), 0) / 1024;
}

/** Each sets its folders up, and gives a function that starts its programs and returns them once they are ready. */
const contestants = {
  "open-sdm"() {
    const [home, data] = [scratchDir(), scratchDir()];
    execFileSync(process.execPath, [CLI, "init"], { cwd: home });
    return async () => [await startSdm(["start", "--config", join(home, "atomist.config.ts")], {}, data)];
  },
};

async function buildbot() {
  const [master, worker, port] = [join(scratchDir(), "master"), scratchDir(), await freePort()];
  mkdirSync(master);
  writeFileSync(
    join(master, "master.cfg"),
    `from buildbot.plugins import schedulers, util, worker
BuildmasterConfig = dict(buildbotNetUsageData=None, workers=[worker.Worker("w", "bench")],
    builders=[util.BuilderConfig(name="job", workernames=["w"], factory=util.BuildFactory())],
    schedulers=[schedulers.SingleBranchScheduler(name="main", branch="main", builderNames=["job"])],
    protocols=dict(pb=dict(port="tcp:${port}:interface=127.0.0.1")))
`,
  );
  execFileSync("buildbot", ["create-master", "--quiet", "-r", master]);
  execFileSync("buildbot-worker", ["create-worker", "-q", "-r", worker, `127.0.0.1:${port}`, "w", "bench"]);
  const log = join(master, "twistd.log");
  const logged = (text) => until(() => readFileSync(log, "utf8").includes(text), text);
  return async () => {
    writeFileSync(log, "");
    const programs = [launch("buildbot", ["start", "--nodaemon", master])];
    // A worker that finds no master waits for seconds before it tries again.
    await logged("BuildMaster is running");
    programs.push(launch("buildbot-worker", ["start", "--nodaemon", worker]));
    await logged("Worker w attached");
    return programs;
  };
}

if (has("buildbot") && has("buildbot-worker")) contestants.Buildbot = buildbot;
else console.log(BUILDBOT_MISSING);

const entrants = [];
for (const [name, setUp] of Object.entries(contestants))
  entrants.push({ name, start: await setUp(), runs: [] });
// The first round makes each one's database, and is not counted.
for (let turn = 0; turn <= ROUNDS; turn++) {
  for (const { start, runs } of entrants) {
    const began = performance.now();
    const programs = await start();
    const ms = performance.now() - began;
    if (turn > 0) await pause(IDLE_MS);
    runs.push({ ms, megabytes: megabytesOf(programs.map(({ child }) => child.pid)) });
    for (const { stop } of programs.reverse()) await stop();
  }
}
const figures = Object.fromEntries(
  entrants.map(({ name, runs: [first, ...runs] }) => [
    name,
    {
      "first start, ms": round(first.ms),
      "ready, ms": round(median(runs.map(({ ms }) => ms))),
      "idle, MB": round(median(runs.map(({ megabytes }) => megabytes))),
    },
  ]),
);
console.table(figures);
if (figures.Buildbot) {
  const share = (what) => figures["open-sdm"][what] / figures.Buildbot[what];
  judge("Time to be ready, as a share of Buildbot's", share("ready, ms"), { atMost: 0.5 });
  judge("Idle memory, as a share of Buildbot's", share("idle, MB"), { atMost: 1 });
}

const empty = join(scratchDir(), "empty.js");
writeFileSync(empty, "");
const programs = [[empty], [CLI, "--help"]].map((args) => ({ args, times: [] }));
for (let turn = 0; turn < ROUNDS * 6; turn++) {
  for (const { args, times } of programs) {
    const began = performance.now();
    const [code] = await launch(process.execPath, args, { stdio: "pipe" }).exited;
    if (code !== 0) throw new Error(`node ${args.join(" ")} failed.`);
    times.push(performance.now() - began);
  }
}
const [bare, help] = programs.map(({ times }) => median(times));
console.log(`node with an empty file: ${round(bare)} ms. sdm --help: ${round(help)} ms.`);
judge("sdm --help, as a multiple of a bare start", help / bare, { atMost: 2 });
