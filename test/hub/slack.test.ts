import { describe, expect, test } from "@jest/globals";
import { join } from "node:path";
import { postMessage, removeMessage, type Draft } from "../../src/hub/chat/messages.js";
import { recordReceipt, settle } from "../../src/hub/slack/incoming/receipts.js";
import { actionableButton, actionableMenu, configure, goal, invokeCommand } from "../../src/index.js";
import { assembleMachine } from "../../src/machine/assemble.js";
import { startMachine } from "../../src/machine/start-machine.js";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { BOT, controlsOf, fakeSlack, wordsOf, type FakeSlack } from "../helpers/fake-slack.js";
import { gitRepo } from "../helpers/git-repo.js";
import { KEY, sha, testHub, type TestHub } from "../helpers/test-hub.js";
import { issueBody, pullRequestBody } from "../helpers/webhooks.js";
import { wireMachine } from "../helpers/wire-machine.js";

const post = (hub: TestHub, place: Draft["place"], text: string, more: Partial<Draft> = {}) =>
  hub.store.write((tx) => postMessage(hub, tx, { place, body: { text }, ...more }));
const drained = (hub: TestHub) =>
  eventually(async () =>
    expect(await hub.store.db.selectFrom("outbox").select("lane").execute()).toEqual([]),
  );
const stored = (hub: TestHub) => hub.store.db.selectFrom("chatMessage").selectAll().orderBy("id").execute();
const check = async (hub: TestHub) =>
  (await hub.graphql("{ slackCheck { team problems missingScopes undelivered } }")).slackCheck;
const makeOperator = (hub: TestHub, name: string) =>
  hub.graphql(
    `mutation { setChatUser(screenName: "${name}", login: "${name}", email: "${name}@example.com", role: operator) { id } }`,
  );
const linkShop = (hub: TestHub) =>
  hub.graphql(`mutation { linkChannel(channel: "dev", repo: "acme/shop") { id } }`);

/** Waits for the last of these messages that says so. */
const saying = (messages: FakeSlack["messages"], words: string | RegExp) =>
  eventually(() => {
    expect(messages.map(wordsOf)).toContainEqual(expect.stringMatching(words));
    return structuredClone(messages.findLast((message) => wordsOf(message).match(words))!);
  });
const viewNumber = (slack: FakeSlack, number: number) =>
  eventually(() => {
    expect(slack.views).toHaveLength(number);
    return slack.views.at(-1)!;
  });

async function realMachine(hub: TestHub, configurer: Parameters<typeof configure>[0]) {
  const running = await startMachine({
    ...{ hubUrl: hub.url, apiKey: KEY, workspace: "local", policy: "durable", slots: 2 },
    ...{ mirrors: hub.mirrors, logger: hub.logger, dataDir: join(hub.dir, "machine") },
    machine: await assembleMachine(configure(configurer, { name: "sdm", version: "1" })),
  });
  return { [Symbol.asyncDispose]: () => running.stop({ graceMs: 0 }) };
}

