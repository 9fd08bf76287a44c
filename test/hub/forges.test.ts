import { describe, expect, test } from "@jest/globals";
import { createGraphClient } from "../../src/client/graph-client.js";
import { fillMapped } from "../../src/hub/commands/mapped.js";
import { callForge } from "../../src/hub/forges/call-forge.js";
import { MappedParameters } from "../../src/protocol/chat/commands.js";
import { AddTopicsDocument } from "../../src/protocol/generated/machine.js";
import { outlastRateLimits } from "../../src/support/waiting.js";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { gitRepo } from "../helpers/git-repo.js";
import { KEY, sha, testHub } from "../helpers/test-hub.js";
import { pullRequestBody, pushBody, signedWebhook } from "../helpers/webhooks.js";
import { wireMachine } from "../helpers/wire-machine.js";

const env = { SDM_ENCRYPTION_KEY: "a made-up key that is long enough" };

const connect = async (hub, input: object) =>
  (
    await hub.graphql(
      `mutation ($input: ForgeConnectionInput!) { connectForge(input: $input) {
        connection { id state owners check { problem lacks } } owners { name repos webhookProblem } webhookSecret } }`,
      { input: { kind: "github", ...input } },
    )
  ).connectForge;

/** It has acme/shop, by the id that test webhooks give it. */
async function gitHubWithShop() {
  const github = await fakeGitHub({ repos: { "acme/shop": gitRepo({ a: "" }).dir } });
  github.addRepo("acme", "shop", { id: 1, size: 1 });
  return github;
}

describe("connections", () => {
  test("two of one kind each have their own secret and repositories, on every hub, until disconnected", async () => {
    const [one, two] = [await gitHubWithShop(), await gitHubWithShop()];
    one.addRepo("acme", "attic", { archived: true });
    const postgresUrl = await testDatabaseUrl();
    const hub = await testHub({ env, postgresUrl });
    const other = postgresUrl ? await testHub({ env, postgresUrl }) : hub;
    for (const [github, id] of [
      [one, "github"],
      [two, "github-2"],
      [one, "github"],
    ] as const) {
      expect(await connect(hub, { url: github.url, token: github.token, owners: ["acme"] })).toEqual({
        connection: { id, state: "stored", owners: ["acme"], check: { problem: null, lacks: [] } },
        owners: [{ name: "acme", repos: 1, webhookProblem: null }],
        webhookSecret: null,
      });
    }
    const hookOf = (github) => github.owners.get("acme").hooks.map(({ config }) => config);
    expect([hookOf(one), hookOf(two)]).toMatchObject([
      [{ url: `${hub.url}/webhooks/github` }],
      [{ url: `${hub.url}/webhooks/github-2` }],
    ]);
    await eventually(async () =>
      expect(await hub.graphql("{ Repo { branches { name } } Push { id } }")).toEqual({
        Repo: Array(2).fill({ branches: [{ name: "main" }] }),
        Push: [],
      }),
    );
    const stored = await Promise.all(
      ["forgeConnection", "audit"].map((table) =>
        hub.store.db
          .selectFrom(table as "audit")
          .selectAll()
          .execute(),
      ),
    );
    expect(
      stored
        .flat()
        .flatMap(Object.values)
        .map((value) => (value instanceof Uint8Array ? Buffer.from(value).toString() : value))
        .join(),
    ).not.toContain(one.token);

    const [{ secret }] = hookOf(two);
    const send = async (signedWith: string) => {
      const { headers, body } = signedWebhook({ event: "ping", body: {}, secret: signedWith });
      return (await fetch(`${other.url}/webhooks/github-2`, { method: "POST", headers, body })).status;
    };
    expect([await send(secret), await send(hookOf(one)[0].secret)]).toEqual([202, 401]);
    await hub.push({ after: sha("signed with the environment's secret") });

    two.addRepo("other", "site");
    await hub.graphql('mutation { importRepos(owner: "other", providerId: "github-2") { created } }');
    const { values } = await fillMapped(
      hub,
      hub.store.db,
      [
        { name: "repo", uri: MappedParameters.GitHubRepository, required: true },
        { name: "hook", uri: MappedParameters.GitHubWebHookUrl, required: true },
      ],
      { requester: { screenName: "ana" }, place: "@ana", given: { repo: "other/site" } },
    );
    expect(values.hook).toBe(`${hub.url}/webhooks/github-2`);

    await hub.graphql('mutation { disconnectForge(id: "github-2") }');
    await eventually(async () => expect([hookOf(two), await send(secret)]).toEqual([[], 401]));
    const restarted = await hub.restart();
    expect([restarted.forges.get("github")?.api, restarted.forges.get("github-2")?.api].map(Boolean)).toEqual(
      [true, false],
    );
    expect(await connect(restarted, { url: two.url, token: two.token, owners: ["acme"] })).toMatchObject({
      connection: { id: "github-2" },
    });
  });

  test("bad input stores nothing, a stored token stays with its address, and a missing webhook is explained", async () => {
    const [github, elsewhere] = [await gitHubWithShop(), await fakeGitHub()];
    const hub = await testHub({ env });
    const good = { url: github.url, token: github.token, owners: ["acme"] };
    for (const [change, words] of [
      [{ kind: "sourcehut" }, "github or gitea"],
      [{ token: "stale" }, "401"],
      [{ token: null }, "No token"],
      [{ owners: ["acme", "nobody"] }, "no nobody"],
      [{ owners: ["a b"] }, "Name each"],
      [{ owners: [] }, "Name the organisation"],
      [{ id: "gitea" }, "Pick another"],
      [{ token: null, appId: "77", privateKey: "not a key" }, ".pem"],
    ] as const) {
      await expect(connect(hub, { ...good, ...change })).rejects.toThrow(words);
    }
    expect(await hub.store.db.selectFrom("forgeConnection").select("id").execute()).toEqual([]);

    await connect(hub, good);
    await expect(connect(hub, { id: "github", url: elsewhere.url })).rejects.toThrow("No token");
    expect(elsewhere.requests).toEqual([]);
    github.addRepo("labs", "toy");
    Object.defineProperty(github.owners.get("labs"), "hooks", {
      get: () => {
        throw Object.assign(new Error("Not an admin"), { status: 403 });
      },
    });
    expect(await connect(hub, { owners: ["labs"] })).toMatchObject({
      connection: { owners: ["acme", "labs"] },
      owners: [{ repos: 1, webhookProblem: expect.stringContaining("Not an admin") }],
      webhookSecret: github.owners.get("acme")!.hooks[0].config.secret,
    });
  });
});

