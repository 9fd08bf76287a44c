import { expect, test } from "@jest/globals";
import {
  buildClientSchema,
  getIntrospectionQuery,
  getNamedType,
  isObjectType,
  isRequiredArgument,
} from "graphql";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { compareRefs } from "../../src/hub/pushes/compare-refs.js";
import { hashOf } from "../../src/hub/keys/tokens.js";
import { lengthsFrom, periods } from "../../src/hub/retention/periods.js";
import { keptTables, rules } from "../../src/hub/retention/rules.js";
import { sweep } from "../../src/hub/retention/sweep.js";
import { startTask } from "../../src/hub/tasks/start-task.js";
import { logOf } from "../helpers/busy-hub.js";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { everyTable } from "../helpers/every-table.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { gitRepo } from "../helpers/git-repo.js";
import { sha, testHub } from "../helpers/test-hub.js";
import { issueBody, pullRequestBody } from "../helpers/webhooks.js";
import { wireMachine } from "../helpers/wire-machine.js";

const DAY_MS = 24 * 60 * 60_000;

async function sweepAfter(hub, days: number) {
  for await (const _ of sweep(hub, lengthsFrom({}), Date.now() + days * DAY_MS));
  expect(hub.logged.filter((line) => line.startsWith("error"))).toEqual([]);
}

const column = async (hub, table: string, name: string) =>
  (await hub.store.db.selectFrom(table).select(name).execute()).map((row) => row[name]).sort();
const shas = (...words: string[]) => words.map(sha).sort();
const delivered = (hub) => eventually(async () => expect(await column(hub, "delivery", "id")).toEqual([]));

/** Asks for every field of every list in the schema, and of what those link to. */
async function queryEverything(hub) {
  const schema = buildClientSchema(await hub.graphql(getIntrospectionQuery()));
  const fieldsOf = (type) =>
    Object.values<ReturnType<typeof JSON.parse>>(type.getFields()).filter(
      ({ args }) => !args.some(isRequiredArgument),
    );
  const select = (field, depth: number): string => {
    const type = getNamedType(field.type);
    if (!isObjectType(type)) return field.name;
    const inner = depth > 0 ? fieldsOf(type).map((next) => select(next, depth - 1)) : [];
    return `${field.name} { __typename ${inner.join(" ")} }`;
  };
  const roots = fieldsOf(schema.getQueryType());
  expect(roots.length).toBeGreaterThan(20);
  for (const root of roots) await hub.graphql(`{ ${select(root, 2)} }`);
}