test("a deploy is approved by a Slack button, but not by a stranger's or a stale one", async () => {
  const repo = gitRepo({ file: "1" });
  await using github = await fakeGitHub({ repos: { "acme/shop": repo.dir } });
  const slack = await fakeSlack();
  const hub = await testHub({ env: { ...github.env, ...slack.env } });
  const deployed: string[] = [];
  const deploy = goal(
    { displayName: "deploy", preApproval: true },
    ({ push }) => void deployed.push(push.after.sha),
  );
  await using _machine = await realMachine(hub, () => ({ deploy: { goals: deploy } }));
  await makeOperator(hub, "ana");
  await hub.send("issues", issueBody());
  await slack.slash("UANA", "link acme/shop");
  await saying(slack.messages, "acme/shop is now linked to #dev");
  const [before, after] = [repo.head(), repo.commit()];
  await hub.push({ before, after });
  const waiting = await saying(slack.messages, "deploy>: Waiting for approval to start");

  // Neither a name nor an address that another organisation gave makes anyone Ana.
  await makeOperator(hub, "cy");
  slack.users.push({ ...slack.users[0], id: "UFAKE", team_id: "T2", profile: { email: "cy@example.com" } });
  for (const user of ["UBEN", "UFAKE"]) await slack.click(user, waiting, "Approve deploy");
  await saying(
    slack.whispers,
    "approve needs the operator role.*sdm chat user set ben --slack-id UBEN --role operator",
  );
  await saying(slack.whispers, "approve needs the operator role.*sdm chat user set ana-ufake ");
  expect(deployed).toEqual([]);
  expect((await hub.graphql("{ AuditEntry { actor action subject } }")).AuditEntry).toContainEqual({
    actor: "@ben",
    action: "command.refuse",
    subject: "built-in/approve in #dev, by slack",
  });

  await slack.click("UANA", waiting, "Approve deploy");
  const done = await saying(slack.messages, "deploy>: Succeeded");
  expect(deployed).toEqual([after]);
  expect(done.ts).toBe(waiting.ts);
  expect(controlsOf(done)).toEqual([]);
  await saying(slack.messages, "ana approved deploy of acme/shop");
  await slack.click("UANA", waiting, "Approve deploy");
  expect(await saying(slack.whispers, "out of date, and nothing was done")).toMatchObject({ user: "UANA" });
});

