import { expect, test } from "@jest/globals";
import { eventually } from "../helpers/eventually.js";
import { sha, testHub, type TestHub } from "../helpers/test-hub.js";
import { issueBody, pullRequestBody, repositoryBody } from "../helpers/webhooks.js";
import { wireMachine, type WireOptions } from "../helpers/wire-machine.js";

const form = (name, parameters, secretParameters) => ({
  name,
  displayName: name,
  description: "",
  parameters,
  secretParameters,
});
const scan = {
  ...form(
    "scan",
    [{ name: "depth", type: "number", default_value: "1" }],
    [{ name: "licence", required: false }],
  ),
  events: ["push", "tag", "release", "pull_request", "issue", "schedule"],
  defaultEvents: ["push"],
  integrations: [
    { name: "server", required: false, type: form("scanner", [{ name: "url" }], [{ name: "token" }]) },
  ],
  commands: [],
};

const offer = (hub: TestHub, options: WireOptions = {}) =>
  wireMachine(hub, {
    ...options,
    extra: { skills: [scan], events: [{ subscription: "subscription Plan { Task { id } }", plans: true }] },
  });

const apply = async (hub: TestHub, configurations: object[], options = "") =>
  (
    await hub.graphql(
      `mutation ($all: [SkillConfigurationInput!]!) {
        applySkillConfigurations(configurations: $all ${options}) { kind name details }
      }`,
      { all: configurations.map((one) => ({ skill: "scan", ...one })) },
    )
  ).applySkillConfigurations;

const runs = async (hub: TestHub) =>
  (await hub.graphql("{ Task { registration name branch tag parameters repo { name } } }")).Task.map(
    (task) =>
      `${task.registration} ${task.name} ${task.parameters.event.type} ${task.repo.name} ${task.tag ?? task.branch}`,
  ).sort();

test("an event gives one run for each configuration that chose it, however many machines offer the skill", async () => {
  const hub = await testHub();
  await offer(hub, { name: "a-laptop", policy: "ephemeral" });
  await offer(hub);
  await hub.push({ after: sha("a") });
  await apply(hub, [
    { excludeRepos: ["acme/old*"] },
    { name: "off", enabled: false },
    { name: "pinned", machine: "a-laptop", repos: ["ACME/shop"], refs: ["release/*"] },
    { name: "talk", events: ["release", "pull_request", "issue"] },
  ]);
  await hub.push({ ref: "refs/heads/release/1", after: sha("b") });
  await hub.push({ repo: { id: 2, owner: "acme", name: "old-shop" }, after: sha("c") });
  await hub.send("pull_request", pullRequestBody({ number: 1 }));
  await hub.send(
    "pull_request",
    pullRequestBody({ number: 2, headRepo: { id: 9, owner: "eve", name: "shop" } }),
  );
  await hub.send("issues", issueBody({ number: 3 }));

  const release = (action: string, id: number, fields = {}) =>
    hub.send("release", {
      action,
      repository: repositoryBody(),
      release: { id, tag_name: `v${id}`, ...fields },
    });
  for (const action of ["created", "published", "released"]) await release(action, 1);
  for (const tag of ["v1", "v2", "v3", "v4"]) await hub.push({ ref: `refs/tags/${tag}`, after: sha("a") });
  await release("published", 1);
  await release("created", 2, { draft: true });
  await release("edited", 3);
  await release("published", 4, { prerelease: true });
  await release("edited", 4);

  expect(await runs(hub)).toEqual([
    "a-laptop scan/pinned push shop release/1",
    "sdm scan push shop release/1",
    "sdm scan/talk issue shop main",
    "sdm scan/talk pull_request shop feature",
    "sdm scan/talk release shop v1",
    "sdm scan/talk release shop v4",
    "sdm scan/talk release shop v4",
  ]);

  await hub.store.write(({ db }) => db.updateTable("task").set({ ts: Date.now() }).execute());
  const page = async (before?: string) =>
    (
      await hub.graphql(
        'query ($before: ID) { Skill(name: "scan") { runs(first: 4, before: $before) { id } } }',
        { before },
      )
    ).Skill[0].runs.map(({ id }) => id);
  const first = await page();
  const second = await page(first[3]);
  expect([second.length, new Set([...first, ...second]).size]).toEqual([3, 7]);
});

