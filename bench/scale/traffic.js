// The pushes, plans and queries that keep a hub and its machines busy, and what each costs.
import { createHmac, randomBytes, randomInt, randomUUID } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { SECRET, template } from "../hub/load.js";
import { median, scratchDir, until } from "../measure.js";
import { authorization, connectMachine, post, SLOTS } from "./machine.js";

const AT_ONCE = 8;
const QUERIES = 21;
const ACTIVITY = `{ Activity(first: 50) {
  state repo { owner name } commit { sha message } author { login }
  latestGoalSets { goals { name state attempts { startedAt endedAt } } }
} }`;

async function eachAtOnce(items, work) {
  const left = items.values();
  await Promise.all(
    Array.from({ length: AT_ONCE }, async () => {
      for (const item of left) await work(item);
    }),
  );
}

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Starts a hub on the store, with its machines. */
export async function startTraffic({ size, heads, startHub, server }) {
  const heapFile = join(scratchDir(), "heap");
  const hub = await startHub({
    NODE_OPTIONS: `--import ${new URL("report-heap.js", import.meta.url)}`,
    BENCH_HEAP_FILE: heapFile,
  });
  const seen = { pushes: [], ended: 0 };
  const leaving = [];

  async function metric(name) {
    const text = await (await fetch(`${hub.url}/metrics`, { headers: { authorization } })).text();
    return Number(new RegExp(`^${name}\\S* (.*)`, "m").exec(text)[1]);
  }

  async function connectUpTo(machines) {
    await eachAtOnce(Array.from({ length: machines - leaving.length }), async () =>
      leaving.push(await connectMachine(hub, seen)),
    );
    await until(async () => (await metric("sdm_slots")) === SLOTS * machines, "machines");
  }

  /** Milliseconds for each of `count` things: of the clock, and of the hub's and PostgreSQL's CPU. */
  async function costOf(count, work) {
    const hubMs = async () => 1000 * (await metric("process_cpu_seconds_total"));
    const [hubBefore, serverBefore] = [await hubMs(), await server?.cpuMs()];
    const clock = await timed(work);
    const postgres = (await server?.cpuMs()) - serverBefore;
    return { clock: clock / count, hub: ((await hubMs()) - hubBefore) / count, postgres: postgres / count };
  }

  function push(index) {
    const before = heads[index];
    heads[index] = randomBytes(20).toString("hex");
    const body = template(index + 1)
      .replace("BEFORE", before)
      .replaceAll("AFTER", heads[index]);
    const signature = `sha256=${createHmac("sha256", SECRET).update(body).digest("hex")}`;
    const headers = {
      "x-github-event": "push",
      "x-github-delivery": randomUUID(),
      "x-hub-signature-256": signature,
    };
    return post(`${hub.url}/webhooks/github`, headers, body);
  }

  const plan = ({ id, after }) =>
    hub.graphql(`mutation { createGoalSet(input: {
      registration: "bench", version: "1", triggerType: push, triggerId: "${id}", sha: "${after.sha}",
      name: "all", rules: [], goals: [{ uniqueName: "test", name: "test" }]
    }) { id } }`);

  await connectUpTo(size.machines);
  return {
    connectUpTo,
    costOf,
    /** From a webhook to its event at a machine, in this many repositories. */
    intake(count) {
      const repos = new Set();
      while (repos.size < count) repos.add(randomInt(size.repos));
      seen.pushes = [];
      return costOf(count, async () => {
        await eachAtOnce([...repos], push);
        await until(() => seen.pushes.length >= count, "the events");
      });
    },
    /** From a plan to its goal's end, for each push of the last intake. */
    dispatch() {
      seen.ended = 0;
      return costOf(seen.pushes.length, async () => {
        await eachAtOnce(seen.pushes, plan);
        await until(() => seen.ended >= seen.pushes.length, "the goals");
      });
    },
    async activity() {
      const times = [];
      const cost = await costOf(QUERIES, async () => {
        while (times.length < QUERIES) times.push(await timed(() => hub.graphql(ACTIVITY)));
      });
      return { ...cost, clock: median(times) };
    },
    memoryMb: async () => (await metric("process_resident_memory_bytes")) / 2 ** 20,
    /** What its objects take, which is far steadier than its memory. */
    async heapMb() {
      rmSync(heapFile, { force: true });
      hub.child.kill("SIGUSR2");
      return (await until(() => readFileSync(heapFile, "utf8"), "the heap's size")) / 2 ** 20;
    },
    async stop() {
      await eachAtOnce(leaving, (leave) => leave());
      await hub.stop();
    },
  };
}

export const cycle = async (traffic, pushes) => ({
  intake: await traffic.intake(pushes),
  dispatch: await traffic.dispatch(),
  activity: await traffic.activity(),
});