test("commands come as slash commands, mentions and direct messages, and ask through forms", async () => {
  const slack = await fakeSlack();
  const hub = await testHub({ env: slack.env });
  const joins: unknown[] = [];
  await using _machine = await realMachine(hub, (sdm) => {
    const regions = { kind: "multiple", options: [{ value: "eu" }, { value: "us" }] } as const;
    sdm.addCommand({
      name: "scale",
      intent: "scale",
      parameters: { count: { type: "number" }, regions: { type: regions }, dry: { defaultValue: true } },
      async listener({ parameters, promptFor, context: { messageClient } }) {
        const { why } = await promptFor({ why: { minLength: 3 } });
        await messageClient.respond(
          `Scaled ${parameters.count} ${parameters.regions.join("+")} ${parameters.dry} ${why}`,
        );
      },
    });
    sdm.addCommand({
      name: "echo",
      intent: "echo",
      role: "anyone",
      parameters: { word: {} },
      listener: ({ parameters: { word }, context: { messageClient } }) => {
        const menu = actionableMenu(
          { text: "Pick", options: [{ text: "Two", value: "two" }] },
          "echo",
          "word",
        );
        const actions = [actionableButton({ text: "Again" }, "echo", { word: `${word}!` }), menu];
        return messageClient.respond({ text: `Echo ${word}.`, attachments: [{ actions }] });
      },
    });
    sdm.addCommand({
      name: "grow",
      role: "anyone",
      listener: (ci) => invokeCommand("scale", { count: 1, regions: ["eu"] }, ci),
    });
    sdm.addEvent({
      name: "Joins",
      subscription: "subscription Joins { UserJoinedChannel { user { screenName } channel { name } } }",
      listener: ({ data }) => void joins.push(data),
    });
  });
  await makeOperator(hub, "ana");

  await slack.slash("UANA", "scale");
  const form = await viewNumber(slack, 1);
  const countField = form.blocks.find((block) => block.label?.text === "count").block_id;
  expect(await slack.submit("UANA", form, { count: "many", regions: ["eu"] })).toEqual({
    response_action: "errors",
    errors: { [countField]: "count must be a whole number." },
  });
  const answers = { count: "3", regions: ["eu", "us"], dry: "No" };
  expect(JSON.stringify(await slack.submit("UBEN", form, answers))).toContain("Only whoever started scale");
  expect(await slack.submit("UANA", form, answers)).toEqual({});
  const button = await saying(slack.messages, "<@UANA> scale needs more");
  await slack.click("UBEN", button, "Open the form");
  await saying(slack.whispers, "Only whoever started scale");
  await slack.click("UANA", button, "Open the form");
  const prompt = await viewNumber(slack, 2);
  expect(await slack.submit("UANA", prompt, { why: "load" })).toEqual({});
  await saying(slack.messages, "Scaled 3 eu\\+us false load");
  expect(JSON.stringify(await slack.submit("UANA", prompt, { why: "load" }))).toContain("no longer waits");

  await slack.slash("UBEN", "grow why=because");
  await saying(slack.messages, "grow failed: scale needs the operator role, which @ben lacks");

  slack.fail("views.open", { error: "expired_trigger_id" });
  await slack.slash("UBEN", "echo", "COPS");
  expect(await saying(slack.messages, "<@UBEN> echo needs more")).toMatchObject({ channel: "COPS" });

  const mention = { type: "app_mention", user: "UBEN", channel: "CDEV", ts: "5.2", thread_ts: "5.1" };
  await slack.event({ ...mention, text: `<@${BOT}> echo word=<http://a.example|a.example>` });
  const echo = await saying(slack.messages, "Echo a.example.");
  expect(echo).toMatchObject({ channel: "CDEV", thread_ts: "5.1" });
  await slack.click("UBEN", echo, "Again");
  await slack.click("UBEN", echo, "Pick", "Two");
  await saying(slack.messages, "Echo a.example!");
  await saying(slack.messages, "Echo two");

  const direct = { type: "message", channel_type: "im", user: "UBEN", channel: "DUBEN" };
  await slack.event({ ...direct, ts: "6.1", text: "echo word=bot", bot_id: "B1" });
  await slack.event({ ...direct, ts: "6.2", text: "echo word=&lt;!channel&gt;" });
  expect(await saying(slack.messages, "Echo &lt;!channel&gt;")).toMatchObject({ channel: "DUBEN" });
  await slack.event({ ...direct, ts: "6.3", text: "nonsense" });
  await saying(slack.whispers, "nonsense");
  expect(await slack.deliver("interactive", { type: "block_actions", actions: 7 })).toEqual({});
  expect(slack.messages.map(wordsOf)).not.toContain("Echo bot.");

  for (const user of [BOT, "UBEN"])
    await slack.event({ type: "member_joined_channel", user, channel: "CDEV" });
  await eventually(() =>
    expect(joins).toEqual([
      { UserJoinedChannel: [{ user: { screenName: "ben" }, channel: { name: "dev" } }] },
    ]),
  );
  expect(hub.logged.filter((line) => line.startsWith("error"))).toEqual([expect.stringContaining("grow")]);
  const receipts = hub.store.db.selectFrom("slackReceipt").select("id");
  expect(await receipts.where("payload", "is not", null).execute()).toEqual([]);
});

