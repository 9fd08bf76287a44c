// Compares open-sdm/microgrammar with @atomist/microgrammar 1.2.1 and with native regular expressions.
// Usage: node bench/microgrammar/run.js [--quick] [speed] [growth] [memory]
import { fork } from "node:child_process";
import { once } from "node:events";
import { loadPeer } from "./libraries.js";
import { SLOW_CASES, WORKLOADS } from "./workloads.js";

const MB = 1_000_000;
const TARGETS = { eachSpeedUp: 20, meanSpeedUp: 40, growthExponent: 1.4, memoryShare: 1 / 5 };

const ROUNDS = 5;
// One of the peer's samples lasts as long as dozens of the others', so it runs in fewer rounds.
const SIZES = [
  { megabytes: 1, peerRounds: [0, 2, 4] },
  { megabytes: 10, peerRounds: [2] },
];

const quick = process.argv.includes("--quick");
const misses = [];

async function start(name) {
  const child = fork(new URL("contestant.js", import.meta.url), [name], { execArgv: ["--expose-gc"] });
  child.on("exit", (code) => code && process.exit(code));
  await once(child, "message");
  return {
    name,
    async ask(request) {
      child.send(request);
      return (await once(child, "message"))[0];
    },
    stop: () => child.disconnect(),
  };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const round = (value) => Number(value.toPrecision(3));

function requireAgreement(what, answers) {
  const results = new Set(answers.map((answer) => answer.result));
  if (results.size > 1) throw new Error(`The contestants disagree on ${what}: ${[...results].join("; ")}`);
}

async function speed() {
  const contestants = await Promise.all(["ours", "peer", "regex"].map(start));
  // Every workload runs before any is timed, so that no code is compiled for just one grammar.
  for (const workload of Object.keys(WORKLOADS)) {
    for (const contestant of contestants) await contestant.ask({ task: "speed", workload, bytes: MB / 5 });
  }
  for (const { megabytes, peerRounds } of quick ? SIZES.slice(0, 1) : SIZES) {
    const table = {};
    for (const workload of Object.keys(WORKLOADS)) {
      const samples = contestants.map(() => []);
      for (let i = 0; i < ROUNDS; i++) {
        for (const [index, contestant] of contestants.entries()) {
          if (contestant.name === "peer" && !peerRounds.includes(i)) continue;
          samples[index].push(await contestant.ask({ task: "speed", workload, bytes: megabytes * MB }));
        }
      }
      requireAgreement(workload, samples.flat());
      const [ours, peer, regex] = samples.map((each) =>
        median(each.map(({ bytes, ms }) => bytes / ms / 1000)),
      );
      table[workload] = {
        matches: parseInt(samples[0][0].result),
        "ours MB/s": round(ours),
        "peer MB/s": round(peer),
        "RegExp MB/s": round(regex),
        "ours/peer": round(ours / peer),
        "RegExp/peer": round(regex / peer),
        "ours/RegExp": round(ours / regex),
      };
      if (ours / peer < TARGETS.eachSpeedUp) {
        misses.push(
          `${workload} at ${megabytes} MB: ${round(ours / peer)} times the peer, not ${TARGETS.eachSpeedUp}`,
        );
      }
    }
    const ratios = Object.values(table).map((row) => row["ours/peer"]);
    const mean = round(ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length));
    console.log(
      `\n${megabytes} MB, CPU time, median of ${ROUNDS} interleaved rounds, the peer in ${peerRounds.length} of them. Geometric mean: ${mean} times the peer.`,
    );
    console.table(table);
    if (mean < TARGETS.meanSpeedUp)
      misses.push(`geometric mean at ${megabytes} MB: ${mean}, not ${TARGETS.meanSpeedUp}`);
  }
  for (const contestant of contestants) contestant.stop();
}

async function growth() {
  const ours = await start("ours");
  const sizes = [100_000, MB];
  const table = {};
  for (const slowCase of Object.keys(SLOW_CASES)) {
    const samples = sizes.map(() => []);
    for (let i = 0; i < 3; i++) {
      for (const [index, size] of sizes.entries())
        samples[index].push((await ours.ask({ task: "growth", slowCase, size })).ms);
    }
    const [small, large] = samples.map(median);
    const exponent = round(Math.log10(large / small));
    table[slowCase] = { "100 KB, ms": round(small), "1 MB, ms": round(large), exponent };
    if (exponent > TARGETS.growthExponent) misses.push(`${slowCase}: grows with exponent ${exponent}`);
  }
  ours.stop();
  console.log("\nGrowth. An exponent of 1 is linear, and 2 is quadratic.");
  console.table(table);
}

async function memory() {
  const answers = {};
  for (const name of ["ours", "peer", "regex"]) {
    const contestant = await start(name);
    answers[name] = await contestant.ask({ task: "memory", count: 100_000 });
    contestant.stop();
  }
  requireAgreement("memory", Object.values(answers));
  const measures = {
    peak: "peak RSS of the process",
    added: "peak RSS added by the search",
    kept: "heap kept by the matches",
  };
  const table = {};
  for (const [key, label] of Object.entries(measures)) {
    const [ours, peer, regex] = Object.values(answers).map((answer) => answer[key] / MB);
    table[label] = {
      "ours MB": round(ours),
      "peer MB": round(peer),
      "RegExp MB": round(regex),
      "ours/peer": round(ours / peer),
    };
    if (ours / peer >= TARGETS.memoryShare)
      misses.push(`${label}: ${round(ours / peer)} of the peer's, not under a fifth`);
  }
  console.log("\nMemory for 100,000 matches, each in a new process.");
  console.table(table);
}

loadPeer();
const parts = [speed, growth, memory];
const chosen = parts.filter((part) => process.argv.includes(part.name));
for (const part of chosen.length > 0 ? chosen : parts) await part();
console.log(
  misses.length === 0
    ? "\nEvery target is met."
    : `\nMissed:\n${misses.map((miss) => `- ${miss}`).join("\n")}`,
);
