import { describe, expect, test } from "@jest/globals";
import { existsSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fetchSecrets } from "../../src/client/attempt-secrets.js";
import { fits, narrowest, type Use } from "../../src/hub/secrets/scope.js";
import { gitRepo } from "../helpers/git-repo.js";
import { sha, testHub } from "../helpers/test-hub.js";
import { pullRequestBody } from "../helpers/webhooks.js";
import { wireMachine } from "../helpers/wire-machine.js";

const env = { SDM_ENCRYPTION_KEY: "a made-up key that is long enough" };

const set = (hub, name: string, value: string, scope = {}, key?: string) =>
  hub.graphql(
    "mutation ($name: String!, $value: String!, $scope: SecretScope) { setSecret(name: $name, value: $value, scope: $scope) { scope } }",
    { name, value, scope },
    key,
  );
const secretsOf = (hub, token: string) =>
  fetchSecrets({ hubUrl: hub.url, token, signal: AbortSignal.timeout(20_000), onWait() {} });
const refusal = (code: string, message: RegExp) => ({ code, message: expect.stringMatching(message) });

/** A running attempt of a goal that declares TOKEN, for a push that a webhook told of. */
async function attemptOn(hub, goal = {}) {
  const machine = await wireMachine(hub, { slots: 2 });
  await hub.push({ after: sha("a") });
  const plan = await machine.plan([{ uniqueName: "deploy", secrets: ["TOKEN"], ...goal }]);
  return { machine, plan, token: await machine.assigned("deploy") };
}

describe("scopes", () => {
  const scope = (limits) => ({ repo: "", branch: "", tag: "", environment: "", ...limits });
  const use = (type, name?): Use => ({ repo: "Acme/Shop", ref: { type, name }, environment: "production" });

  test.each([
    [{}, use("pull request"), true],
    [{ repo: "acme/*", environment: "production" }, use("tag", "v1"), true],
    [{ repo: "acme/sho" }, use("branch", "main"), false],
    [{ environment: "testing" }, use("branch", "main"), false],
    [{ branch: "main" }, use("branch", "Main"), false],
    [{ branch: "main" }, use("branch", "x/main"), false],
    [{ branch: "main" }, use("tag", "main"), false],
    [{ branch: "**" }, use("pull request"), false],
    [{ tag: "v*" }, use("branch", "v1"), false],
    [{ branch: "main", tag: "v*" }, use("tag", "v1.0"), true],
    [{ branch: "release/*" }, use("branch", "release/1/x"), false],
    [{ branch: "{main,next}" }, use("branch", "next"), true],
    [{ branch: "a|b" }, use("branch", "b"), false],
    [{ branch: "fix(ui)/*" }, use("branch", "fix(ui)/menu"), true],
    [{ branch: "v1.+*" }, use("branch", "v1..2"), false],
  ])("%j and %j: %s", (limits, use, expected) => expect(fits(scope(limits), use)).toBe(expected));

  test("the narrowest wins, in whatever order they were set", () => {
    const widening = [
      { environment: "production" },
      { repo: "acme/shop", branch: "main" },
      { repo: "acme/shop", branch: "ma*" },
      { repo: "acme/shop", branch: "*" },
      { repo: "acme/shop", branch: "**" },
      { repo: "acme/shop" },
      { repo: "acme/*" },
      { branch: "main" },
      {},
    ].map(scope);
    for (const [index, expected] of widening.entries()) {
      expect(narrowest(widening.slice(index).reverse(), use("branch", "main"))).toEqual([expected]);
    }
  });
});

