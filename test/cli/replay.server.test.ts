import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, joinHub, KEY, sdm, SECRET, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { postWebhook, pullRequestBody, pushBody } from "../helpers/webhooks.js";

const configWith = (sets: string, name = "team") =>
  configFile(`import { configure, goal, hasFile, isMaterialChange, isPullRequest, isRepo, isTag, script } from "open-sdm";
    console.log("loading");
    const job = (displayName, details) => goal({ displayName, ...details }, async () => {});
    export const configuration = configure(() => ({ ${sets} }), { name: "${name}" });`);

const KEPT = `
  docs: { test: isMaterialChange({ directories: "docs" }), goals: job("docs") },
  review: { test: isPullRequest(), goals: job("review") },
  release: { test: isTag(), goals: job("release") },`;
const NOW = `${KEPT} ship: { test: hasFile("a"), goals: job("deploy") },`;

const [shop, api] = [gitRepo({ a: "1" }), gitRepo({ a: "1" }, "acme/api")];
let github: Awaited<ReturnType<typeof fakeGitHub>>;
let hub: Awaited<ReturnType<typeof startSdm>>;
let viewerKey: string;

const replay = (config: string, args: string[], key = KEY) =>
  sdm(["replay", "--hub", hub.url, "--config", config, ...args], { env: { SDM_API_KEY: key } });
const storedPlans = async () => (await hub.graphql("{ SdmGoalSet { id } }")).SdmGoalSet;

// A private repository on a forge with 2 pushes, a tag and a pull request; a watched one with 2 pushes.
beforeAll(async () => {
  github = await fakeGitHub({ repos: { "acme/shop": shop.dir } });
  hub = await startSdm(["start", "--config", configWith(NOW)], { env: github.env });
  const plans = (count: number) => eventually(async () => expect(await storedPlans()).toHaveLength(count));
  const send = (event: string, body: object) => postWebhook(hub.url, { event, body, secret: SECRET });

  const base = { branch: "main", sha: shop.head() };
  shop.git("switch", "-qc", "feature");
  const sha = shop.commit({ b: "1" });
  // The hub takes the branch that is checked out for the default one.
  shop.git("switch", "-q", "main");
  await send("push", pushBody({ ref: "refs/heads/feature", after: sha }));
  await send("pull_request", pullRequestBody({ head: { branch: "feature", sha }, base }));
  await plans(2);
  shop.git("merge", "-q", "--ff-only", sha);
  shop.git("tag", "v1");
  await send("push", pushBody({ before: base.sha, after: sha }));
  await send("push", pushBody({ ref: "refs/tags/v1", after: sha }));

  await hub.graphql("mutation($url: String!) { watchRepo(url: $url) { id } }", { url: api.dir });
  const kept = api.commit({ "docs/a": "1" });
  await plans(5);
  api.commit({ a: "to be dropped" });
  await plans(6);
  await hub.graphql(
    "mutation($id: ID!) { unwatchRepo(id: $id) { id } }",
    (await hub.graphql('{ Repo(name: "api") { id } }')).Repo[0],
  );
  api.git("reset", "-q", "--hard", kept);
  api.git("reflog", "expire", "--expire=now", "--all");
  api.git("prune");
  viewerKey = (await hub.graphql('mutation { createApiKey(name: "ci", role: viewer) { secret } }'))
    .createApiKey.secret;
});
afterAll(() => github.close());

test("the same rules differ in nothing, even for a branch that was merged since, and a gone commit is apart", async () => {
  const { code, stdout } = await replay(configWith(NOW, "renamed"), ["--machine", "team", "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({
    ok: true,
    summary: "No difference",
    counts: { compared: 5, different: 0, gone: 1, unplanned: 0 },
  });
  expect(code).toBe(0);
});

