// One contestant, in a process of its own so that nobody pays for another's garbage.
import { loadOurs, loadPeer } from "./libraries.js";
import { SLOW_CASES, textOf, WORKLOADS } from "./workloads.js";

const name = process.argv[2];
const library = name === "ours" ? await loadOurs() : name === "peer" ? loadPeer() : undefined;

const LEAST_SAMPLE_MS = 100;

function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Repeats quick work, so that the clock's grain does not count and garbage collection does. */
function time(work) {
  const start = cpuMs();
  let [repeats, result] = [0, undefined];
  while (repeats === 0 || cpuMs() - start < LEAST_SAMPLE_MS) [repeats, result] = [repeats + 1, work()];
  return { ms: (cpuMs() - start) / repeats, result };
}

const grammars = {};

/** Keeps every match, as `findMatches` must. */
function findAll(workload, text) {
  const { grammar, regex } = WORKLOADS[workload];
  return library ? (grammars[workload] ??= grammar(library)).findMatches(text) : [...text.matchAll(regex)];
}

function readAll(workload, matches) {
  const read = library ? WORKLOADS[workload].read : WORKLOADS[workload].readRegex;
  return `${matches.length} matches, sum ${matches.reduce((sum, match) => sum + read(match), 0)}`;
}

let last = {};

/** Made once for all rounds, so that no sample pays to collect what making it left behind. */
function inputOf(workload, bytes) {
  if (last.workload !== workload || last.bytes !== bytes)
    last = { workload, bytes, text: textOf(WORKLOADS[workload], bytes) };
  return last.text;
}

const TASKS = {
  speed({ workload, bytes }) {
    const text = inputOf(workload, bytes);
    return { ...time(() => readAll(workload, findAll(workload, text))), bytes: text.length };
  },
  growth({ slowCase, size }) {
    return { ms: time(SLOW_CASES[slowCase](library, size)).ms };
  },
  memory({ count }) {
    let text = Buffer.alloc(count * 50);
    let length = 0;
    // Written straight to a buffer, so that making the text does not set the peak.
    for (let n = 0; n < count; n++) length += text.write(`${WORKLOADS.dense.line(n)}\n`, length);
    text = text.toString("latin1", 0, length);
    globalThis.gc();
    const before = process.memoryUsage();
    const matches = findAll("dense", text);
    const result = readAll("dense", matches);
    const peak = process.resourceUsage().maxRSS * 1024;
    globalThis.gc();
    const after = process.memoryUsage();
    const kept = after.heapUsed + after.arrayBuffers - before.heapUsed - before.arrayBuffers;
    return { peak, added: peak - before.rss, kept, result, count: matches.length };
  },
};

process.on("message", ({ task, ...parameters }) => process.send(TASKS[task](parameters)));
process.send("ready");
