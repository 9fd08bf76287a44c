import { expect } from "@jest/globals";
import { join } from "node:path";
import { labelOf } from "../../src/hub/forges/connections.js";
import { Intake } from "../../src/hub/ingest/intake.js";
import { pauseLane } from "../../src/hub/outbox/lanes.js";
import { Keyring } from "../../src/hub/secrets/keyring.js";
import { openStore } from "../../src/hub/store/open-store.js";
import { ContentType } from "../../src/protocol/chat/messages.js";
import { giveHistory } from "../helpers/busy-hub.js";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { fakeSlack } from "../helpers/fake-slack.js";
import { KEY, SECRET, sha, testHub, type TestHub } from "../helpers/test-hub.js";
import { issueBody, pullRequestBody, repositoryBody, signedWebhook } from "../helpers/webhooks.js";
import { ON_PUSH, wireMachine } from "../helpers/wire-machine.js";

/** Nothing listens there. */
const NOWHERE = "http://127.0.0.1:9";

export const emptyTables = (tables: Record<string, unknown[]>) =>
  Object.keys(tables).filter((name) => tables[name].length === 0);

const mutate = (hub: TestHub, fields: string) => hub.graphql(`mutation { ${fields} }`);
const firstRow = (hub: TestHub, table) =>
  eventually(() => hub.store.db.selectFrom(table).selectAll().executeTakeFirstOrThrow());

async function post(hub: TestHub, path: string, body: object) {
  const headers = { authorization: `Bearer ${KEY}`, "content-type": "application/json" };
  const answer = await fetch(hub.url + path, { method: "POST", headers, body: JSON.stringify(body) });
  expect(answer.ok).toBe(true);
}

const form = (name, parameter, secret) => ({
  ...{ name, displayName: name, description: "" },
  ...{ parameters: [{ name: parameter }], secretParameters: [{ name: secret }] },
});

const offerEverything = (hub: TestHub) =>
  wireMachine(hub, {
    slots: 2,
    extra: {
      events: [
        { subscription: ON_PUSH, plans: true },
        { subscription: "subscription OnTask { Task { id } }", plans: true },
        { subscription: "subscription OnPull { PullRequest { id } }", plans: true },
        { subscription: 'subscription Tick { Schedule(machine: "sdm", interval: 86400000) { dueAt } }' },
      ],
      commands: [{ name: "Ping", intent: ["ping"] }],
      ingesters: ["type Scan @rootType { tool: String, score: Float }"],
      skills: [
        {
          ...form("scan", "depth", "licence"),
          ...{ events: ["push", "tag"], defaultEvents: ["tag"], commands: [] },
          integrations: [{ name: "server", required: false, type: form("scanner", "url", "token") }],
        },
      ],
    },
  });

async function addEvents(hub: TestHub) {
  const [repository, commit] = [repositoryBody(), { repo: "acme/shop", sha: sha("a") }];
  await hub.send("issues", issueBody());
  await hub.send("pull_request", pullRequestBody({ headRepo: { id: 9, owner: "fork", name: "shop" } }));
  await hub.send("release", { repository, action: "published", release: { id: 1, tag_name: "v1" } });
  const updated_at = new Date().toISOString();
  await hub.send("status", { repository, sha: sha("a"), context: "scan", state: "success", updated_at });
  await post(hub, "/hooks/build", { ...commit, name: "CI", number: 1, status: "passed" });
  await post(hub, "/hooks/artifact", { ...commit, name: "shop.jar", version: "1" });
  const { id, headSha } = await firstRow(hub, "pullRequest");
  await mutate(
    hub,
    `approveFork(id: "${id}", sha: "${headSha}") { id }
    ingestCustomScan(value: { tool: "é", score: 0.1 })
    reportListenerFailure(input: { registration: "sdm", kind: "push", listener: "greet", message: "No" })
    postComment(repoId: "github-1", number: 1, body: "Seen") { url }`,
  );
}

async function addSettings(hub: TestHub) {
  await hub.createKey("ops", "operator");
  await post(hub, "/session", { key: KEY });
  await mutate(
    hub,
    `linkChannel(channel: "dev", repo: "acme/shop") { id }
    setChatUser(screenName: "ops", role: operator) { id }
    setPreference(key: "colour", json: "\\"green\\"")
    saveIntegration(input: { name: "prod", type: "scanner", parameters: { url: "u" }, secrets: { token: "made-up-token" } }) { name }
    saveSkillConfiguration(input: { skill: "scan", parameters: { depth: "2" }, secrets: { licence: "made-up-licence" }, integrations: { server: "prod" } }) { name }`,
  );
}

/** It is then moved, so that a hub that opens this store later does not call whatever has the port by then. */
async function addConnection(hub: TestHub) {
  const github = await fakeGitHub({ token: "made-up-forge-token" });
  github.addRepo("other", "attic", { id: 2, archived: true });
  const input = `{ kind: "github", url: "${github.url}", token: "${github.token}", owners: ["other"] }`;
  await mutate(hub, `connectForge(input: ${input}) { webhookSecret }`);
  const [keyring, row] = [new Keyring(hub), await firstRow(hub, "forgeConnection")];
  const credentials = await keyring.open({ ...labelOf(row), ...row });
  const moved = { url: NOWHERE, ...(await keyring.seal(labelOf({ ...row, url: NOWHERE }), credentials)) };
  await hub.store.write(({ db }) => db.updateTable("forgeConnection").set(moved).execute());
}

