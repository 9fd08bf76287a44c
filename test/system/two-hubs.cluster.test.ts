import { describe, expect, test } from "@jest/globals";
import { once } from "node:events";
import { WebSocket } from "ws";
import { Connection } from "../../src/hub/dispatch/connection.js";
import { frameReceiver } from "../../src/hub/dispatch/receive.js";
import { ContentType } from "../../src/protocol/chat/messages.js";
import { startBalancer } from "../helpers/balancer.js";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { gitRepo } from "../helpers/git-repo.js";
import { KEY, sha, testHub, type TestHub } from "../helpers/test-hub.js";
import { wireMachine, type WireOptions } from "../helpers/wire-machine.js";

async function twoHubs(env = {}) {
  const postgresUrl = await testDatabaseUrl();
  const [a, b] = await Promise.all([testHub({ env, postgresUrl }), testHub({ env, postgresUrl })]);
  /** The balancer sends its registration to the other hub, and then its socket to this one. */
  const machineOn = async (hub: TestHub, options?: WireOptions) => {
    const { url } = await startBalancer(() => [(hub === a ? b : a).url, hub.url]);
    const machine = await wireMachine({ ...hub, url }, options);
    expect(machine.url).toContain(url.replace("http", "ws"));
    const latest = hub.store.db.selectFrom("session").selectAll().orderBy("id", "desc");
    await eventually(async () =>
      expect(await latest.executeTakeFirst()).toMatchObject({ hubId: hub.id, slots: options?.slots ?? 0 }),
    );
    return { ...machine, session: await latest.executeTakeFirstOrThrow() };
  };
  return { a, b, postgresUrl, machineOn };
}

const pushTo = (hub: TestHub, branch: string) =>
  hub.push({ ref: `refs/heads/${branch}`, after: sha(branch) });
const goalsOf = (machine) => machine.all("assign").map(({ assign }) => assign.data.SdmGoal[0].uniqueName);
const leaseOn = async (hub: TestHub) =>
  (await hub.store.db.selectFrom("attempt").select("leaseUntil").executeTakeFirstOrThrow()).leaseUntil;

test("replicas on two hubs take turns at events and goals, until a version on either takes over", async () => {
  const { a, b, machineOn } = await twoHubs();
  const [near, far] = [await machineOn(a, { slots: 10 }), await machineOn(b, { slots: 10 })];
  for (const [index, branch] of [..."abcdef"].entries()) {
    await pushTo(a, branch);
    await eventually(() => expect([...near.branches(), ...far.branches()]).toHaveLength(index + 1));
  }
  expect([near.branches().join(""), far.branches().join("")]).toEqual(["ace", "bdf"]);

  await near.plan([..."12345678"].map((uniqueName) => ({ uniqueName })));
  await eventually(() => expect([...goalsOf(near), ...goalsOf(far)].sort().join("")).toBe("12345678"));
  // Each hub may see the other's share half taken.
  expect(Math.abs(goalsOf(near).length - 4)).toBeLessThanOrEqual(1);

  const successor = await machineOn(b, { version: "2.0.0" });
  for (const branch of "gh") await pushTo(a, branch);
  await successor.events(2);
  expect([...near.branches(), ...far.branches()]).toHaveLength(6);
});

test("commands given to either hub take turns at replicas on both, run once, and are answered on the other", async () => {
  const { a, b, machineOn } = await twoHubs();
  const extra = { commands: [{ name: "Ping", intent: ["ping"] }] };
  const replicas = [await machineOn(a, { extra }), await machineOn(b, { extra })];
  const frames = () => replicas.flatMap((replica) => replica.all("command"));
  const answers = [];
  for (const hub of [a, a, b, b]) {
    const headers = { authorization: `Bearer ${KEY}`, "content-type": "application/json" };
    const count = answers.push(fetch(`${hub.url}/commands/Ping`, { method: "POST", headers, body: "{}" }));
    await eventually(() => expect(frames()).toHaveLength(count));
  }
  for (const [index, replica] of replicas.entries()) {
    for (const { correlation_id, source } of replica.all("command")) {
      replica.send({
        correlation_id,
        content_type: ContentType.text,
        body: `${index}`,
        destinations: [source],
      });
      replica.send({ correlation_id, status: { code: 0 } });
    }
  }
  const said = await Promise.all(answers.map(async (answer) => (await answer).json()));
  expect(said).toMatchObject([..."0101"].map((text) => ({ code: 0, messages: [{ text }] })));
  expect(frames()).toHaveLength(4);
});

