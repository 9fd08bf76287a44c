// What one hub and one PostgreSQL spend beside pushes and goals: disk, machines, and goals that wait.
import { setTimeout as pause } from "node:timers/promises";
import { quick, round } from "../measure.js";
import { seededStore } from "./stores.js";
import { cycle, startTraffic } from "./traffic.js";

const [PUSHES, WAITING, IDLE_SECONDS] = quick ? [50, 500, 1] : [200, 5_000, 5];

/** Packed, with indexes, in a store so small that it can be rewritten after each step. */
export async function printStoredBytes(server) {
  const store = await seededStore(server, { repos: PUSHES, pushes: PUSHES, machines: 20 });
  async function bytes() {
    await store.query("vacuum full");
    const [sizes] = await store.query(`select sum(pg_total_relation_size(relid))::float as total,
      (sum(pg_total_relation_size(relid)) filter (where relname like 'webhook%'))::float as webhook
      from pg_stat_user_tables`);
    return sizes;
  }
  // The hub stops first, since rewriting a table locks it.
  async function bytesAfter(work) {
    const traffic = await startTraffic(store);
    await work(traffic);
    await traffic.stop();
    return bytes();
  }
  const before = await bytes();
  const pushed = await bytesAfter((traffic) => traffic.intake(PUSHES));
  const ran = await bytesAfter((traffic) => cycle(traffic, PUSHES));
  const [webhook, intake] = [pushed.webhook - before.webhook, pushed.total - before.total];
  const [body, push, goal] = [webhook, intake - webhook, ran.total - pushed.total - intake].map((all) =>
    round(all / PUSHES),
  );
  console.log(`Bytes stored: ${body} for a webhook, ${push} for its push, ${goal} for a plan of one goal.`);
}

/** Turns stored goals into waiting ones, as the hub would have left them. */
const waitingGoals = (columns) => `update goal set state = 'requested', ${columns},
  "registrationId" = (select id from registration where name = 'bench')
  where id in (select id from goal order by id limit ${WAITING})`;

const STRAINS = {
  "for labels": waitingGoals(`labels = '["gpu"]', stranded = 1,
    description = 'No connected machine has the labels gpu. Start one with --label.'`),
  "for one lock": `${waitingGoals("lock = 'busy', description = 'Waiting for the lock busy'")};
    insert into lock values ('busy', 'another', null, 0, 0, 0)`,
};
const RELIEF = `update goal set state = 'success', labels = '[]', lock = null, stranded = 0
  where state = 'requested'; delete from lock`;

export async function printStrains(store) {
  const { machines } = store.size;
  const traffic = await startTraffic(store);
  const rows = {};
  async function measure(name) {
    const idle = await traffic.costOf(IDLE_SECONDS, () => pause(IDLE_SECONDS * 1000));
    const push = await traffic.intake(PUSHES);
    const goal = await traffic.dispatch();
    const both = (cost) => `${round(cost.hub)} + ${round(cost.postgres)}`;
    rows[name] = { "an idle second": both(idle), "a push": both(push), "a goal": both(goal) };
  }
  for (let count = 0; count < 2; count++) await cycle(traffic, PUSHES);
  await measure(`${machines} machines`);
  for (const [name, statement] of Object.entries(STRAINS)) {
    await store.query(`${statement}; analyze goal`);
    await measure(`and ${WAITING} goals waiting ${name}`);
    await store.query(RELIEF);
    await store.query("vacuum analyze goal");
  }
  const before = await traffic.heapMb();
  await traffic.connectUpTo(5 * machines);
  await measure(`${5 * machines} machines`);
  const [memory, after] = [await traffic.memoryMb(), await traffic.heapMb()];
  await traffic.stop();
  console.log("Milliseconds of CPU at the larger size, the hub's + PostgreSQL's:");
  console.table(rows);
  const eachKb = round((1024 * (after - before)) / (4 * machines));
  console.log(
    `With ${5 * machines} machines the hub has ${round(memory)} MB. Each adds ${eachKb} KB of heap.`,
  );
}
