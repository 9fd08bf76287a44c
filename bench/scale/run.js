// A hub at ten times the usual size beside one at the usual size, what else it spends, and then its memory under steady work.
// Flags: --no-soak, --soak (that alone), --soak=MINUTES, --sqlite. With --quick both sizes are a tenth.
import { setTimeout as pause } from "node:timers/promises";
import { judge, median, quick, round } from "../measure.js";
import { printStoredBytes, printStrains } from "./capacity.js";
import { PLANNED } from "./seed.js";
import { startServer } from "./server.js";
import { seededStore } from "./stores.js";
import { cycle, startTraffic } from "./traffic.js";

const flags = process.argv.slice(2);
const soakAlone = flags.find((flag) => /^--soak(=|$)/.test(flag));
const soakMinutes = Number(soakAlone?.split("=")[1] ?? (quick ? 0.25 : 10));
if (!(soakMinutes > 0)) throw new Error("Give minutes, as in --soak=10.");

const sizeAt = (times) => ({ repos: 1_000 * times, pushes: 100_000 * times, machines: 20 * times });
const [usual, large] = (quick ? [0.1, 1] : [1, 10]).map(sizeAt);
const [ROUNDS, PUSHES] = quick ? [1, 50] : [3, 200];
const nameOf = ({ repos, pushes, machines }) =>
  `${repos} repositories, ${pushes} pushes, ${machines} machines`;

async function compare(stores) {
  const rounds = stores.map(() => []);
  // One hub at a time, so that the machines of one are no load on the other.
  for (let count = 0; count < ROUNDS; count++) {
    for (const [index, store] of stores.entries()) {
      const traffic = await startTraffic(store);
      await cycle(traffic, PUSHES / 2);
      rounds[index].push(await cycle(traffic, PUSHES));
      await traffic.stop();
    }
  }
  const costAt = (index, what, of) => round(median(rounds[index].map((one) => one[what][of])));
  const works = Object.keys(rounds[0][0]);
  for (const [index, { size }] of stores.entries()) {
    console.log(`Milliseconds for each push, goal and query with ${nameOf(size)}:`);
    const rows = works.map((what) => [
      what,
      {
        clock: costAt(index, what, "clock"),
        "the hub's CPU": costAt(index, what, "hub"),
        "PostgreSQL's CPU": costAt(index, what, "postgres"),
      },
    ]);
    console.table(Object.fromEntries(rows));
  }
  for (const what of works)
    judge(`${what}, large over usual`, costAt(1, what, "clock") / costAt(0, what, "clock"), { atMost: 1.5 });
}

async function soak(store) {
  const traffic = await startTraffic(store);
  const samples = [];
  await cycle(traffic, PUSHES);
  const heapAtStart = await traffic.heapMb();
  for (const end = Date.now() + soakMinutes * 60_000; Date.now() < end || samples.length < 5;) {
    await Promise.all([cycle(traffic, 50), pause(2_000)]);
    samples.push(await traffic.memoryMb());
  }
  console.log(`MB of heap in use before and after: ${round(heapAtStart)}, ${round(await traffic.heapMb())}`);
  await traffic.stop();
  const fifths = [0, 1, 2, 3, 4].map((at) =>
    median(samples.slice((at * samples.length) / 5, ((at + 1) * samples.length) / 5)),
  );
  console.log(
    `Soak of ${soakMinutes} minutes and ${samples.length * 50} pushes. MB in each fifth: ${fifths.map(round).join(", ")}`,
  );
  judge("memory, last fifth over second", fifths[4] / fifths[1], { atMost: 1.1 });
}

const cleanups = [];
const cleanUp = async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
};
// The usual handlers exit at once, which would leave the server running.
for (const signal of ["SIGINT", "SIGTERM"])
  process.removeAllListeners(signal).on(signal, () => cleanUp().finally(() => process.exit(130)));
try {
  const server = flags.includes("--sqlite")
    ? undefined
    : await startServer((cleanup) => cleanups.push(cleanup));
  console.log(server ? "On PostgreSQL, with fsync on." : "On SQLite.");
  const start = Date.now();
  const stores = [];
  for (const size of soakAlone ? [large] : [usual, large]) stores.push(await seededStore(server, size));
  console.log(
    `Seeded in ${Math.round((Date.now() - start) / 1000)} s. One stored push in ${PLANNED} has a goal.`,
  );
  if (!soakAlone) await compare(stores);
  if (!soakAlone && server) {
    await printStrains(stores.at(-1));
    await printStoredBytes(server);
  }
  if (!flags.includes("--no-soak")) await soak(stores.at(-1));
} finally {
  await cleanUp();
}