test("every table has a retention or a reason to be kept, and the docs have every period", async () => {
  const postgresUrl = await testDatabaseUrl();
  const hub = await testHub({ postgresUrl });
  const tables = Object.keys(
    await everyTable(postgresUrl ? { postgresUrl } : { sqliteFile: join(hub.dir, "hub.db") }),
  );
  const covered = new Set([...rules.flatMap((rule) => rule.tables), ...Object.keys(keptTables)]);
  expect([...covered].sort()).toEqual([...new Set([...tables, "migration"])].sort());

  const docs = readFileSync("docs/monitoring.md", "utf8");
  for (const { days, variable } of Object.values<{ days: number; variable?: string }>(periods))
    expect(docs).toMatch(new RegExp(`\\| ${days} +\\| ${variable ? `\`${variable}\`` : " "}`));
  expect(() => lengthsFrom({ SDM_LOGS_DAYS: "1 year" })).toThrow("SDM_LOGS_DAYS must be a whole number");
  expect(() => lengthsFrom({ SDM_WEBHOOKS_DAYS: "2" })).toThrow("at least 7");
  expect(lengthsFrom({ SDM_HISTORY_DAYS: " 10 " })).toMatchObject({
    history: 10 * DAY_MS,
    logs: 10 * DAY_MS,
  });
});

test("logs go, then history, but not what is live, a head, unfinished or audited; and every query still works", async () => {
  const hub = await testHub();
  const machine = await wireMachine(hub, { slots: 1 });
  const run = async (word: string, push: object, goal = {}) => {
    await hub.push({ after: sha(word), ...push });
    const set = await machine.plan([{ uniqueName: word, retryFeasible: true, ...goal }], { sha: sha(word) });
    if ("preApprovalRequired" in goal) return set.ids[word];
    const token = await machine.assigned(word);
    await machine.log(token, 0, `log of ${word}`);
    if (word === "plain")
      await hub.blobs.logs.put(hashOf(token), 0, Readable.from([Buffer.from("log of plain")]));
    await machine.finish(token);
    return set.ids[word];
  };
  const deploys = { deploys: true, environment: "production" };
  const plain = await run("plain", {});
  const earlier = await run("earlier", { before: sha("plain") }, deploys);
  const live = await run("live", { before: sha("earlier") }, deploys);
  await run("waiting", { before: sha("live") }, { preApprovalRequired: true });
  await run("merged", { ref: "refs/heads/topic" });
  await hub.push({ ref: "refs/heads/topic", before: sha("merged"), after: null });
  const head = await run("head", { before: sha("waiting"), commits: [sha("merged"), sha("head")] });
  await hub.push({ ref: "refs/tags/v1", after: sha("plain") });
  await hub.send("issues", issueBody({ number: 1 }));
  await hub.send("issues", issueBody({ number: 2, action: "closed", state: "closed" }));
  await hub.send("pull_request", pullRequestBody({ number: 3, head: { branch: "x", sha: sha("head") } }));
  await hub.send("pull_request", pullRequestBody({ number: 4, action: "closed", state: "closed" }));
  await hub.createKey("audited", "viewer");
  await delivered(hub);
  const audited = await column(hub, "audit", "id");
  expect(await hub.blobs.logs.groups()).toHaveLength(1);

  await sweepAfter(hub, 89);
  expect(String(await logOf(hub, plain))).toBe("log of plain");
  for (const table of ["webhook", "webhookBatch"]) expect(await column(hub, table, "id")).toEqual([]);

  await sweepAfter(hub, 91);
  expect(String(await logOf(hub, plain))).toMatch(/^This log has expired.*\n$/);
  expect(String(await logOf(hub, plain, "?tail=6&follow=true"))).toBe("DAYS.\n");
  expect(await hub.blobs.logs.groups()).toEqual([]);
  expect(await column(hub, "push", "id")).toHaveLength(8);

  await sweepAfter(hub, 401);
  for (const table of ["push", "activity", "goalSet", "goal"])
    expect(await column(hub, table, "sha")).toEqual(shas("earlier", "live", "waiting", "head"));
  expect(await column(hub, "gitCommit", "sha")).toEqual(shas("earlier", "live", "waiting", "head", "merged"));
  expect(await column(hub, "plan", "id")).toEqual(await column(hub, "goalSet", "id"));
  expect(await column(hub, "attempt", "goalId")).toEqual([earlier, live, head].sort());
  expect(await column(hub, "ref", "name")).toEqual(["main", "v1"]);
  expect([await column(hub, "issue", "number"), await column(hub, "pullRequest", "number")]).toEqual([
    [1],
    [3],
  ]);
  expect(await column(hub, "audit", "id")).toEqual(audited);
  expect(`${await logOf(hub, live)}, ${await logOf(hub, head)}`).toBe("log of live, log of head");
  await queryEverything(hub);

  await hub.graphql(`mutation { rollBackGoal(id: "${earlier}") { id } }`);
  await machine.finish(await machine.assigned("earlier", 2));
  expect((await hub.graphql("{ Deployment(live: true) { sha } }")).Deployment).toEqual([
    { sha: sha("earlier") },
  ]);
});

test("a long history goes in batches, once its machine has heard of it, and the last ten deployments stay", async () => {
  const hub = await testHub();
  const machine = await wireMachine(hub, { ack: false });
  await hub.push({ after: sha(0) });
  await hub.push({ before: sha(0), after: sha(1) });
  const events = await machine.events(2);
  const [repoId] = await column(hub, "repo", "id");
  const ids = Array.from({ length: 250 }, (_, index) => `00000001-${1000 + index}`);
  const shared = { repoId, environment: "production", registration: "sdm", ts: 1 };
  await hub.store.write(({ db }) =>
    db
      .insertInto("deployment")
      .values(ids.map((id) => ({ ...shared, id, sha: sha(id), live: id === ids.at(-1) ? 1 : 0 })))
      .execute(),
  );
  await sweepAfter(hub, 401);
  expect(await column(hub, "deployment", "id")).toEqual(ids.slice(-10));
  expect(await column(hub, "push", "sha")).toHaveLength(2);
  for (const event of events) machine.acknowledge(event);
  await delivered(hub);
  await sweepAfter(hub, 401);
  expect(await column(hub, "push", "sha")).toEqual([sha(1)]);
});

test("a task goes with its goals, and an old version of a machine after them", async () => {
  const hub = await testHub();
  const extra = { events: [{ subscription: "subscription T { Task { id } }", plans: true }] };
  const machine = await wireMachine(hub, { extra });
  await hub.push({ after: sha("a") });
  const [repoId] = await column(hub, "repo", "id");
  const task = { registration: "sdm", kind: "skill", name: "scan", repoId, sha: sha("a") };
  const { id } = await hub.store.write((tx) => startTask(tx, { ...task, key: "planned" }));
  await hub.store.write((tx) => startTask(tx, { ...task, key: "never planned" }));
  const input = { registration: "sdm", version: "1.0.0", triggerType: "task", triggerId: id, sha: sha("a") };
  await hub.graphql("mutation ($input: GoalSetInput!) { createGoalSet(input: $input) { id } }", {
    input: { ...input, name: "Scan", rules: [], goals: [] },
  });
  await delivered(hub);
  await machine.leave();
  await wireMachine(hub, { version: "2.0.0" });
  await hub.store.write(({ db }) => db.deleteFrom("session").where("hubId", "is", null).execute());
  await sweepAfter(hub, 399);
  expect([await column(hub, "task", "id"), await column(hub, "registration", "id")].flat()).toHaveLength(4);
  await sweepAfter(hub, 401);
  expect([await column(hub, "task", "id"), await column(hub, "goalSet", "id")]).toEqual([[], []]);
  expect(await column(hub, "registration", "version")).toEqual(["2.0.0"]);
});

test("comparing refs with git makes up no push that was removed", async () => {
  const repo = gitRepo({ file: "0" });
  const hub = await testHub({ env: (await fakeGitHub({ repos: { "acme/shop": repo.dir } })).env });
  const compare = async () =>
    compareRefs(hub, await hub.store.db.selectFrom("repo").selectAll().executeTakeFirstOrThrow());
  await hub.push({ after: repo.head() });
  await compare();
  repo.git("tag", "v1");
  repo.git("commit", "--allow-empty", "-m", "Later");
  await compare();
  expect(await column(hub, "push", "name")).toEqual(["main", "main", "v1"]);
  await sweepAfter(hub, 401);
  await compare();
  expect(await column(hub, "push", "sha")).toEqual([repo.head()]);
});
