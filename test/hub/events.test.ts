import { expect, test } from "@jest/globals";
import { nextTurn } from "../../src/protocol/schedules.js";
import { eventually } from "../helpers/eventually.js";
import { testDatabaseUrl } from "../helpers/database.js";
import { KEY, sha, testHub } from "../helpers/test-hub.js";
import { pushBody } from "../helpers/webhooks.js";
import { register, wireMachine } from "../helpers/wire-machine.js";

const { repository } = pushBody({ after: sha("a") });
const slug = `${repository.owner.login}/${repository.name}`;

const ON_BUILD_COMPLETE = `subscription OnBuildComplete {
  Build {
    buildId buildUrl name status
    commit { sha message repo { name owner channels { name } } statuses { context description state targetUrl } }
  }
}`;

async function hook(hub, kind, body, key = KEY) {
  const answer = await fetch(`${hub.url}/hooks/${kind}`, {
    method: "POST",
    headers: { authorization: `Bearer ${key}`, "content-type": "application/json" },
    body: JSON.stringify({ repo: slug, sha: sha("b"), ...body }),
  });
  return { http: answer.status, ...JSON.parse(await answer.text()) };
}

test("a build is reported before its push, twice and out of order, and only moves forward", async () => {
  const hub = await testHub();
  await hub.push({ after: sha("a") });
  const machine = await wireMachine(hub, { subscriptions: [ON_BUILD_COMPLETE] });
  const key = await hub.createKey("jenkins", "ci");
  const report = (more) => hook(hub, "build", { name: "unit", number: "7", ...more }, key);

  await report({ status: "started", branch: "origin/main", url: "" });
  await report({ status: "SUCCESS", repo: `git@example.com:${slug.toUpperCase()}.git` });
  for (const status of ["passed", "started", "queued", "failed"]) {
    expect(await report({ status, url: "https://ci.example.com/7" })).toMatchObject({
      http: 200,
      status: "passed",
    });
  }
  await report({ status: "ABORTED", number: 8, branch: "topic" });
  const events = (await machine.events(3)).map(({ data }) => data.Build[0]);
  expect(events.map(({ buildId, status }) => `${buildId} ${status}`)).toEqual([
    "7 started",
    "7 passed",
    "8 canceled",
  ]);
  expect(events[0].commit).toMatchObject({ sha: sha("b"), message: null, repo: { name: repository.name } });

  const pushOfBuild = "{ Build(status: passed) { push { branch builds { number buildUrl } } } }";
  expect(await hub.graphql(pushOfBuild)).toEqual({ Build: [{ push: null }] });
  await hub.push({ before: sha("a"), after: sha("b") });
  expect(await hub.graphql(pushOfBuild)).toEqual({
    Build: [{ push: { branch: "main", builds: [{ number: 7, buildUrl: "https://ci.example.com/7" }] } }],
  });

  for (const artifact of [
    { image: "acme/shop:1" },
    { image: "acme/shop:1" },
    { name: "shop.jar", version: 1 },
  ]) {
    expect((await hook(hub, "artifact", artifact, key)).http).toBe(200);
  }
  expect(
    await hub.graphql(
      `{ Commit(sha: "${sha("b")}") { images { imageName } artifacts(kind: file) { name version } } }`,
    ),
  ).toEqual({
    Commit: [{ images: [{ imageName: "acme/shop:1" }], artifacts: [{ name: "shop.jar", version: "1" }] }],
  });

  const good = { name: "unit", number: 9, status: "passed" };
  for (const [change, http, words] of [
    [{ repo: "acme/nothing" }, 404, "knows no repository acme/nothing"],
    [{ sha: "abc1234" }, 400, "full commit id"],
    [{ status: "great" }, 400, "status"],
    [{ number: "" }, 400, "a number or an id"],
    [{ url: "javascript:alert(1)" }, 400, "http or https"],
    [{ brnach: "main" }, 400, "brnach"],
  ] as const) {
    expect(await hook(hub, "build", { ...good, ...change })).toMatchObject({
      http,
      message: expect.stringContaining(words),
    });
  }
  for (const kind of ["build", "artifact"]) {
    expect((await hook(hub, kind, good, "wrong")).http).toBe(401);
    expect((await hook(hub, kind, good, await hub.createKey(kind, "viewer"))).http).toBe(403);
  }
});

