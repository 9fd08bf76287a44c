// With FAULT_SEED set, this is the full form: see docs/operations.md.
import { afterAll, expect, test } from "@jest/globals";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { configFile, KEY, SECRET } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { postWebhook, pushBody } from "../helpers/webhooks.js";
import { ownPostgres } from "../services/postgres.js";
import { badNight } from "./bad-night.js";
import { check, type Evidence } from "./check.js";
import { startCluster } from "./cluster.js";
import type { Size } from "./schedule.js";

const SHORT: Size = { pushes: 30, rounds: 1, pushGapMs: 300, longestFreezeMs: 3_000, settleMs: 240_000 };
const FULL: Size = { pushes: 1_000, rounds: 4, pushGapMs: 200, longestFreezeMs: 30_000, settleMs: 900_000 };
const [seed, size] = process.env.FAULT_SEED ? [process.env.FAULT_SEED, FULL] : ["short", SHORT];
const TIMEOUT_MS = (size === FULL ? 12 : 3) * size.settleMs;

const cleanups: (() => unknown)[] = [];
afterAll(async () => {
  for (const cleanup of cleanups.reverse()) await cleanup();
});

type Night = Awaited<ReturnType<typeof badNight>>;

function summaryOf({ acknowledged, goalSets, marks, statuses }: Evidence) {
  const goals = goalSets.flatMap((set) => set.goals);
  const lost = goals.filter((goal) => /was lost/.test(goal["description"])).length;
  const succeeded = goals.filter(({ state }) => state === "success").length;
  const runs = new Set(marks.map(({ run }) => run)).size;
  return {
    pushes: acknowledged.length,
    goals: goals.length,
    succeeded,
    lost,
    runs,
    statuses: statuses.length,
  };
}

async function expectToSurvive(store: string, night: Night) {
  const startedAt = Date.now();
  const services = [...night.hubs, ...night.machines];
  const keep = (outcome: object, evidence?: object) => {
    const dir = mkdtempSync(join(tmpdir(), "sdm-faults-"));
    writeFileSync(join(dir, "evidence.json"), JSON.stringify({ faults: night.faults, ...evidence }));
    services.forEach(({ log }, index) => writeFileSync(join(dir, `process-${index}.log`), log));
    const seconds = Math.round((Date.now() - startedAt) / 1000);
    process.stderr.write(`${JSON.stringify({ store, seed, seconds, ...outcome, logs: dir })}\n`);
  };
  await night.run().catch((error) => {
    keep({ error: String(error) });
    throw error;
  });
  const evidence = await night.settle();
  const [violations, summary] = [check(evidence), summaryOf(evidence)];
  if (size === FULL || violations.length > 0)
    keep({ ...summary, violations: violations.length }, { violations, ...evidence });
  expect(violations.slice(0, 20)).toEqual([]);
  expect(services.flatMap(({ crashes }) => crashes)).toEqual([]);
  // Failing every goal would break no promise.
  expect(summary.pushes).toBe(size.pushes);
  expect(summary.succeeded).toBeGreaterThan(summary.goals / 2);
  return evidence;
}

test.concurrent(
  "one hub on SQLite keeps every promise",
  async () => {
    await using night = await badNight(seed, size);
    await expectToSurvive("SQLite", night);
  },
  TIMEOUT_MS,
);

test.concurrent(
  "two hubs on PostgreSQL keep every promise, and a planted fault is caught",
  async () => {
    const postgres = await ownPostgres((cleanup) => cleanups.push(cleanup));
    await using night = await badNight(seed, size, postgres);
    const { goalSets } = await expectToSurvive("PostgreSQL", night);

    // What a hub that forgot a goal's end would do: the goal really runs again.
    const { sha } = goalSets.find(
      ({ goals: [goal] }) => goal.uniqueName === "scan" && goal.state === "success",
    )!;
    const client = new pg.Client(postgres.url);
    await client.connect();
    await client.query(`update goal set state = 'requested' where sha = $1 and "uniqueName" = 'scan'`, [sha]);
    await client.end();
    await eventually(
      async () =>
        expect(check(await night.gather())).toContainEqual({
          promise: "started once",
          detail: `${sha} security/scan started 2 times`,
        }),
      size.settleMs,
    );
  },
  TIMEOUT_MS,
);

test.concurrent(
  "a goal runs on while its machine's hubs freeze, are drained and are killed",
  async () => {
    const dir = tempDir();
    const config = configFile(`
      import { appendFileSync, existsSync } from "node:fs";
      import { setTimeout as pause } from "node:timers/promises";
      import { configure, goal } from "open-sdm";
      const long = goal({ uniqueName: "long" }, async ({ progressLog }) => {
        appendFileSync(${JSON.stringify(join(dir, "starts"))}, "once");
        for (let line = 0; !existsSync(${JSON.stringify(join(dir, "go"))}); line++) {
          progressLog.write("line " + line);
          await pause(200);
        }
      });
      export const configuration = configure(() => ({ all: { goals: long } }), { name: "sdm", policy: "durable" });
    `);
    const env = { SDM_DATABASE_URL: await testDatabaseUrl(), SDM_GITHUB_URL: "http://127.0.0.1:9" };
    await using cluster = await startCluster({ hubs: 2, configs: [config], env });
    const { hubs, machines, balancer, graphql } = cluster;
    await postWebhook(balancer.url, {
      event: "push",
      secret: SECRET,
      body: pushBody({ after: "a".repeat(40) }),
    });
    await eventually(() => readFileSync(join(dir, "starts")));

    const count = (text: string, words: string) => text.split(words).length - 1;
    const connections = () => hubs.map(({ log }) => count(log, " connected"));
    let holder = hubs[connections().indexOf(1)];
    /** Waits until the machine is on a socket that it did not have before. */
    const moves = async (fault: (moved: () => Promise<void>) => Promise<unknown>) => {
      const [before, reconnects] = [connections(), count(machines[0].log, ' again"')];
      const moved = () =>
        eventually(() => {
          expect(count(machines[0].log, ' again"')).toBeGreaterThan(reconnects);
          holder = hubs.find((_, index) => connections()[index] > before[index])!;
          expect(holder).toBeDefined();
        }, size.settleMs);
      await fault(moved);
      await moved();
    };

    await moves((moved) => holder.freezeUntil(moved));
    await moves(async () => {
      const [url, exitCode] = [holder.ready, holder.restart("SIGTERM")];
      await eventually(async () => expect(await (await fetch(`${url}/health`)).text()).toContain("stopping"));
      expect(await exitCode).toBe(0);
    });
    await moves(() => holder.restart("SIGKILL"));

    writeFileSync(join(dir, "go"), "");
    const { id } = await eventually(async () => {
      const { SdmGoal } = await graphql("{ SdmGoal { id state } }");
      expect(SdmGoal).toMatchObject([{ state: "success" }]);
      return SdmGoal[0];
    });
    const log = await fetch(`${balancer.url}/goals/${id}/log`, {
      headers: { authorization: `Bearer ${KEY}` },
    });
    const lines = (await log.text()).match(/line \d+/g)!;
    expect(lines).toEqual(lines.map((_, index) => `line ${index}`));
    expect(readFileSync(join(dir, "starts"), "utf8")).toBe("once");
  },
  TIMEOUT_MS,
);