test("writes are paced by a budget and by the forge, and a machine waits and carries on", async () => {
  const github = await gitHubWithShop();
  const hub = await testHub({ env: github.env });
  await hub.graphql('mutation { importRepos(owner: "acme") { isEmpty } }');
  const graph = createGraphClient({ hubUrl: hub.url, apiKey: KEY });
  const add = (topic: string) => graph.request(AddTopicsDocument, { repoId: "github-1", topics: [topic] });
  const spend = (count: number, ts: number) =>
    hub.store.write(async ({ db }) => {
      await db.deleteFrom("forgeWrite").execute();
      await db
        .insertInto("forgeWrite")
        .values(Array.from({ length: count }, (_, id) => ({ id: String(id), connectionId: "github", ts })))
        .execute();
    });

  await spend(79, Date.now());
  const outcomes = await Promise.allSettled([add("a"), add("a2")]);
  expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  await add(github.repo("acme/shop").topics[0]);
  await spend(500, Date.now() - 600_000);
  expect(Math.round((await add("b").catch(({ retryAfterMs }) => retryAfterMs)) / 60_000)).toBe(50);

  await spend(1, 0);
  github.failNext({ status: 403, message: "secondary rate limit", headers: { "retry-after": "1" } });
  await expect(add("b")).rejects.toMatchObject({ code: "rate-limited", retryAfterMs: 1_000 });
  const asked = github.requests.length;
  await expect(
    callForge(hub, { connectionId: "github" }, (api) => api.listRepos("acme")),
  ).rejects.toMatchObject({ code: "rate-limited" });
  expect(github.requests).toHaveLength(asked);
  expect((await outlastRateLimits(() => add("b"))).addTopics).toContain("b");
});

