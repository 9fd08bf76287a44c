import { describe, expect, test } from "@jest/globals";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Meters } from "../../src/hub/metrics/meters.js";
import { adminChannelFrom, PATIENCE_MS, watchForMachines } from "../../src/hub/metrics/no-machine.js";
import { metricsText } from "../../src/hub/metrics/text.js";
import { Keyring } from "../../src/hub/secrets/keyring.js";
import { sealedValues } from "../../src/hub/secrets/rotate-key.js";
import { ownerOfIntegration, saveSecrets, sealSecrets } from "../../src/hub/skills/secrets.js";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { everyTable } from "../helpers/every-table.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, sdm, SECRET, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { KEY, sha, testHub } from "../helpers/test-hub.js";
import { postWebhook, pushBody } from "../helpers/webhooks.js";
import { wireMachine } from "../helpers/wire-machine.js";

describe("metrics", () => {
  test("tell any key what waits and what runs, and the docs list them all", async () => {
    const github = await fakeGitHub();
    github.failNext({ status: 500 }, 1000);
    const hub = await testHub({ env: github.env });
    expect((await fetch(`${hub.url}/metrics`)).status).toBe(401);
    const key = await hub.createKey("prometheus", "viewer");
    const text = async () => (await hub.get("/metrics", key)).text();
    const scrape = async () =>
      Object.fromEntries(
        [...(await text()).matchAll(/^([^#\s]+) (.+)$/gm)].map(([, name, value]) => [name, Number(value)]),
      );

    const machine = await wireMachine(hub, { slots: 1, ack: false });
    await (await wireMachine(hub, { name: "away", subscriptions: [] })).leave();
    await hub.push({ after: sha("a") });
    await postWebhook(hub.url, { event: "push", secret: "wrong", body: {} });
    await machine.plan([
      { uniqueName: "holder", lock: "x" },
      { uniqueName: "locked out", lock: "x" },
      { uniqueName: "ready" },
      { uniqueName: "later", after: ["ready"] },
    ]);
    const token = await machine.assigned("holder");
    const figures = await scrape();
    expect(figures).toMatchObject({
      'sdm_goals_wanting_slots{machine="sdm"}': 2,
      'sdm_goals_wanting_slots{machine="away"}': 0,
      'sdm_goals_requested{machine="sdm"}': 2,
      'sdm_goals_running{machine="sdm"}': 1,
      'sdm_events_queued{machine="sdm"}': 1,
      'sdm_machines_connected{machine="sdm"}': 1,
      'sdm_machines_connected{machine="away"}': 0,
      'sdm_slots{machine="sdm"}': 1,
      'sdm_webhook_duration_seconds_count{result="stored"}': 1,
      'sdm_webhook_duration_seconds_count{result="refused"}': 1,
      'sdm_goal_wait_seconds_bucket{machine="sdm",le="+Inf"}': 1,
      sdm_inbox_webhooks: 0,
      sdm_outbox_items: 5,
    });
    for (const age of ["sdm_outbox_lag_seconds", 'sdm_goals_oldest_seconds{machine="sdm"}']) {
      expect(figures[age]).toBeGreaterThan(0);
      expect(figures[age]).toBeLessThan(60);
    }
    await machine.finish(token, "failure");
    expect((await scrape())['sdm_goal_duration_seconds_count{machine="sdm",result="failure"}']).toBe(1);

    const docs = readFileSync("docs/monitoring.md", "utf8");
    for (const [, name] of (await text()).matchAll(/^# TYPE (\S+)/gm)) expect(docs).toContain(`\`${name}\``);
  });

  test("have a bounded number of labels, which stay text", () => {
    const meters = new Meters();
    meters.goalStarted('a"\\\n', 2_000);
    for (let index = 0; index < 500; index++) meters.goalStarted(`machine-${index}`, 0);
    const text = metricsText(meters.read());
    expect(text.match(/^sdm_goal_wait_seconds_count/gm)).toHaveLength(101);
    expect(text).toContain('_count{machine="(other)"} 401\n');
    expect(text).toContain(String.raw`{machine="a\"\\\n",le="1"} 0`);
    expect(text).toContain(String.raw`{machine="a\"\\\n",le="5"} 1`);
  });
});

test("work with no machine is told of once, by one of the hubs, and so is its end", async () => {
  const postgresUrl = await testDatabaseUrl();
  const hub = await testHub({ postgresUrl });
  const hubs = [hub, postgresUrl ? await testHub({ postgresUrl }) : hub];
  const channel = adminChannelFrom({ SDM_ADMIN_CHANNEL: "#Platform" });
  const saidAfter = async (ms: number) => {
    await Promise.all(hubs.map((one) => watchForMachines(one, channel, Date.now() + ms)));
    const messages = await hub.store.db.selectFrom("chatMessage").selectAll().orderBy("id").execute();
    return messages.map(({ place, body }) => `${place} ${JSON.parse(body).text}`);
  };
  await (await wireMachine(hub)).leave();
  await saidAfter(0);
  expect(await saidAfter(PATIENCE_MS)).toEqual([]);
  await hub.push({ after: sha("a") });
  expect(await saidAfter(0)).toEqual([]);
  const warning = expect.stringMatching(/^#platform Work waits for the machine sdm.*events: 1, goals: 0/);
  expect(await saidAfter(PATIENCE_MS)).toEqual([warning]);
  expect(await saidAfter(9 * PATIENCE_MS)).toEqual([warning]);
  await wireMachine(hub);
  await saidAfter(0);
  expect(await saidAfter(0)).toEqual([warning, "#platform The machine sdm is back."]);
  const logged = [...new Set(hubs)].flatMap((one) => one.logged);
  expect(logged.filter((line) => line.startsWith("warn: Work waits"))).toHaveLength(1);
  expect(() => adminChannelFrom({ SDM_ADMIN_CHANNEL: "two words" })).toThrow("SDM_ADMIN_CHANNEL");
});

describe("rotating the encryption key", () => {
  const [OLD, NEW] = ["a made-up key that is old", "a made-up key that is new"];
  const rotate = async (hub) =>
    (await hub.graphql("mutation { rotateEncryptionKey { madeKey sealedAgain unreadable } }"))
      .rotateEncryptionKey;

  async function sealOneOfEach(hub) {
    const github = await fakeGitHub();
    github.addRepo("acme", "shop", { id: 1 });
    const password = await sealSecrets(new Keyring(hub), ownerOfIntegration("registry"), {
      password: "made-up-password",
    });
    await hub.store.write((tx) => saveSecrets(tx, password));
    await hub.graphql(
      `mutation ($forge: ForgeConnectionInput!) {
        setSecret(name: "TOKEN", value: "made-up-value") { name }
        connectForge(input: $forge) { webhookSecret }
      }`,
      {
        forge: { kind: "github", url: github.url, token: github.token, owners: ["acme"] },
      },
    );
    return ["made-up-value", expect.stringContaining(github.token), "made-up-password"];
  }

  /** With this key and no other. */
  async function openAll(hub, encryptionKey: string) {
    const keyring = new Keyring({ ...hub, dir: tempDir(), encryptionKey, spareEncryptionKey: undefined });
    return Promise.all((await sealedValues(hub.store.db)).map(({ value }) => keyring.open(value)));
  }

  test("leaves everything that is sealed open to the new key alone", async () => {
    const [dir, postgresUrl] = [tempDir(), await testDatabaseUrl()];
    const first = await testHub({ dir, postgresUrl, env: { SDM_ENCRYPTION_KEY: OLD } });
    const values = await sealOneOfEach(first);
    await first.stop();

    const withoutOld = await testHub({ dir, postgresUrl, env: { SDM_ENCRYPTION_KEY: NEW } });
    const refused = await sdm(["secret", "rotate-key"], {
      env: { SDM_HUB_URL: withoutOld.url, SDM_API_KEY: KEY },
    });
    expect(refused).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/TOKEN.*github.*password.*SDM_SPARE/s),
    });
    await withoutOld.stop();

    const hub = await testHub({
      dir,
      postgresUrl,
      env: { SDM_ENCRYPTION_KEY: NEW, SDM_SPARE_ENCRYPTION_KEY: OLD },
    });
    await expect(openAll(hub, NEW)).rejects.toThrow("another key");
    expect(await rotate(hub)).toEqual({ madeKey: false, sealedAgain: 3, unreadable: [] });
    expect(await openAll(hub, NEW)).toEqual(values);
    expect((await rotate(hub)).sealedAgain).toBe(0);

    const rows = await everyTable(postgresUrl ? { postgresUrl } : { sqliteFile: join(dir, "hub.db") });
    const sealedTables = Object.keys(rows).filter((table) =>
      rows[table].some((row) => row.includes('["sealed",')),
    );
    expect((await sealedValues(hub.store.db)).map(({ table }) => table).sort()).toEqual(sealedTables.sort());
  });

  test("gives an embedded hub a new key of its own, also after rotations that were cut short", async () => {
    const hub = await testHub({ postgresUrl: "" });
    const values = await sealOneOfEach(hub);
    const keys = () => readFileSync(join(hub.dir, "encryption.key"), "utf8").trim().split("\n");
    const [original] = keys();
    writeFileSync(join(hub.dir, "encryption.key"), `${NEW}\r\n${OLD}\r\n${original}\r\n`);
    const rotations = await Promise.all([rotate(hub), rotate(hub), rotate(hub)]);
    expect(rotations).toEqual(Array(3).fill({ madeKey: true, sealedAgain: 3, unreadable: [] }));
    expect(keys()).toHaveLength(2);
    expect(keys()).not.toContain(original);
    expect(await openAll(hub, keys()[0])).toEqual(values);
  });
});

test("one id joins the log lines of a push, from its webhook to its status", async () => {
  const repo = gitRepo({ file: "0" });
  const github = await fakeGitHub({ repos: { "acme/shop": repo.dir } });
  const config = configFile(`
    import { configure, script } from "open-sdm";
    export const configuration = configure(() => ({ all: { goals: [script("check", "true")] } }), { name: "sdm" });
  `);
  const hub = await startSdm(["start", "--config", config], { env: github.env });
  await postWebhook(hub.url, {
    event: "push",
    secret: SECRET,
    delivery: "d-1",
    body: pushBody({ after: repo.head() }),
  });
  await eventually(() => expect(hub.output.stderr).toContain("to success"));
  const [{ id }] = (await hub.graphql("{ Push { id } }")).Push;
  const lines = (await hub.stop()).stderr
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(lines.filter(({ correlationId }) => correlationId === id)).toMatchObject([
    { message: "Took a webhook of acme/shop", webhookId: "github:d-1" },
    { message: expect.stringMatching(/^Planned acme\/shop/) },
    { message: expect.stringMatching(/^check of .*: success/) },
    { message: "Set the status sdm/check to success" },
  ]);
});