test("an admin sets, replaces and removes secrets, which is audited, and nothing shows a value", async () => {
  const hub = await testHub({ env });
  await set(hub, "TOKEN", "made-up-one", { repo: "Acme/*", branch: "main" });
  await set(hub, "TOKEN", "made-up-two", { repo: "acme/*", branch: "main" });
  await set(hub, "TOKEN", "made-up-three", { repo: "*" });
  const list = "{ Secret { name repo tag scope decryptable } }";
  expect((await hub.graphql(list)).Secret).toEqual([
    { name: "TOKEN", repo: "acme/*", tag: null, scope: "repository acme/*, branch main", decryptable: true },
    { name: "TOKEN", repo: null, tag: null, scope: "every goal", decryptable: true },
  ]);
  const rows = await hub.store.db.selectFrom("secret").selectAll().execute();
  for (const { sealed } of rows) expect(Buffer.from(sealed).includes("made-up")).toBe(false);

  const remove = (args: string, key?: string) =>
    hub.graphql(`mutation { removeSecret(name: "TOKEN", ${args}) { scope } }`, {}, key);
  const operator = await hub.createKey("on-call", "operator");
  await expect(set(hub, "TOKEN", "made-up", {}, operator)).rejects.toThrow(/admin role/);
  await expect(remove("all: true", operator)).rejects.toThrow(/admin role/);
  await expect(hub.graphql(list, {}, operator)).rejects.toThrow(/admin role/);
  await expect(remove('scope: { branch: "main" }')).rejects.toThrow(/but for: repository acme.*every goal/);
  expect((await remove("scope: {}")).removeSecret).toEqual([{ scope: "every goal" }]);
  await remove("all: true");
  await expect(remove("all: true")).rejects.toThrow("There is no secret named TOKEN.");

  const audit = '{ AuditEntry(actions: ["secret.set", "secret.remove"]) { action subject } }';
  expect((await hub.graphql(audit)).AuditEntry.map((entry) => `${entry.action} ${entry.subject}`)).toEqual([
    "secret.remove TOKEN for repository acme/*, branch main",
    "secret.remove TOKEN for every goal",
    "secret.set TOKEN for every goal",
    ...Array(2).fill("secret.set TOKEN for repository acme/*, branch main"),
  ]);

  for (const [name, value, scope, problem] of [
    ["1A", "made-up", {}, /name of an environment variable/],
    ["A", " \n", {}, /value: is empty/],
    ["A", "made\0up", {}, /NUL/],
    ["A", "é".repeat(32 * 1024 + 1), {}, /64 KiB/],
    ["A", "made-up", { repo: "shop" }, /owner\/name/],
    ["A", "made-up", { branch: "" }, /branch: is empty/],
    ["A", "made-up", { branch: "!main" }, /cannot start with/],
    ["A", "made-up", { branch: "refs/heads/main" }, /short name/],
  ] as const) {
    await expect(set(hub, name, value, scope)).rejects.toThrow(problem);
  }
});

test("a running attempt gets just what its goal declared, and is told why when it gets nothing", async () => {
  const hub = await testHub({ env });
  const { machine, token } = await attemptOn(hub, { environment: "testing" });
  const ask = () => secretsOf(hub, token);
  await set(hub, "OTHER", "made-up-other");
  await expect(ask()).rejects.toMatchObject(refusal("not-found", /TOKEN is not set.*sdm secret set TOKEN/));
  await set(hub, "TOKEN", "made-up-production", { environment: "production" });
  await expect(ask()).rejects.toMatchObject(
    refusal("forbidden", /acme\/shop, branch main, environment testing.*scope is environment production/),
  );
  await set(hub, "TOKEN", "made-up-one", { repo: "a*/shop" });
  expect(await ask()).toEqual({ TOKEN: "made-up-one" });
  await set(hub, "TOKEN", "made-up-two", { repo: "*e/shop" });
  await expect(ask()).rejects.toMatchObject(refusal("forbidden", /fit equally well/));
  await set(hub, "TOKEN", "made-up-\né\n", { environment: "testing" });
  expect(await ask()).toEqual({ TOKEN: "made-up-\né\n" });

  expect((await hub.get("/attempt/secrets")).status).toBe(401);
  await machine.finish(token);
  await expect(ask()).rejects.toMatchObject({ code: "unauthenticated" });
});