test("a schedule starts a run in each repository, and no second one while that is open", async () => {
  const hub = await testHub();
  await offer(hub);
  await hub.push({ after: sha("a") });
  await apply(hub, [{ events: ["schedule"], schedule: "0 3 1 1 *" }]);
  for (const dueAt of [1, 2]) {
    await hub.store.write(({ db }) => db.updateTable("skillConfiguration").set({ dueAt }).execute());
    const rows = hub.store.db.selectFrom("skillConfiguration").select("dueAt");
    await eventually(async () => expect((await rows.executeTakeFirst()).dueAt).toBeGreaterThan(Date.now()));
    expect(await runs(hub)).toEqual(["sdm scan schedule shop main"]);
  }
});

test("apply saves all or nothing, names every problem, and says what changes", async () => {
  const hub = await testHub();
  await offer(hub);
  const names = async () =>
    (await hub.graphql("{ SkillConfiguration { name } }")).SkillConfiguration.map(({ name }) => name);
  const wrong = {
    name: "bad",
    parameters: { depth: "x", licence: "k", dept: 1 },
    integrations: { server: "none" },
    events: ["schedule"],
  };
  const refusal = await apply(hub, [{}, wrong, {}, { skill: "scna" }]).catch((error) => error.message);
  for (const words of [
    "scan/bad: depth must be a whole number",
    "licence is a secret",
    'no parameter "dept"',
    'named "none"',
    "needs a schedule",
    "there twice",
    "There are: scan",
  ])
    expect(refusal).toContain(words);
  expect(await names()).toEqual([]);

  await apply(hub, [{ parameters: { depth: "2" } }, { name: "old" }]);
  const changes = [
    { kind: "changed", name: "default", details: ["parameters.depth: 2 -> 3"] },
    { kind: "removed", name: "old", details: [] },
  ];
  expect(await apply(hub, [{ parameters: { depth: 3 } }], "prune: true, dryRun: true")).toEqual(changes);
  expect(await apply(hub, [{ parameters: { depth: 3 } }], "prune: true")).toEqual(changes);
  expect([await apply(hub, [{ parameters: { depth: 3 } }]), await names()]).toEqual([[], ["default"]]);
});

test("secrets go only to a run of the configuration that has them, while it is on", async () => {
  const hub = await testHub({ env: { SDM_ENCRYPTION_KEY: "a key that is long enough" } });
  const machine = await offer(hub, { slots: 4 });
  await hub.graphql(`mutation {
    saveIntegration(input: { name: "prod", type: "scanner", parameters: { url: "u" }, secrets: { token: "hush-1" } }) { name }
  }`);
  await apply(hub, [{ secrets: { licence: "hush-2" }, integrations: { server: "prod" } }, { name: "bare" }]);
  await hub.push({ after: sha("a") });
  await machine.plan([{ uniqueName: "build" }]);
  const stranger = await offer(hub, { name: "stranger", slots: 4 });
  const tasks = (await hub.graphql("{ Task { id name } }")).Task;
  for (const { id, name, registration = "sdm" } of tasks.flatMap((task) => [
    task,
    { ...task, registration: "stranger" },
  ])) {
    const input = {
      registration,
      version: "1.0.0",
      triggerType: "task",
      triggerId: id,
      sha: sha("a"),
    };
    await hub.graphql("mutation ($input: GoalSetInput!) { createGoalSet(input: $input) { id } }", {
      input: { ...input, name, rules: [], goals: [{ uniqueName: name, name }] },
    });
  }
  const settingsOf = async (goal: string) =>
    (await hub.get("/attempt/skill", await machine.assigned(goal))).json();

  expect(await settingsOf("scan")).toEqual({
    parameters: {},
    secrets: { licence: "hush-2" },
    integrations: { server: { parameters: { url: "u" }, secrets: { token: "hush-1" } } },
  });
  expect(await settingsOf("scan/bare")).toEqual({ parameters: {}, secrets: {}, integrations: {} });
  expect(await settingsOf("build")).toMatchObject({ code: "forbidden" });
  expect(await (await hub.get("/attempt/skill", await stranger.assigned("scan"))).json()).toMatchObject({
    message: "This run of scan is for the machine sdm.",
  });
  const visible = JSON.stringify(
    await hub.graphql(`{
      Task { parameters } AuditEntry { action subject } Integration { parameters secrets }
      SkillConfiguration { parameters secrets }
    }`),
  );
  expect([
    visible.includes("hush"),
    visible.includes("integration.set"),
    visible.includes("skill.configure"),
  ]).toEqual([false, true, true]);

  await expect(hub.graphql('mutation { removeIntegration(name: "prod") }')).rejects.toThrow("used by scan");
  await hub.graphql('mutation { setSkillEnabled(skill: "scan", name: "default", enabled: false) { name } }');
  expect(await settingsOf("scan")).toMatchObject({ message: "scan has been turned off." });
});