test("a machine raises an issue and comments on it, once however often it asks", async () => {
  const github = await gitHubWithShop();
  const hub = await testHub({ env: github.env });
  await hub.graphql('mutation { importRepos(owner: "acme") { isEmpty } }');
  const ask = async (field: string) => (await hub.graphql(`mutation { it: ${field} }`)).it;
  for (const created of [true, false]) {
    const issue = await ask(
      'raiseIssue(repoId: "github-1", title: "Red", body: "Since noon") { number created }',
    );
    const comment = await ask(
      `postComment(repoId: "github-1", number: ${issue.number}, body: "Try ${created}", key: "tries") { created }`,
    );
    expect([issue, comment]).toEqual([{ number: 1, created }, { created }]);
  }
});

test("a machine can delete only a repository that the hub has just created", async () => {
  const github = await gitHubWithShop();
  const hub = await testHub({ env: github.env });
  const create = async (name: string) =>
    (await hub.graphql(`mutation { r: createRepo(owner: "acme", name: "${name}") { created repo { id } } }`))
      .r;
  const remove = ({ repo }) => hub.graphql(`mutation { deleteCreatedRepo(repoId: "${repo.id}") }`);
  await expect(remove(await create("shop"))).rejects.toMatchObject({ code: "conflict" });
  await remove(await create("fresh"));
  expect([github.repo("acme/shop"), github.repo("acme/fresh")].map(Boolean)).toEqual([true, false]);
  expect((await hub.graphql("{ AuditEntry { action } }")).AuditEntry).toEqual([
    { action: "repo.delete" },
    { action: "repo.create" },
  ]);
});