test("a branch's secret needs git's word that the commit is on that branch", async () => {
  const [hub, repo] = [await testHub({ env }), gitRepo({ a: "" })];
  const machine = await wireMachine(hub, { slots: 2 });
  await hub.graphql("mutation ($url: String!) { watchRepo(url: $url) { id } }", { url: repo.dir });
  const commit = repo.commit({ a: "1" });
  await machine.events(1);
  await machine.plan([{ uniqueName: "deploy", secrets: ["TOKEN"] }], { sha: commit });
  const token = await machine.assigned("deploy");
  await set(hub, "TOKEN", "made-up-wide");
  await set(hub, "TOKEN", "made-up-main", { branch: "main" });
  expect(await secretsOf(hub, token)).toEqual({ TOKEN: "made-up-main" });
  repo.commit({ a: "2" });
  expect(await secretsOf(hub, token)).toEqual({ TOKEN: "made-up-main" });

  repo.git("branch", "elsewhere");
  repo.git("tag", "main", commit);
  repo.git("reset", "--hard", `${commit}~`);
  await expect(secretsOf(hub, token)).rejects.toMatchObject(refusal("forbidden", /git says .* is not on it/));
  rmSync(repo.dir, { recursive: true });
  await expect(secretsOf(hub, token)).rejects.toMatchObject(
    refusal("conflict", /cannot check that with git/),
  );
});

test("a pull request gets no branch's secret, and none at all from a fork", async () => {
  const hub = await testHub({ env });
  const { token } = await attemptOn(hub);
  await hub.send("pull_request", pullRequestBody());
  const change = (work) => hub.store.write((tx) => work(tx.db).execute());
  const { id } = await hub.store.db.selectFrom("pullRequest").select("id").executeTakeFirstOrThrow();
  await change((db) => db.updateTable("goalSet").set({ triggerType: "pull_request", triggerId: id }));
  await set(hub, "TOKEN", "made-up-main", { branch: "main" });
  await expect(secretsOf(hub, token)).rejects.toMatchObject(refusal("forbidden", /a pull request/));
  await set(hub, "TOKEN", "made-up-wide");
  expect(await secretsOf(hub, token)).toEqual({ TOKEN: "made-up-wide" });
  await change((db) => db.updateTable("pullRequest").set({ fromFork: 1 }));
  await expect(secretsOf(hub, token)).rejects.toMatchObject(refusal("forbidden", /from a fork/));
});

describe("encryption", () => {
  test("a wrong key and an altered row are clear errors, and setting the secret again mends both", async () => {
    const settings = { ...env };
    const first = await testHub({ env: settings });
    const { token } = await attemptOn(first);
    await set(first, "TOKEN", "made-up");
    settings.SDM_ENCRYPTION_KEY = "another made-up key, as long";
    const hub = await first.restart();
    expect((await hub.graphql("{ Secret { decryptable } }")).Secret).toEqual([{ decryptable: false }]);
    await expect(secretsOf(hub, token)).rejects.toMatchObject(
      refusal("config", /encrypted with another key/),
    );
    await set(hub, "TOKEN", "made-up-again");
    expect(await secretsOf(hub, token)).toEqual({ TOKEN: "made-up-again" });
    await hub.store.write((tx) => tx.db.updateTable("secret").set({ repo: "acme/shop" }).execute());
    await expect(secretsOf(hub, token)).rejects.toMatchObject(refusal("config", /altered/));
  });

  test("without a key, an embedded hub makes one that it goes on reading with, and PostgreSQL refuses", async () => {
    const settings: Record<string, string> = {};
    const hub = await testHub({ env: settings });
    const keyFile = join(hub.dir, "encryption.key");
    if (hub.store.kind === "postgres") {
      await expect(set(hub, "TOKEN", "made-up")).rejects.toThrow(/PostgreSQL.*SDM_ENCRYPTION_KEY/);
      return expect(existsSync(keyFile)).toBe(false);
    }
    const { token } = await attemptOn(hub);
    await set(hub, "TOKEN", "made-up");
    expect(statSync(keyFile).mode & 0o777).toBe(0o600);
    settings.SDM_ENCRYPTION_KEY = "short";
    const restarted = await hub.restart();
    expect(await secretsOf(restarted, token)).toEqual({ TOKEN: "made-up" });
    await expect(set(restarted, "TOKEN", "made-up")).rejects.toThrow(/16 characters/);
  });
});