test("reports gains, losses, changes and errors, and runs and stores nothing", async () => {
  const mark = join(tempDir(), "ran");
  const next = configWith(`
    docs: { test: isMaterialChange({ directories: "docs" }), goals: job("docs", { preApproval: true, secrets: ["TOKEN"] }) },
    review: { test: [isPullRequest(), () => { throw new Error("boom"); }], goals: job("review") },
    ship: { test: isRepo("acme/api"), goals: job("deploy") },
    scan: { goals: script("scan", "touch '${mark}'") },`);
  const { code, stdout } = await replay(next, []);
  expect(stdout).toContain(
    "2 repositories gain scan; 1 loses deploy; 1 loses release; 1 changes docs; 1 rule throws.",
  );
  expect(stdout).toContain("+ scan  3 pushes in 2 repositories");
  expect(stdout).toContain("preApproval: false → true; secrets: none → TOKEN");
  expect(stdout).toContain("Not compared: 1 commit is gone.");
  expect([code, existsSync(mark), (await storedPlans()).length]).toEqual([1, false, 6]);
});

test("a viewer key reads plain git, is told what a private repository needs, and --fail-on narrows", async () => {
  const next = configWith(`${NOW} scan: { goals: job("scan") }`);
  const { code, stdout } = await replay(next, ["--fail-on", "losses,errors", "--json"], viewerKey);
  expect(JSON.parse(stdout)).toMatchObject({
    gains: [{ name: "scan", repos: ["acme/api"], pushes: 1 }],
    unreadable: [{ name: "acme/shop", detail: expect.stringContaining("a key with the machine role") }],
  });
  expect(code).toBe(0);
});

test("exits with 2 for a bad config, an unknown machine or a bad option", async () => {
  const answers = await Promise.all([
    replay(configFile("export const configuration = {"), []),
    replay(configWith(NOW, "renamed"), []),
    replay(configWith(NOW), ["--since", "soon"]),
    replay(configWith(NOW), ["--fail-on", "loses"]),
  ]);
  expect(answers.map(({ code, stderr }) => [code, stderr])).toEqual(
    ["atomist.config.ts:1", "--machine: team", "30d", "losses"].map((words) => [
      2,
      expect.stringContaining(words),
    ]),
  );
});

test("pages through a long history once, counts pushes with no stored plan apart, and heeds --since", async () => {
  const quiet = await startSdm(["hub"], { env: { SDM_GITHUB_URL: github.url } });
  const after = shop.head();
  const bodies = Array.from({ length: 130 }, (_, n) => pushBody({ ref: `refs/heads/b${n}`, after }));
  await Promise.all(bodies.map((body) => postWebhook(quiet.url, { event: "push", body, secret: SECRET })));
  await eventually(async () =>
    expect((await quiet.graphql("{ Push(first: 999) { id } }")).Push).toHaveLength(130),
  );
  const config = configWith('all: { goals: job("scan") }');
  const later = new Date(Date.now() + 1).toISOString();
  await joinHub(quiet.url, config);

  const [all, none] = await Promise.all(
    ["1h", later].map((since) => quiet.cli("replay", "--config", config, "--since", since)),
  );
  expect([all.code, all.stdout]).toEqual([
    0,
    expect.stringContaining("130 had no stored plan (would get scan)."),
  ]);
  expect(none.stdout).toContain("Compared 0 plans, of which 0 differ.\nNothing to compare.");
});

test("with --machine, a test finds the last pass of that machine's goal", async () => {
  const sets =
    'api: { test: isMaterialChange({ directories: "api", sinceLastPassOf: "api" }), goals: job("api") }';
  const [own, repo] = [await startSdm(["start", "--config", configWith(sets)]), gitRepo({ a: "1" })];
  const answers = (query: string, data: object) =>
    eventually(async () => expect(await own.graphql(query)).toMatchObject(data));
  await own.graphql("mutation($url: String!) { watchRepo(url: $url) { id } }", { url: repo.dir });
  repo.commit({ "api/a": "1" });
  await answers("{ SdmGoal { state } }", { SdmGoal: [{ state: "success" }] });
  repo.commit({ a: "2" });
  await answers("{ SdmGoalSet { id } }", { SdmGoalSet: [{}, {}] });

  const { stdout } = await own.cli("replay", "--config", configWith(sets, "renamed"), "--machine", "team");
  expect(stdout).toContain("Compared 2 plans, of which 0 differ.");
});