test("workflow runs, statuses and releases come from the forge's webhooks", async () => {
  const hub = await testHub();
  await hub.push({ after: sha("a") });
  const machine = await wireMachine(hub, {
    subscriptions: [
      "subscription OnRelease { Release(action: published, prerelease: false) { name tag { commit { sha } } } }",
    ],
  });
  const run = (status, more = {}) =>
    hub.send("workflow_run", {
      repository,
      workflow: { name: "CI" },
      workflow_run: { id: 5, name: "Run by ada", head_sha: sha("a"), run_attempt: 1, status, ...more },
    });
  await run("completed", { conclusion: "timed_out" });
  await run("in_progress");
  await run("queued", { run_attempt: 2 });
  const { Build } = await hub.graphql("{ Build { name provider attempt status } }");
  expect(Build.sort((a, b) => a.attempt - b.attempt)).toEqual([
    { name: "CI", provider: "github-actions", attempt: 1, status: "failed" },
    { name: "CI", provider: "github-actions", attempt: 2, status: "queued" },
  ]);

  await machine.plan([{ uniqueName: "lint" }]);
  const status = (context, state, second) =>
    hub.send("status", {
      repository,
      sha: sha("a"),
      context,
      state,
      updated_at: `2026-01-01T00:00:0${second}Z`,
    });
  await status("scan", "success", 2);
  await status("scan", "pending", 2);
  await status("Scan", "failure", 1);
  await status("sdm/lint", "error", 1);
  expect((await hub.graphql("{ Commit { statuses { context state } } }")).Commit[0].statuses).toEqual([
    { context: "scan", state: "success" },
    { context: "sdm/lint", state: "pending" },
  ]);

  await hub.send("push", { ...pushBody({ after: sha("a") }), ref: "refs/tags/v1" });
  const release = (action, more = {}) =>
    hub.send("release", {
      repository,
      action,
      release: { id: 1, tag_name: "v1", name: "", created_at: "2026-01-01T00:00:00Z", ...more },
    });
  await release("published", { id: 2, tag_name: "v2-rc", prerelease: true });
  await release("published");
  await release("published");
  await release("created", { draft: true });
  expect((await machine.events(1))[0].data.Release).toEqual([
    { name: "v1", tag: { commit: { sha: sha("a") } } },
  ]);
  expect(await hub.graphql("{ Tag { release { draft } } }")).toEqual({
    Tag: [{ release: { draft: false } }],
  });
  await release("deleted");
  expect(await hub.graphql("{ Release { tagName } }")).toEqual({ Release: [{ tagName: "v2-rc" }] });
});

const ROLLOUT = `enum Stage { canary all }
  type Host { name: String! }
  type Rollout @rootType { status: Stage! first: Int urgent: Boolean hosts: [Host!] }`;

/** SQLite serves one hub, which then plays both parts. */
async function twoHubs() {
  const postgresUrl = await testDatabaseUrl();
  const hub = await testHub({ postgresUrl });
  return [hub, postgresUrl ? await testHub({ postgresUrl }) : hub];
}

const refusal = async (hub, options) => {
  const answer = await register(hub, { name: "other", subscriptions: [], ...options });
  return `${answer.status} ${JSON.parse(await answer.text()).message}`;
};

test("an event type is registered once, and then sent, queried and subscribed to on any hub", async () => {
  const [hub, second] = await twoHubs();
  await wireMachine(hub, { name: "owner", subscriptions: [], extra: { ingesters: [ROLLOUT] } });
  const machine = await wireMachine(second, {
    subscriptions: [
      "subscription OnRollout { Rollout(status: [all], urgent: [true]) { first hosts { name } } }",
    ],
    extra: {
      ingesters: [
        `"Said again" type Rollout @rootType { hosts: [Host!], urgent: Boolean, first: Int, status: Stage! } enum Stage { all canary } type Host { name: String! }`,
      ],
    },
  });
  const ingest = (value, key?) =>
    hub.graphql(
      "mutation ($value: CustomRolloutInput!) { ingestCustomRollout(value: $value) }",
      { value },
      key,
    );
  await ingest({ status: "canary", first: 10, urgent: true });
  await ingest({ status: "all", first: 9, urgent: true, hosts: [{ name: "a\0" }] });
  await ingest({ status: "all", urgent: false });
  expect((await machine.events(1))[0].data).toEqual({ Rollout: [{ first: 9, hosts: [{ name: "a\0" }] }] });

  const firsts = async (args) =>
    (await second.graphql(`{ Rollout${args} { first } }`)).Rollout.map(({ first }) => first);
  expect(await firsts("")).toEqual([null, 9, 10]);
  expect(await firsts("(status: [all], first: [9, 10])")).toEqual([9]);
  expect(await firsts('(_orderBy: "first", _ordering: asc)')).toEqual([9, 10, null]);
  expect(await firsts('(_orderBy: "first", _first: 1, _offset: 1, urgent: [null])')).toEqual([9]);
  await expect(firsts('(_orderBy: "hosts")')).rejects.toThrow("must be one of");
  await expect(ingest({ status: "half" })).rejects.toThrow("half");
  await expect(ingest({ status: "all", hosts: [{ name: "x".repeat(70_000) }] })).rejects.toThrow("64 KB");
  await expect(ingest({ status: "all" }, await hub.createKey("reader", "viewer"))).rejects.toThrow("role");

  for (const [text, words] of [
    ["type Rollout @rootType { env: String }", '"owner" has registered it differently'],
    ["type Push @rootType { env: String }", "Push is the name of a built-in type"],
    ["type FirstPush @rootType { env: String }", "built-in"],
    ["type Move @rootType { to: Host } type Host { ip: String }", "defines Host differently"],
    ["type Move @rootType { to: Repo }", "Move.to has the type Repo"],
    ["type Move { to: String }", "@rootType"],
    ["extend type Query { x: Int }", "only object types and enums"],
    ["type Move @rootType {", "Syntax Error"],
  ]) {
    expect(await refusal(hub, { extra: { ingesters: [text] } })).toMatch(new RegExp(`^400 .*${words}`));
  }
  const typo = {
    subscriptions: ["subscription M { Move { from } }"],
    extra: { ingesters: ["type Move @rootType { to: ID }"] },
  };
  expect(await refusal(hub, typo)).toContain("from");
  expect(await hub.graphql("{ CustomEventType { name } }")).toEqual({
    CustomEventType: [{ name: "Rollout" }],
  });

  await hub.graphql('mutation { dropCustomEventType(name: "Rollout") }');
  const ingesters = ["type Rollout @rootType { env: String @compositeId, status: String }"];
  await wireMachine(hub, { name: "owner", subscriptions: [], extra: { ingesters } });
  for (const status of ["begun", "done"]) await ingest({ env: "eu", status });
  expect(await second.graphql("{ Rollout { env status } }")).toEqual({
    Rollout: [{ env: "eu", status: "done" }],
  });
});