test("an app learns of repositories, shows logs and annotations, and runs goals again when asked", async () => {
  const github = await gitHubWithShop();
  github.app.permissions.checks = "read";
  const hub = await testHub({ env });
  const { connection } = await connect(hub, {
    url: github.url,
    appId: github.app.id,
    privateKey: github.app.privateKey,
  });
  expect([connection.owners, connection.check.lacks]).toEqual([
    ["acme"],
    [expect.stringContaining("checks")],
  ]);
  const send = (event: string, body: object) => hub.send(event, body, { secret: github.app.hook.secret });
  await send("installation_repositories", {
    action: "added",
    installation: { account: { login: "acme" } },
    repositories_added: [{ id: 5, name: "new", private: true }],
  });
  expect((await hub.graphql("{ Repo { name } }")).Repo).toEqual([{ name: "new" }, { name: "shop" }]);

  const machine = await wireMachine(hub, { slots: 1 });
  await hub.push({ after: sha("a") });
  await machine.plan([{ uniqueName: "lint" }]);
  const runOf = (name: string, fields: object) =>
    eventually(() => {
      const run = github.repo("acme/shop").runs.findLast((one) => one.name === name);
      expect(run).toMatchObject(fields);
      return run;
    });
  const token = await machine.assigned("lint");
  await machine.log(token, 0, `${"early\n".repeat(5_000)}\x1b[31m\`\`\`\n# last`);
  const annotations = [{ path: "a.ts", line: 3, severity: "error", message: "No" }, "junk"];
  await machine.finish(token, "failure", { data: JSON.stringify({ annotations }) });
  const run = await runOf("sdm/lint", {
    conclusion: "failure",
    annotations: [{ path: "a.ts", start_line: 3, annotation_level: "failure" }],
  });
  expect(run.output.text).toMatch(/^````\n…\n(early\n)+```\n# last\n````$/);

  const asked = { repository: pushBody({ after: sha("a") }).repository, sender: { login: "ada" } };
  await send("check_run", { ...asked, action: "completed", check_run: run });
  await runOf("sdm", { conclusion: "failure" });
  await send("check_run", {
    ...asked,
    action: "requested_action",
    requested_action: { identifier: "rerun" },
    check_run: run,
  });
  await machine.finish(await machine.assigned("lint", 2), "failure");
  await send("check_run", {
    ...asked,
    action: "rerequested",
    check_run: await runOf("sdm", { conclusion: "failure" }),
  });
  await machine.finish(await machine.assigned("lint", 3), "failure");
  await send("check_suite", { ...asked, action: "rerequested", check_suite: { head_sha: sha("a") } });
  await machine.finish(await machine.assigned("lint", 4));
  await runOf("sdm", { conclusion: "success" });
  expect(
    (await hub.graphql("{ AuditEntry { actor } }")).AuditEntry.filter(({ actor }) => actor === "github:ada"),
  ).toHaveLength(3);

  await hub.push({ before: sha("a"), after: sha("b") });
  await machine.plan([], { sha: sha("b"), error: "The rule threw" });
  const planning = await runOf("sdm/planning", { conclusion: "failure", actions: [{ identifier: "rerun" }] });
  await send("check_run", { ...asked, action: "rerequested", check_run: planning });
  expect((await machine.events(3))[2].data.Push).toMatchObject([{ after: { sha: sha("b") } }]);
  await runOf("sdm", { head_sha: sha("b"), output: { title: "Waiting to be planned" } });
});

test("a fork's commit is planned only once it is approved, and the hub skips what a fork may not run", async () => {
  const github = await fakeGitHub();
  const hub = await testHub({ env: github.env });
  const events = [{ subscription: "subscription Plan { PullRequest { head { sha } } }", plans: true }];
  const machine = await wireMachine(hub, { slots: 5, extra: { events } });
  const offer = (commit: string, action: string) =>
    hub.send(
      "pull_request",
      pullRequestBody({
        action,
        head: { branch: "main", sha: commit },
        headRepo: { id: 2, owner: "ada", name: "shop" },
      }),
    );
  const waiting = async () => (await hub.graphql("{ f: forksAwaitingApproval { id head { sha } } }")).f;
  await offer(sha("a"), "opened");
  const [{ id }] = await waiting();
  const repoIds = JSON.stringify(Array.from({ length: 200 }, (_, index) => `github-${200 - index}`));
  expect(await hub.graphql(`{ f: forksAwaitingApproval(repoIds: ${repoIds}) { id } }`)).toEqual({
    f: [{ id }],
  });
  const approve = (commit: string) =>
    hub.graphql(`mutation { approveFork(id: "${id}", sha: "${commit}") { awaitsApproval } }`);
  const plan = (commit: string, goals: object[]) =>
    hub.graphql(
      "mutation ($input: GoalSetInput!) { set: createGoalSet(input: $input) { branch goals { id state description } } }",
      {
        input: {
          registration: "sdm",
          version: "1.0.0",
          triggerType: "pull_request",
          triggerId: id,
          sha: commit,
          name: "",
          rules: [],
          goals: goals.map((goal, index) => ({ uniqueName: `g${index}`, name: "", confined: true, ...goal })),
        },
      },
    );
  await eventually(() =>
    expect(github.statuses).toMatchObject([
      { context: "sdm", state: "pending", description: expect.stringContaining("approve") },
    ]),
  );
  await expect(plan(sha("a"), [{}])).rejects.toMatchObject({ code: "forbidden" });
  await expect(approve(sha("other"))).rejects.toMatchObject({ code: "conflict" });
  expect(machine.all("data")).toEqual([]);

  expect([await approve(sha("a")), await waiting()]).toEqual([
    { approveFork: { awaitsApproval: false } },
    [],
  ]);
  await machine.events(1);
  const { set } = await plan(sha("a"), [
    {},
    { confined: false },
    { secrets: ["A"] },
    { lock: "db" },
    { deploys: true, environment: "test" },
    { after: ["g1"] },
  ]);
  expect(set).toMatchObject({
    branch: "pull/1",
    goals: [
      { state: expect.stringMatching(/requested|in_process/) },
      ...[/sandbox/, /secrets/, /lock/, /deploys/, /g1/].map((words) => ({
        state: "skipped",
        description: expect.stringMatching(words),
      })),
    ],
  });
  await expect(hub.graphql(`mutation { retryGoal(id: "${set.goals[1].id}") { id } }`)).rejects.toMatchObject({
    code: "conflict",
  });
  const headers = {
    authorization: `Bearer ${await machine.assigned("g0")}`,
    "content-type": "application/json",
  };
  const upload = async (archive: object) =>
    (await fetch(`${hub.url}/attempt/archives`, { method: "POST", headers, body: JSON.stringify(archive) }))
      .status;
  expect([
    await upload({ kind: "cache", name: "npm", key: "1" }),
    await upload({ kind: "output", name: "dist" }),
  ]).toEqual([403, 200]);

  await offer(sha("b"), "synchronize");
  expect(await waiting()).toEqual([{ id, head: { sha: sha("b") } }]);
  await expect(plan(sha("b"), [{}])).rejects.toMatchObject({ code: "forbidden" });
  expect(machine.all("data")).toHaveLength(1);
  expect((await hub.graphql("{ AuditEntry { subject } }")).AuditEntry).toEqual([
    { subject: `acme/shop#1 at ${sha("a")}` },
  ]);
});