test("every hub opens every secret at each step of a key's rotation, and the last step needs no old key", async () => {
  const [OLD, NEW] = ["a made-up key that is old", "a made-up key that is new"];
  const postgresUrl = await testDatabaseUrl();
  const hubWith = (key: string, spare?: string) =>
    testHub({ postgresUrl, env: { SDM_ENCRYPTION_KEY: key, SDM_SPARE_ENCRYPTION_KEY: spare } });
  const [atOne, atTwo, alsoAtTwo, atThree] = await Promise.all([
    hubWith(OLD, NEW),
    hubWith(NEW, OLD),
    hubWith(NEW, OLD),
    hubWith(NEW),
  ]);
  const set = (hub: TestHub, name: string, value: string) =>
    hub.graphql(`mutation { setSecret(name: "${name}", value: "${value}") { name } }`);
  await Promise.all([set(atOne, "A", "value-1"), set(atOne, "B", "value-2"), set(atTwo, "C", "value-3")]);
  const machine = await wireMachine(atOne, { slots: 1 });
  await pushTo(atOne, "a");
  await machine.plan([{ uniqueName: "deploy", secrets: ["A", "B", "C"] }]);
  const token = await machine.assigned("deploy");
  const valuesFrom = async (hub: TestHub) =>
    (await (await hub.get("/attempt/secrets", token)).text())
      .match(/value-\d/g)
      ?.sort()
      .join();
  const all = "value-1,value-2,value-3";
  expect(await Promise.all([atOne, atTwo, atThree].map(valuesFrom))).toEqual([all, all, undefined]);

  const rotate = (hub: TestHub) => hub.graphql("mutation { rotateEncryptionKey { unreadable } }");
  const [first, second] = await Promise.all([rotate(atTwo), rotate(alsoAtTwo), set(atTwo, "B", "value-4")]);
  expect([first, second]).toEqual(Array(2).fill({ rotateEncryptionKey: { unreadable: [] } }));
  expect(await valuesFrom(atThree)).toBe("value-1,value-3,value-4");
});

test("a lock has one holder, and a log and a page follow a goal on the other hub", async () => {
  const { a, b, machineOn } = await twoHubs();
  const [first, second] = [await machineOn(a, { slots: 2 }), await machineOn(b, { name: "other", slots: 2 })];
  await pushTo(a, "a");
  const { ids } = await first.plan([{ uniqueName: "deploy", lock: "production" }]);
  const token = await first.assigned("deploy");
  const waiter = await second.plan([{ uniqueName: "migrate", lock: "production" }]);
  await eventually(async () => expect((await waiter.descriptions()).migrate).toContain("for the lock"));

  const signedIn = await fetch(`${a.url}/session`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ key: KEY }),
  });
  const page = new WebSocket(`${b.url}/live`, (await signedIn.json()).session.csrfToken, {
    headers: { host: new URL(a.url).host, cookie: signedIn.headers.get("set-cookie")!.split(";")[0] },
  });
  await once(page, "open");
  page.send(JSON.stringify({ topics: [`goal:${ids.deploy}`] }));
  await once(page, "message");

  const hinted = once(page, "message", { signal: AbortSignal.timeout(20_000) });
  await first.log(token, 0, "one ");
  expect(JSON.parse((await hinted)[0])).toEqual({ changed: [`goal:${ids.deploy}`] });
  const followed = await b.get(`/goals/${ids.deploy}/log?follow=true`);
  await first.log(token, 4, "two");
  expect(goalsOf(second)).toEqual([]);
  await first.finish(token);
  expect(await followed.text()).toBe("one two");
  await second.assigned("migrate");
});

test("one hub asks git when a repository is due, and a missed push is made up once", async () => {
  const repo = gitRepo({ file: "0" });
  let asked = 0;
  const github = await fakeGitHub({
    repos: {
      get "acme/shop"() {
        asked++;
        return repo.dir;
      },
    },
  });
  const { a, b } = await twoHubs(github.env);
  await a.push({ after: repo.head() });
  const checkNow = async (hub: TestHub) => {
    asked = 0;
    await hub.store.write(async (tx) => {
      await tx.db.updateTable("repo").set({ checkAt: 0, problem: "Cleared by a check" }).execute();
      tx.notify("ref-checks");
    });
    await eventually(() =>
      hub.store.db.selectFrom("repo").select("id").where("problem", "is", null).executeTakeFirstOrThrow(),
    );
    return asked;
  };
  const withTwo = await checkNow(a);
  const missed = repo.commit({ file: "1" });
  await checkNow(a);
  await eventually(async () =>
    expect((await b.graphql(`{ Push(sha: "${missed}") { branch } }`)).Push).toEqual([{ branch: "main" }]),
  );
  await a.stop();
  expect(await checkNow(b)).toBe(withTwo);
});