test("old builds, custom events and listener failures go, and a type that is built in by now harms nothing", async () => {
  const first = await testHub();
  await first.push({ after: sha("a") });
  await wireMachine(first, { extra: { ingesters: [ROLLOUT] } });
  for (const number of [1, 2]) {
    await hook(first, "build", { name: "unit", number, status: "passed" });
    await first.graphql(`mutation { ingestCustomRollout(value: { status: all, first: ${number} }) }`);
  }
  await first.store.write(async ({ db }) => {
    await db
      .updateTable("build")
      .set({ timestamp: "2001-01-01T00:00:00.000Z" })
      .where("number", "=", 1)
      .execute();
    await db.updateTable("customEvent").set({ ts: 1 }).where("value", "like", '%"first":1,%').execute();
    const clash = {
      name: "Push",
      definition: "type Push @rootType { a: Int }",
      registeredBy: "old",
      registeredAt: 1,
    };
    await db.insertInto("customType").values(clash).execute();
    const failure = { registration: "sdm", kind: "Tag", listener: "old", message: "", ts: 1 };
    const failures = Array.from({ length: 200 }, (_, index) => ({ ...failure, id: `00-${index}` }));
    await db.insertInto("listenerFailure").values(failures).execute();
  });

  const hub = await first.restart();
  await hub.graphql(
    'mutation { reportListenerFailure(input: { registration: "sdm", kind: "Tag", listener: "new", message: "" }) }',
  );
  const { ListenerFailure } = await hub.graphql("{ ListenerFailure(first: 1000) { listener } }");
  expect([ListenerFailure.length, ListenerFailure[0].listener]).toEqual([200, "new"]);
  await eventually(async () =>
    expect(await hub.graphql("{ Build { number } Rollout { first } }")).toEqual({
      Build: [{ number: 2 }],
      Rollout: [{ first: 2 }],
    }),
  );
});

test("a schedule fires once for two replicas, and turns that were missed count as one", async () => {
  const [hub] = await twoHubs();
  const every = (args, machine = "sdm") => [
    `subscription Tick { Schedule(machine: "${machine}", ${args}) { dueAt } }`,
  ];
  const options = { subscriptions: every("interval: 3600000"), ack: false };
  const replicas = [await wireMachine(hub, options), await wireMachine(hub, options)];
  const turns = () => replicas.flatMap((replica) => replica.all("data"));
  const { db } = hub.store;
  const age = async (dueAt) => {
    await hub.store.write((tx) => tx.db.updateTable("schedule").set({ dueAt }).execute());
    await eventually(async () =>
      expect((await db.selectFrom("schedule").selectAll().execute())[0].dueAt).toBeGreaterThan(Date.now()),
    );
  };

  await age(1000);
  await age(2000);
  expect(await db.selectFrom("delivery").select("id").execute()).toHaveLength(1);
  await eventually(() => expect(turns().map(({ data }) => data.Schedule)).toEqual([[{ dueAt: 1000 }]]));

  for (const [args, words] of [
    ['cron: "61 * * * *", timeZone: "UTC"', "not a cron pattern"],
    ['cron: "0 9 * * *", timeZone: "Mars/Base"', "not a time zone"],
    ["interval: 5", "from 1000"],
  ]) {
    expect(await refusal(hub, { subscriptions: every(args, "other") })).toContain(words);
  }
  expect(nextTurn({ cron: "0 9 * * MON", timeZone: "Europe/Berlin" }, Date.UTC(2026, 2, 24))).toBe(
    Date.UTC(2026, 2, 30, 7),
  );
});