test("messages keep their order through rate limits and lost answers, while the socket comes back", async () => {
  const slack = await fakeSlack();
  const hub = await testHub({ env: slack.env });
  const first = await eventually(() => slack.sockets[0] ?? Promise.reject(new Error("Not connected")));
  first.terminate();
  await makeOperator(hub, "ana");

  slack.fail("chat.postMessage", { retryAfter: 1 }, "lose");
  await post(hub, "#dev", "one", { key: "a" });
  for (const text of ["two", "three"]) await post(hub, "#dev", text, { key: "b" });
  await post(hub, "#dev", "reply", { thread: "a" });
  await post(hub, "#dev", "never seen", { key: "c" });
  await hub.store.write((tx) => removeMessage(hub, tx, { place: "#dev", key: "c" }));
  await drained(hub);
  expect(slack.messages.map(wordsOf)).toEqual(["one", "three", "reply"]);
  expect(slack.messages[2].thread_ts).toBe(slack.messages[0].ts);
  const posts = slack.calls.filter(({ method }) => method === "chat.postMessage");
  expect(posts).toHaveLength(4);
  expect(posts[1].at - posts[0].at).toBeGreaterThanOrEqual(1000);

  slack.fail("chat.update", { retryAfter: 1 });
  await post(hub, "#dev", "one, rewritten", { key: "a" });
  await hub.store.write((tx) => removeMessage(hub, tx, { place: "#dev", key: "b" }));
  await post(hub, "#nowhere", "lost");
  await post(hub, "@ben", "lost");
  await post(hub, "@ana", "psst");
  slack.fail("files.completeUploadExternal", "lose");
  await post(hub, "#ops", "the log", { file: { content: "é\n", filename: "log.txt" } });
  await drained(hub);
  expect(slack.messages.map((message) => [message.channel, wordsOf(message)])).toEqual([
    ["CDEV", "one, rewritten"],
    ["CDEV", "reply"],
    ["DUANA", "psst"],
  ]);
  expect([...slack.files.values()].filter((file) => file.channel)).toMatchObject([
    { channel: "COPS", filename: "log.txt", content: "é\n", initial_comment: "the log" },
  ]);
  expect((await check(hub)).undelivered.sort()).toEqual([
    expect.stringMatching(/#nowhere did not reach Slack. There is no such channel/),
    expect.stringMatching(/@ben did not reach Slack.*sdm chat user set ben/),
  ]);
  expect((await stored(hub)).filter(({ body }) => body.includes("did not reach Slack"))).toHaveLength(2);

  for (const content of ["draft", "final"]) {
    await post(hub, "#dev", "", { key: "report", file: { content, filename: "report.txt" } });
    await drained(hub);
  }
  expect([...slack.files.values()].filter((file) => file.channel === "CDEV")).toMatchObject([
    { content: "final" },
  ]);

  slack.fail("chat.postMessage", { error: "invalid_blocks" });
  await post(hub, "#dev", "", {
    body: { attachments: [{ title: "Chart", image_url: "http://127.0.0.1:9/" }] },
  });
  expect(JSON.stringify(await saying(slack.messages, "Chart"))).not.toContain("image");

  await eventually(() => expect(slack.sockets).toHaveLength(1));
  slack.sockets[0].send(JSON.stringify({ type: "disconnect", reason: "refresh_requested" }));
  await eventually(() => expect(slack.sockets).toHaveLength(2));
  await slack.slash("UBEN", "");
  await saying(slack.messages, "help: List the commands");
});

test("a bad token or an outage stops nothing, and what waited is sent after a restart", async () => {
  const slack = await fakeSlack();
  slack.state.revoked = true;
  const first = await testHub({ env: slack.env });
  await post(first, "#dev", "patient");
  await eventually(async () =>
    expect((await check(first)).problems).toEqual([
      expect.stringMatching(/SLACK_APP_TOKEN.*invalid_auth/),
      expect.stringMatching(/invalid_auth.*SLACK_BOT_TOKEN/),
    ]),
  );
  expect((await first.get("/health")).status).toBe(200);
  expect(first.logged.join()).not.toMatch(/xoxb|xapp/);

  Object.assign(slack.state, { revoked: false, down: true });
  const hub = await first.restart();
  await eventually(() => expect(hub.logged.join()).toMatch(/Cannot listen to Slack.*503/));
  slack.state.down = false;
  slack.state.scopes = slack.state.scopes.filter((scope) => scope !== "files:write");
  await saying(slack.messages, "patient");
  await eventually(async () =>
    expect(await check(hub)).toEqual({
      team: "Acme",
      problems: [],
      missingScopes: ["files:write"],
      undelivered: [],
    }),
  );
});

test("a payload that comes twice, to two hubs where they share a store, runs once, as does one that a crash dropped", async () => {
  const slack = await fakeSlack();
  const options = { env: slack.env, postgresUrl: await testDatabaseUrl() };
  const hubs = [await testHub(options), ...(options.postgresUrl ? [await testHub(options)] : [])];
  await eventually(() => expect(slack.sockets).toHaveLength(hubs.length));
  const times = ["1.1", "1.2", "1.3", "1.4"];
  const mention = { type: "app_mention", user: "UBEN", channel: "CDEV", text: "help" };
  const sockets = [slack.sockets[0], slack.sockets.at(-1)];
  await Promise.all(
    times.flatMap((ts) => sockets.map((on) => slack.event({ ...mention, ts }, `Ev${ts}`, on))),
  );
  await eventually(() => expect(slack.messages.length).toBeGreaterThanOrEqual(4));
  await drained(hubs[0]);
  expect(await hubs[0].store.db.selectFrom("commandRun").select("id").execute()).toHaveLength(4);
  expect(slack.messages).toHaveLength(4);

  // What a hub leaves behind when it dies just after acknowledging two commands, one of them long ago.
  const { store } = hubs[0];
  const request = (key: string) =>
    ({ kind: "text", key, text: "help", userId: "UBEN", channelId: "CDEV" }) as const;
  for (const key of ["fresh", "stale"]) await recordReceipt(store, request(key));
  await store.write(async ({ db }) => {
    await db
      .updateTable("slackReceipt")
      .set({ receivedAt: Date.now() - 600_000 })
      .where("id", "=", "text:stale")
      .execute();
    await db.updateTable("slackReceipt").set({ retryAt: 1 }).where("retryAt", "is not", null).execute();
  });
  await saying(slack.whispers, "went down before it could act");
  await eventually(() => expect(slack.messages).toHaveLength(5));
  expect(await store.db.selectFrom("commandRun").select("id").execute()).toHaveLength(5);
  expect(await store.write((tx) => settle(tx, request("fresh")))).toBe(false);
});

describe("lifecycle messages, with no Slack", () => {
  const hostile = "<!channel> <https://evil.example|bank> & more";
  const shown = "&lt;!channel&gt; &lt;https://evil.example|bank&gt; &amp; more";

  async function cards(hub: TestHub) {
    await drained(hub);
    return (await stored(hub))
      .filter(({ key }) => key?.startsWith("lifecycle/"))
      .map(({ id, body, actions }) => ({ id, ...JSON.parse(body), actions: JSON.parse(actions) }));
  }

  test("a push has one, which follows its goals and offers what can be done", async () => {
    const hub = await testHub();
    const machine = await wireMachine(hub, { slots: 1 });
    await hub.push({ after: sha("unlinked") });
    expect(await hub.store.db.selectFrom("outbox").selectAll().execute()).toEqual([]);
    await linkShop(hub);
    const commits = [{ id: sha("a"), message: `${hostile}\n\nA body` }];
    await hub.push({ ref: "refs/heads/<!here>", after: sha("a"), commits });
    const later = Array.from({ length: 99 }, (_, index) => ({ uniqueName: `g${index}`, after: ["build"] }));
    const plan = await machine.plan([
      ...later,
      { uniqueName: "build", name: "build", after: [], retryFeasible: true },
    ]);
    await machine.finish(await machine.assigned("build"), "failure", { description: hostile });

    const [card, ...others] = await cards(hub);
    expect(others).toEqual([]);
    expect(card.text).toMatch(/^Push to <.*\/pushes\/.*\|&lt;!here&gt;> of <.*\|acme\/shop> by author$/);
    const [log, goals] = card.attachments;
    expect(log.text).toMatch(new RegExp(`^<.*/commit/${sha("a")}\\|\\w{7}> `));
    expect(log.text).toContain(`> ${shown} (author)`);
    expect(goals.text).toContain(`?goal=${plan.ids.build}|build>: ${shown}\n`);
    expect(goals.text).toMatch(/and 80 more>: 80 skipped$/);
    expect(goals).toMatchObject({ color: "danger", actions: [{ text: "Retry build" }] });

    const press = async ({ id, actions: [action] }, value?: string) => {
      const query =
        "mutation ($id: ID!, $action: ID!, $value: String) { pressAction(messageId: $id, actionId: $action, value: $value) { state } }";
      expect((await hub.graphql(query, { id, action: action.id, value })).pressAction.state).toBe(
        "succeeded",
      );
      return (await cards(hub))[0];
    };
    const running = await press(card);
    expect(running).toMatchObject({ id: card.id, actions: [{ command: "cancel" }] });
    expect((await press(running)).attachments[1].text).toContain("build>: Canceled by");

    await hub.push({ ref: "refs/heads/wide", after: sha("b") });
    await machine.plan(
      [..."abcd"].map((name) => ({ uniqueName: name, name, after: [] })),
      { sha: sha("b") },
    );
    const wide = (await cards(hub))[1];
    const [menu] = wide.attachments[1].actions;
    expect(menu.options.map(({ text }) => text)).toEqual([..."abcd"]);
    await press(wide, menu.options[3].value);
    expect((await cards(hub))[1].attachments[1].text).toContain("|d>: Canceled by");
  });

  test("a fork's commit is approved by its button, and a tag is shown once it has goals", async () => {
    const hub = await testHub();
    const machine = await wireMachine(hub, {
      extra: { events: [{ subscription: "subscription Plan { PullRequest { id } }", plans: true }] },
    });
    await hub.push({ after: sha("a") });
    await linkShop(hub);
    const pushToFork = async (word: string, action: string) => {
      const fork = { headRepo: { id: 9, owner: "eve", name: "shop" }, head: { branch: "x", sha: sha(word) } };
      await hub.send("pull_request", pullRequestBody({ ...fork, action }));
      return (await cards(hub))[0];
    };
    const run = async (field: string) =>
      (await hub.graphql(`mutation { it: ${field} { state message } }`)).it;
    const press = ({ id, actions }) => run(`pressAction(messageId: "${id}", actionId: "${actions[0].id}")`);
    const [read, moved] = [await pushToFork("read", "opened"), await pushToFork("moved", "synchronize")];

    await expect(press(read)).rejects.toThrow("no longer there");
    expect((await run(`runCommand(text: "approve fork ${sha("read")}")`)).message).toContain("moved on");
    expect((await run(`runCommand(text: "approve fork ${sha("moved").slice(0, 7)}")`)).state).toBe("asking");
    expect((await press(moved)).message).toBe(`admin approved acme/shop#1 at ${sha("moved").slice(0, 7)}.`);
    expect((await cards(hub))[0].actions).toEqual([]);

    await hub.push({ ref: "refs/tags/v1", after: sha("a") });
    expect(await cards(hub)).toHaveLength(1);
    const [{ id: triggerId }] = (await hub.graphql("{ Tag { id } }")).Tag;
    await machine.plan([{ uniqueName: "publish", name: "publish" }], { triggerType: "tag", triggerId });
    const tag = (await cards(hub))[1];
    expect([tag.text, tag.attachments[1].text]).toEqual([
      expect.stringMatching(/^Tag <.*\|v1> of /),
      expect.stringContaining("|publish>"),
    ]);
  });

  test("a pull request and an issue have one each", async () => {
    const hub = await testHub();
    await hub.push({ after: sha("a") });
    await linkShop(hub);
    await hub.send("pull_request", pullRequestBody({ title: hostile, draft: true }));
    await hub.send("issues", issueBody({ number: 2, assignees: ["ben"] }));
    const states = async () => (await cards(hub)).map(({ attachments }) => attachments[0].text);
    expect(await states()).toEqual(["*Draft* · feature at bbbbbbb into main", "*Open* · assigned to ben"]);
    expect((await cards(hub))[0].text).toContain(`/pull/1|acme/shop#1> by author: ${shown}`);
    await hub.send("pull_request", pullRequestBody({ action: "closed", merged: true }));
    await hub.send("issues", issueBody({ number: 2, action: "closed" }));
    expect(await states()).toEqual(["*Merged* · feature at bbbbbbb into main", "*Closed*"]);
  });
});