async function addCampaign(hub: TestHub, machine) {
  // The commits are made up, so git cannot be asked.
  await hub.store.write(({ db }) => db.updateTable("repo").set({ refsKnown: 1 }).execute());
  await mutate(
    hub,
    `startCampaign(input: { registration: "sdm", transform: "tidy", key: "tidy", title: "Tidy", parameters: { deep: true },
      repoIds: ["github-1"], rules: { waveSize: 5 } }) { id }`,
  );
  const task = await firstRow(hub, "task");
  const input = { registration: "sdm", version: "1.0.0", triggerType: "task", triggerId: task.id };
  await hub.graphql("mutation ($input: GoalSetInput!) { createGoalSet(input: $input) { id } }", {
    input: {
      ...input,
      sha: task.sha,
      name: "tidy",
      rules: [],
      goals: [{ uniqueName: "tidy", name: "tidy" }],
    },
  });
  const data = JSON.stringify({ kind: "unchanged", skippedFiles: [{ path: "a.bin", reason: "binary" }] });
  await machine.finish(await machine.assigned("tidy"), "success", { data });
  await eventually(async () => expect((await firstRow(hub, "campaign")).state).toBe("done"));
}

async function addChat(hub: TestHub, machine, slack) {
  const message = {
    ...{ content_type: ContentType.file, body: JSON.stringify({ content: "é\0", filename: "a.txt" }) },
    ...{ nonce: "once", destinations: [{ user_agent: "slack", slack: { channel: { name: "dev" } } }] },
  };
  expect(await machine.call({ kind: "message", message })).toBeUndefined();
  await slack.slash("UANA", "help");
  await eventually(async () => expect((await firstRow(hub, "slackReceipt")).payload).toBeNull());
  await firstRow(hub, "slackPost");
}

/** Issue 2, as if correlating it had failed. The next start tries it again. */
function addUncorrelatedWebhook({ store, forges }: TestHub) {
  const request = signedWebhook({ event: "issues", body: issueBody({ number: 2 }), secret: SECRET });
  const write = (insert) =>
    store.write(async (tx) => {
      await insert(tx);
      await tx.db.updateTable("inbox").set({ problem: "Not yet" }).execute();
    });
  const webhook = forges.get("github").readWebhook(request, SECRET);
  return new Intake({ ...store, write }).save({ ...webhook, connectionId: "github", body: request.body });
}

/** Issue 3, which comes last in a burst and so is spooled. The hub has stopped: a running one empties its spool. */
export async function addSpooledWebhook({ dir, forges }: TestHub, postgresUrl?: string) {
  const store = await openStore(postgresUrl ? { postgresUrl } : { sqliteFile: join(dir, "hub.db") });
  const intake = new Intake(store);
  const saving = [1, 1, 1, 1, 1, 1, 1, 3].map((number) => {
    const [event, delivery] = ["issues", `issue-${number}`];
    const request = signedWebhook({ event, delivery, body: issueBody({ number }), secret: SECRET });
    const webhook = forges.get("github").readWebhook(request, SECRET);
    return intake.save({ ...webhook, connectionId: "github", body: request.body });
  });
  await Promise.all(saving).finally(() => store.close());
}

/**
 * A hub with rows in every table but the spool, each written by the code that owns it. Work is under way: the
 * goal `migrate` runs with `token` and holds a lock, the machine `away` has a push to hear of, and statuses wait for
 * the forge.
 */
export async function fullHub(options: Parameters<typeof testHub>[0] = {}) {
  const [github, slack] = [await fakeGitHub(), await fakeSlack()];
  github.addRepo("acme", "shop", { id: 1 });
  const hub = await testHub({ ...options, env: { ...options.env, ...github.env, ...slack.env } });
  const { ids } = await giveHistory(hub, { log: Buffer.from("built\n"), output: Buffer.from("app") });
  const machine = await offerEverything(hub);
  await addEvents(hub);
  await addSettings(hub);
  await addCampaign(hub, machine);
  await addChat(hub, machine, slack);
  await addConnection(hub);

  await hub.store.write((tx) => pauseLane(tx, "github", Date.now() + 3_600_000));
  await (await wireMachine(hub, { name: "away" })).leave();
  await hub.push({ before: sha("a"), after: sha("b") });
  const goals = [
    { uniqueName: "stage", environment: "staging", deploys: true },
    { uniqueName: "migrate", lock: "database", after: ["stage"], secrets: ["TOKEN"] },
  ];
  await machine.plan(goals, { sha: sha("b") });
  await machine.finish(await machine.assigned("stage"));
  const token = await machine.assigned("migrate");
  await addUncorrelatedWebhook(hub);
  return { hub, ids, token };
}
