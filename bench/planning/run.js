// Compares planning with one `git clone` of the same repository, and measures how replay grows.
// Usage: node bench/planning/run.js [--quick] [plan] [replay]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { judge, median, quick, round } from "../measure.js";
import { DIST, git, loadInternals, monorepo, RULE_COUNT, writeConfig } from "./fixtures.js";

const FILES = 5000;
const TARGETS = { shareOfClone: { atMost: 0.1 }, marginalCostGrowth: { atMost: 1.25 } };

const { loadMachine, openMirrors, planGoals, pretendPush, startThrowaway } = await loadInternals(
  "cli/load-machine.js",
  "git/mirrors.js",
  "machine/planning/index.js",
  "hub/pushes/pretend-push.js",
  "testing/throwaway.js",
);
const scratch = mkdtempSync(join(tmpdir(), "sdm-bench-"));

async function timed(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

async function plan() {
  const dir = join(scratch, "plan.git");
  const { commit } = monorepo(dir, FILES);
  const machine = await loadMachine(writeConfig(join(scratch, "plan.ts")));
  const mirrors = openMirrors(join(scratch, "mirrors"));
  const cloneUrl = `file://${dir}`;
  const repo = { id: "1", owner: "bench", name: "shop", defaultBranch: "main", isPrivate: true, cloneUrl };

  const planPush = async ([before, sha]) => {
    const after = { sha, message: "Change" };
    const push = { id: sha, branch: "main", before: { sha: before }, after, commits: [after], repo };
    const { error, rules, goals } = await planGoals(machine, { push }, { mirrors });
    const evaluated = rules.filter(({ result }) => result === "matched" || result === "unmatched");
    if (error || evaluated.length !== RULE_COUNT || goals.length < 19)
      throw new Error(error ?? "Wrong plan.");
  };
  const clone = join(scratch, "clone");
  const rounds = [];
  const WARM_UP = 3;
  for (let index = 0; index < WARM_UP + (quick ? 5 : 21); index++) {
    const first = commit(1);
    const withFetch = await timed(() => planPush(first));
    const second = commit(1);
    await mirrors.of({ id: repo.id, url: cloneUrl }).ensureCommit(second[1]);
    const afterFetch = await timed(() => planPush(second));
    const cloning = await timed(() => git(["clone", "--quiet", cloneUrl, clone]));
    rmSync(clone, { recursive: true });
    if (index >= WARM_UP) rounds.push({ cloning, withFetch, afterFetch });
  }
  await mirrors[Symbol.asyncDispose]();

  const [cloning, withFetch, afterFetch] = ["cloning", "withFetch", "afterFetch"].map((key) =>
    median(rounds.map((times) => times[key])),
  );
  console.log(`${RULE_COUNT} rules, ${FILES} files, a new commit for each plan; medians of ${rounds.length}`);
  console.table({
    "git clone": { ms: round(cloning), share: 1 },
    "plan, fetching the commit": { ms: round(withFetch), share: round(withFetch / cloning) },
    "plan, commit already fetched": { ms: round(afterFetch), share: round(afterFetch / cloning) },
  });
  judge("Planning on a warm mirror, as a share of a clone", afterFetch / cloning, TARGETS.shareOfClone);
  judge("Planning with its fetch, as a share of a clone", withFetch / cloning, TARGETS.shareOfClone);
}

// Sampled, since on Linux a child's maxRSS starts at its parent's.
const REPORT_MEMORY = `data:text/javascript,let peak = 0;
  setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), 50).unref();
  process.on("exit", () => console.error(peak));`;

/** The whole command, as a user runs it. */
async function replayOnce({ hubUrl, apiKey }, config, { since, pushes }) {
  const args = ["replay", "--config", config, "--hub", hubUrl, "--cache", join(scratch, "cache"), "--json"];
  args.push("--since", since);
  const start = performance.now();
  const child = spawn(process.execPath, ["--import", REPORT_MEMORY, join(DIST, "cli/main.js"), ...args], {
    env: { ...process.env, SDM_API_KEY: apiKey },
  });
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  const ms = performance.now() - start;
  const { counts, gains, losses } = JSON.parse(stdout || "{}");
  if (counts?.compared !== pushes || gains.length !== 1 || gains[0].pushes !== pushes || losses.length) {
    throw new Error(`Wrong replay: ${stdout}${stderr}`);
  }
  return { ms, megabytes: Number(stderr) / 2 ** 20 };
}

async function replay() {
  const repos = Array.from({ length: 10 }, (_, index) => {
    const forgeId = join(scratch, `repo-${index}.git`);
    const facts = { forgeId, owner: "bench", name: `repo-${index}`, defaultBranch: "main", isPrivate: true };
    return { facts, ...monorepo(forgeId, 500) };
  });
  const machine = await loadMachine(writeConfig(join(scratch, "now.ts")));
  const next = writeConfig(join(scratch, "next.ts"), "scan");
  const sdm = await startThrowaway(machine, { slots: 0, local: { canPush: false } });

  // One history, of which `--since` picks the newest 100, 400, 700 or 1,000 pushes.
  const sizes = [100, 400, 700, 1000].map((pushes) => ({ pushes, runs: [] }));
  try {
    for (const [step, size] of [...sizes.entries()].reverse()) {
      size.since = new Date().toISOString();
      for (const { facts, commit } of repos) {
        const shas = commit((size.pushes - (sizes[step - 1]?.pushes ?? 0)) / repos.length);
        for (const [index, sha] of shas.slice(1).entries()) {
          const commits = [{ sha, message: "Change" }];
          const ref = { kind: "ref", repo: facts, refType: "branch", name: "main" };
          await pretendPush(sdm.hub, { ...ref, before: shas[index], after: sha, commits });
        }
      }
      const queued = () => sdm.graph.query({ query: "{ Delivery(first: 1) { id } }" });
      await sdm.until(async () => ((await queued()).Delivery.length === 0 ? true : undefined));
    }
    // This fills the cache of mirrors.
    await replayOnce(sdm.address, next, sizes[0]);
    for (let run = 0; run < (quick ? 1 : 3); run++) {
      for (const size of sizes) size.runs.push(await replayOnce(sdm.address, next, size));
    }
  } finally {
    await sdm[Symbol.asyncDispose]();
  }
  const rows = sizes.map(({ pushes, runs }) => ({
    pushes,
    ms: median(runs.map(({ ms }) => ms)),
    megabytes: median(runs.map(({ megabytes }) => megabytes)),
  }));

  // The command's start-up would hide a curve, so this compares what one more push costs.
  const marginal = (index) =>
    (rows[index].ms - rows[index - 1].ms) / (rows[index].pushes - rows[index - 1].pushes);
  console.log(`sdm replay of ${RULE_COUNT + 1} rules over ${repos.length} repositories of 500 files`);
  console.table(
    rows.map(({ pushes, ms, megabytes }, index) => ({
      pushes,
      seconds: round(ms / 1000),
      "ms for one more push": index > 0 ? round(marginal(index)) : "",
      "peak MB": round(megabytes),
    })),
  );
  judge(
    "Cost of one more push, last step against first",
    marginal(3) / marginal(1),
    TARGETS.marginalCostGrowth,
  );
}

const parts = Object.entries({ plan, replay });
const asked = parts.filter(([name]) => process.argv.includes(name));
try {
  for (const [, part] of asked.length > 0 ? asked : parts) await part();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