describe("the outbox", () => {
  const tenGoals = [..."0123456789"].map((uniqueName) => ({ uniqueName }));

  test("sends each status once", async () => {
    const github = await fakeGitHub();
    const { a, machineOn } = await twoHubs(github.env);
    const machine = await machineOn(a);
    await pushTo(a, "a");
    await machine.plan(tenGoals);
    await eventually(async () =>
      expect(await a.store.db.selectFrom("outbox").selectAll().execute()).toEqual([]),
    );
    expect(github.statuses.map(({ context }) => context).sort()).toEqual([
      "sdm",
      ...tenGoals.map(({ uniqueName }) => `sdm/${uniqueName}`),
    ]);
  });

  test("keeps its claims while it sends, three at a time for all hubs together", async () => {
    const github = await fakeGitHub();
    const { a, machineOn } = await twoHubs(github.env);
    const machine = await machineOn(a);
    await pushTo(a, "a");
    github.failNext("hang", 100);
    await machine.plan(tenGoals);
    const claims = a.store.db.selectFrom("outbox").select("claimedUntil").where("claimedBy", "is not", null);
    const { claimedUntil } = await eventually(() => claims.executeTakeFirstOrThrow());
    await eventually(() => claims.where("claimedUntil", ">", claimedUntil + 3_000).executeTakeFirstOrThrow());
    expect(github.requests).toHaveLength(3);
    await github.close();
  });

  test("says again what is true, when a hub may have sent something after losing its claim", async () => {
    const github = await fakeGitHub();
    const a = await testHub({ env: github.env });
    const machine = await wireMachine(a, { slots: 1 });
    await pushTo(a, "a");
    github.failNext("hang", 2);
    await machine.plan([{ uniqueName: "build" }]);
    await eventually(() => expect(github.requests).toHaveLength(2));
    await machine.finish(await machine.assigned("build"));
    // As another hub leaves it that has taken the claims over, and sent the last version.
    await a.store.write((tx) => tx.db.deleteFrom("outbox").execute());
    await a.restart();
    await eventually(() =>
      expect(github.statuses.map(({ context, state }) => `${context} ${state}`).sort()).toEqual([
        "sdm success",
        "sdm/build success",
      ]),
    );
  });
});

describe("a running goal", () => {
  async function running() {
    const hubs = await twoHubs();
    const machine = await hubs.machineOn(hubs.a, { slots: 1 });
    await pushTo(hubs.a, "a");
    const set = await machine.plan([{ uniqueName: "deploy" }]);
    return { ...hubs, machine, set, token: await machine.assigned("deploy") };
  }

  test("is not touched by a hub that starts, even on a copy of its own hub's folder", async () => {
    const { a, postgresUrl, machine } = await running();
    const lease = await leaseOn(a);
    const copy = await testHub({ postgresUrl, dir: a.dir });
    await pushTo(copy, "b");
    await machine.events(2);
    await copy.stop();
    expect(await leaseOn(a)).toBe(lease);
  });

  test("gets time to move when its hub falls silent, and that hub's old news changes nothing", async () => {
    const { a, b, machine, set, token } = await running();
    await b.store.write(async (tx) => {
      await tx.db
        .updateTable("session")
        .set({ hubId: "frozen", expiresAt: Date.now() + 7_000 })
        .execute();
      await tx.db
        .updateTable("attempt")
        .set({ leaseUntil: Date.now() + 3_000 })
        .execute();
    });
    await eventually(async () => expect(await leaseOn(b)).toBeGreaterThan(Date.now() + 25_000), 15_000);

    const moved = await machine.reconnect({ tokens: [token] }, b);
    const stale = new Connection({ ...machine.session, machine: "sdm", version: "1.0.0" }, machine.socket);
    await frameReceiver(a, stale)({ heartbeat: { slots: 1, tokens: [], draining: false } });
    expect(await moved.finish(token)).toBeUndefined();
    expect([await set.states(), goalsOf(moved)]).toEqual([{ deploy: "success" }, []]);
  });
});

test("no event is kept waiting for a hub that does not take its turn", async () => {
  const { a, b, machineOn } = await twoHubs();
  const [stuck, free] = [await machineOn(a), await machineOn(b)];
  await b.store.write((tx) =>
    tx.db
      .updateTable("session")
      .set({ hubId: "frozen", expiresAt: Date.now() + 600_000 })
      .where("id", "=", stuck.session.id)
      .execute(),
  );
  await pushTo(b, "a");
  await free.events(1);
});
