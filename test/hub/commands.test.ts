import { describe, expect, test } from "@jest/globals";
import { recordChannel, userJoinedChannel } from "../../src/hub/chat/channels.js";
import { recordChatUser } from "../../src/hub/chat/users.js";
import { answerCommand, pressAction, startCommand } from "../../src/hub/commands/invoke.js";
import { splitText } from "../../src/hub/commands/match.js";
import { slackRequester } from "../../src/hub/commands/requester.js";
import { MappedParameters } from "../../src/protocol/chat/commands.js";
import { ContentType } from "../../src/protocol/chat/messages.js";
import { checkParameters, parameterSpec } from "../../src/protocol/chat/parameters.js";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { gitRepo } from "../helpers/git-repo.js";
import { sdm } from "../helpers/sdm-process.js";
import { KEY, sha, testHub } from "../helpers/test-hub.js";
import { register, wireMachine } from "../helpers/wire-machine.js";

const RUN = "id state version code message data questions problems { name kind } messages { place text }";
const PING = { name: "Ping", intent: ["ping", "brief"] };
const DEPLOY = {
  name: "Deploy",
  intent: ["deploy it"],
  parameters: [
    { name: "env", pattern: "^[a-z]+$" },
    { name: "count", type: "number", default_value: "2" },
  ],
  mapped_parameters: [
    { name: "owner", uri: MappedParameters.GitHubOwner },
    { name: "repo", uri: MappedParameters.GitHubRepository },
    { name: "who", uri: MappedParameters.SlackUserName },
  ],
};

const valuesOf = (list) => Object.fromEntries(list.map(({ name, value }) => [name, value]));
const inChannel = (name, more = {}) => ({ user_agent: "slack", slack: { channel: { name }, ...more } });
const toUser = (name) => ({ user_agent: "slack", slack: { user: { name } } });

async function setUp(commands, options = {}, hub = undefined) {
  hub ??= await testHub();
  const machine = await wireMachine(hub, { ...options, extra: { commands } });
  const mutate = async (field, key = KEY) =>
    (await hub.graphql(`mutation { it: ${field} { ${RUN} } }`, {}, key)).it;
  return {
    hub,
    machine,
    mutate,
    run: (text, channel = "", key = KEY) =>
      mutate(`runCommand(text: ${JSON.stringify(text)}, channel: "${channel}")`, key),
    frame: (index, of = machine) =>
      eventually(() => of.all("command")[index] ?? Promise.reject(new Error("No command"))),
    async reaches(run, state) {
      while (run.state !== state && run.code === null)
        run = (
          await hub.graphql(`{ it: followCommandRun(id: "${run.id}", after: ${run.version}) { ${RUN} } }`)
        ).it;
      expect(run.state).toBe(state);
      return run;
    },
    say: (body, destinations, more = {}) =>
      machine.call({
        kind: "message",
        message: { content_type: ContentType.text, body, destinations, ...more },
      }),
    texts: async (filter = "first: 100", key = KEY) =>
      (await hub.graphql(`{ ChatMessage(${filter}) { text } }`, {}, key)).ChatMessage.map(
        ({ text }) => text,
      ).reverse(),
    link: (repo, channel) =>
      hub.graphql(`mutation { linkChannel(repo: "${repo}", channel: "${channel}") { id } }`),
    speaker: async (facts) => slackRequester(await hub.store.write((tx) => recordChatUser(tx, facts))),
  };
}

function respond(machine, { correlation_id, source }, body, status = { code: 0 }) {
  const destinations = [{ ...source, slack: { ...source.slack, user: undefined } }];
  machine.send({ correlation_id, content_type: ContentType.text, body, destinations });
  machine.send({ correlation_id, status });
}

describe("parameters", () => {
  const options = [{ value: "a" }, { value: "b" }];
  test.each([
    [{}, "x", "x"],
    [{}, "", "missing"],
    [{}, ["x"], "invalid"],
    [{ default_value: "d" }, undefined, "d"],
    [{ required: false }, null, undefined],
    [{ type: "number" }, "-12", -12],
    [{ type: "number" }, "1.5", "invalid"],
    [{ type: "boolean" }, "Yes", true],
    [{ type: "boolean" }, false, false],
    [{ type: "boolean" }, "maybe", "invalid"],
    [{ pattern: "^a$", pattern_flags: "i" }, "A", "A"],
    [{ max_length: 2 }, "abc", "invalid"],
    [{ min_length: -1, max_length: -1 }, "abc", "abc"],
    [{ type: { options } }, "c", "invalid"],
    [{ type: { kind: "multiple", options } }, "b, a", ["b", "a"]],
  ])("%j with %j gives %j", (spec, given, expected) => {
    const { values, problems } = checkParameters([parameterSpec.parse({ name: "p", ...spec })], { p: given });
    expect(problems[0]?.kind ?? values.p).toEqual(expected);
  });

  test("any values that end a typed command are read back", () => {
    let seed = 7;
    const pick = (list) => list[(seed = (seed * 48271) % 2147483647) % list.length];
    for (let round = 0; round < 300; round++) {
      const names = ["a", "targets.repo", "dry-run"].slice(pick([0, 1, 2, 3]));
      const given = Object.fromEntries(
        names.map((name) => [name, pick(["", "x", "x y", "b=c", "x b=c", "é/1"])]),
      );
      const pairs = Object.entries(given).map(([name, value]) => {
        const [open = "", close = ""] = pick(['""', "''", "“”", ...(value.includes(" ") ? [] : [""])]);
        return `${name}=${open}${value}${close}`;
      });
      const phrase = pick(["go", "deploy it", "set x=1 now"]);
      expect(splitText([phrase, ...pairs].join(pick([" ", "  ", "\n"])))).toEqual({ phrase, given });
    }
  });
});

test("a command is asked for what it lacks, gets its context and secrets, and may prompt for more", async () => {
  const hub = await testHub({ env: { SDM_ENCRYPTION_KEY: "a-key-that-is-long-enough" } });
  const { machine, run, mutate, frame, reaches, link } = await setUp(
    [{ ...DEPLOY, secrets: [{ uri: "secret://TOKEN" }] }],
    {},
    hub,
  );
  await hub.push({ after: sha("a") });
  await hub.push({ after: sha("b"), repo: { id: 2, owner: "other", name: "shop" } });
  await link("acme/shop", "#Dev");
  expect((await reaches(await run("deploy it env=prod", "dev"), "failed")).message).toContain(
    "sdm secret set TOKEN",
  );
  await hub.graphql('mutation { setSecret(name: "TOKEN", value: "s3cret-value") { name } }');
  await link("other/shop", "dev");

  const asking = await run("Deploy  IT env=PROD who=someone", "dev");
  expect(asking.problems).toEqual([
    { name: "env", kind: "invalid" },
    { name: "repo", kind: "missing" },
  ]);
  expect(asking.questions[0].type.options).toEqual([{ value: "acme/shop" }, { value: "other/shop" }]);
  const answer = (values, key = KEY) =>
    mutate(`answerCommand(id: "${asking.id}", parameters: ${values})`, key);
  await expect(answer("{}", await hub.createKey("ops", "operator"))).rejects.toThrow("Only whoever started");
  await answer('{ env: "prod", repo: "other/shop" }');
  const first = await frame(0);
  expect(valuesOf(first.parameters)).toEqual({ env: "prod", count: "2" });
  expect(valuesOf(first.mapped_parameters)).toEqual({ owner: "other", repo: "shop", who: "admin" });
  expect(first.secrets).toEqual([{ uri: "secret://TOKEN", value: "s3cret-value" }]);
  await expect(answer("{}")).rejects.toThrow("not waiting");

  machine.send({
    correlation_id: first.correlation_id,
    content_type: ContentType.continuation,
    parameter_specs: [{ name: "sure", type: "boolean" }],
    parameters: [...first.parameters, ...first.mapped_parameters],
  });
  const prompted = await reaches({ ...asking, state: "running" }, "asking");
  expect(prompted.questions.map(({ name }) => name)).toEqual(["sure"]);
  await answer('{ sure: "yes" }');
  const second = await frame(1);
  expect(valuesOf(second.parameters)).toEqual({ env: "prod", count: "2", sure: "true" });
  expect(second.mapped_parameters).toEqual(first.mapped_parameters);
  const stored = await hub.store.db.selectFrom("commandRun").selectAll().execute();
  expect(JSON.stringify([stored, hub.logged])).not.toContain("s3cret");

  machine.send({ correlation_id: first.correlation_id, status: { code: 1 } });
  respond(machine, second, "a &lt; b <https://example.com|here>", { code: 0, data: '{"n":1}' });
  expect(await reaches(prompted, "succeeded")).toMatchObject({
    data: { n: 1 },
    messages: [{ place: "#dev", text: "a < b here (https://example.com)" }],
  });
  const { AuditEntry } = await hub.graphql("{ AuditEntry { action subject } }");
  expect(AuditEntry).toContainEqual({ action: "command.run", subject: "sdm/Deploy in #dev, by api" });
});

test("POST /commands and sdm exec give a command's messages, or say why it did not run", async () => {
  const slow = {
    name: "Slow",
    intent_patterns: [{ source: "^greet (?<name>\\w+)( twice)?$" }, { source: "^(a+)+$" }],
  };
  const { hub, machine, frame, run } = await setUp([PING, DEPLOY, slow]);
  const post = async (name, body = {}, key = KEY) => {
    const headers = { authorization: `Bearer ${key}`, "content-type": "application/json" };
    const answer = await fetch(`${hub.url}/commands/${name}`, {
      method: "POST",
      headers,
      body: JSON.stringify(body),
    });
    return [answer.status, await answer.json()];
  };
  const refusal = (status, words) => [
    status,
    expect.objectContaining({ message: expect.stringContaining(words) }),
  ];
  const posted = post("Ping");
  respond(machine, await frame(0), "pong");
  expect(await posted).toMatchObject([200, { code: 0, messages: [{ text: "pong", place: "@admin" }] }]);
  expect(await post("Deploy")).toEqual(refusal(400, "env is required"));
  expect(await post("Ping", { parameters: { a: {} } })).toEqual(refusal(400, "must be text"));
  expect(await post("pin")).toEqual(refusal(404, "Did you mean: ping"));
  expect(await post("Ping", {}, await hub.createKey("eye", "viewer"))).toEqual(refusal(403, "operator role"));

  const cli = (...args) => sdm(args, { env: { SDM_HUB_URL: hub.url, SDM_API_KEY: KEY } });
  const [greeting, lacking] = [
    cli("exec", "greet", "ana", "note=a b=c"),
    cli("exec", "deploy", "it", "repo=x/y"),
  ];
  const greeted = await frame(1);
  expect([greeted.matches, valuesOf(greeted.parameters)]).toEqual([
    ["greet ana", "ana", ""],
    { name: "ana", note: "a b=c" },
  ]);
  respond(machine, greeted, "one\x1b[2J\ntwo", { code: 3, message: "It broke." });
  expect(await greeting).toEqual({ code: 1, stdout: "one\ntwo\n", stderr: "sdm: Slow failed: It broke.\n" });
  expect(await lacking).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining("env=VALUE") });

  await expect(run(`${"a".repeat(60)}!`)).rejects.toThrow("took too long");
  expect((await register(hub, { extra: { commands: [PING, PING] } })).status).toBe(400);
  await machine.leave();
  expect(await post("Ping")).toEqual(refusal(503, "not connected"));
});

test("runs take turns, outlast a socket, end when their machine goes, and are never sent twice", async () => {
  const { hub, machine, run, mutate, frame, reaches } = await setUp([PING, { name: "Brief", timeout_ms: 1 }]);
  const replica = await wireMachine(hub, { extra: { commands: [PING, { name: "Brief", timeout_ms: 1 }] } });
  const runs = [];
  for (let count = 0; count < 4; count++) runs.push(await reaches(await run("ping"), "running"));
  await Promise.all([frame(1), frame(1, replica)]);
  const runOf = ({ correlation_id }) => runs.find(({ id }) => correlation_id.startsWith(id));
  const [kept, lost] = machine.all("command");

  await machine.cut();
  const back = await machine.reconnect();
  back.send({ heartbeat: { slots: 0, tokens: [], draining: false, commands: [kept.correlation_id] } });
  expect((await reaches(runOf(lost), "failed")).message).toContain("was lost");
  await back.call({ kind: "status", correlation_id: kept.correlation_id, status: { code: 0 } });
  await reaches(runOf(kept), "succeeded");

  const [canceled, orphan] = replica.all("command");
  expect((await mutate(`cancelCommand(id: "${runOf(canceled).id}")`)).state).toBe("canceled");
  const commands = [canceled.correlation_id, orphan.correlation_id];
  replica.send({ heartbeat: { slots: 0, tokens: [], draining: false, commands } });
  await eventually(() =>
    expect(replica.all("revoke").map(({ revoke }) => revoke.token)).toEqual([commands[0]]),
  );
  await replica.leave();
  expect((await reaches(runOf(orphan), "failed")).message).toContain("went away");
  expect((await reaches(await run("Brief"), "failed")).message).toContain("in time");
  expect(back.all("command").map(({ command }) => command)).toEqual(["Brief"]);
});

test("a run outlasts its hub, with the forge's token, and those that wait too long end", async () => {
  await using github = await fakeGitHub({ repos: { "acme/shop": gitRepo({ file: "1" }).dir } });
  const uri = "github://user_token?scopes=repo";
  const commands = [{ ...PING, secrets: [{ uri }] }, DEPLOY];
  const { hub, machine, run, frame, link } = await setUp(commands, {}, await testHub({ env: github.env }));
  await hub.push({ after: sha("a") });
  await link("shop", "dev");
  await run("ping", "dev");
  const sent = await frame(0);
  expect(sent.secrets).toEqual([{ uri, value: github.env.GITHUB_TOKEN }]);
  await run("ping");
  expect((await frame(1)).secrets).toEqual([]);
  await run("deploy it");

  const again = await hub.restart();
  const { id } = (await again.graphql('mutation { runCommand(text: "approve fork") { id } }')).runCommand;
  await again.store.write(async ({ db }) => {
    const runs = db.updateTable("commandRun");
    await runs.set({ deadline: 1 }).where("state", "=", "asking").execute();
    await runs.set({ state: "queued", machine: "absent" }).where("id", "=", id).execute();
  });
  const back = await machine.reconnect({}, again);
  back.send({ heartbeat: { slots: 0, tokens: [], draining: false, commands: [sent.correlation_id] } });
  respond(back, sent, "pong");
  await eventually(async () =>
    expect((await again.graphql("{ CommandRun { state messages { text } } }")).CommandRun.reverse()).toEqual([
      { state: "succeeded", messages: [{ text: "pong" }] },
      { state: "failed", messages: [{ text: expect.stringContaining("was lost") }] },
      { state: "canceled", messages: [] },
      { state: "failed", messages: [{ text: expect.stringContaining("did not take it in time") }] },
    ]),
  );
  expect(back.all("command")).toEqual([]);
});

test("messages are rewritten, threaded and removed by id, and are not doubled", async () => {
  const { hub, machine, say, texts } = await setUp([], { ack: false });
  const dev = [inChannel("dev")];
  await say("dropped", dev, { id: "m", post_mode: "update_only" });
  await say("first", dev, { id: "m" });
  await say("rewritten", dev, { id: "m" });
  await say("reply", [inChannel("dev", { thread_ts: "m" })]);
  await say("anew", dev, { id: "m", post_mode: "always", ttl: 60_000 });
  await hub.store.write(({ db }) => db.updateTable("chatMessage").set({ rewriteUntil: 1 }).execute());
  await say("after its ttl", dev, { id: "m" });
  expect(await texts()).toEqual(["rewritten", "reply", "anew", "after its ttl"]);
  await say(undefined, dev, { id: "m", content_type: ContentType.delete });
  expect((await hub.graphql("{ ChatMessage(topLevel: true) { text replyCount } }")).ChatMessage).toEqual([
    { text: "anew", replyCount: 0 },
    { text: "rewritten", replyCount: 1 },
  ]);

  const file = (content) =>
    say(JSON.stringify({ content, filename: "a.txt" }), [inChannel("files")], {
      content_type: ContentType.file,
    });
  await file("é");
  expect(await file("x".repeat(2 ** 21 + 1))).toContain("2 MiB");
  expect(await say("{", dev, { content_type: ContentType.slack })).toContain("not JSON");
  expect(await say("x", [inChannel("files"), inChannel("two words")])).toContain("not the name of a channel");
  expect(
    (await hub.graphql('{ ChatMessage(place: "#files") { file { name bytes content } } }')).ChatMessage,
  ).toEqual([{ file: { name: "a.txt", bytes: 2, content: "é" } }]);

  for (const nonce of ["1", "1", "2"]) await say("sent", [inChannel("once")], { nonce });
  await hub.push({ after: sha("a") });
  const [{ extensions }] = await machine.events(1);
  const handle = async (...bodies) => {
    for (const body of bodies)
      await say(body, [inChannel("once")], { correlation_id: extensions.correlation_id });
  };
  await handle("twice", "twice");
  machine.acknowledge({ extensions }, 1);
  await machine.events(2);
  await handle("twice", "twice", "later");
  expect(await texts('place: "once"')).toEqual(["sent", "sent", "twice", "twice", "later"]);

  await hub.store.write(({ db }) =>
    db.updateTable("chatMessage").set({ updatedAt: 1 }).where("place", "!=", "#once").execute(),
  );
  const again = await hub.restart();
  await eventually(async () =>
    expect((await again.graphql("{ ChatMessage { id } }")).ChatMessage).toHaveLength(5),
  );
  expect(await again.store.db.selectFrom("chatFile").select("id").execute()).toEqual([]);
});

test("people are reached by login until they are mapped, and only they read their direct messages", async () => {
  const subscriptions = [
    "subscription OnLink { ChannelLink { channel { name } repo { name channels { name } } } }",
    "subscription OnJoin { UserJoinedChannel { user { screenName person { name } } channel { channelId } } }",
  ];
  const { hub, machine, say, texts, link, run } = await setUp([], { subscriptions });
  await hub.push({ after: sha("a") });
  const chatName = async () =>
    (await hub.graphql('{ SCMId(login: "author") { person { chatId { screenName } } } }')).SCMId[0].person
      .chatId.screenName;
  expect(await chatName()).toBe("author");
  await say("by login", [toUser("Author")]);
  await hub.graphql(
    'mutation { setChatUser(screenName: "ana", login: "Author", email: "ana@example.com") { id } }',
  );
  expect(await chatName()).toBe("ana");
  await say("by name", [toUser("ana")]);

  await link("shop", "old");
  await link("ACME/shop", "old");
  await say("private", [inChannel("old")]);
  await say("public", [inChannel("general")]);
  await machine.events(1);
  await hub.store.write(async (tx) => {
    await recordChannel(tx, { channelId: "C1", name: "old" });
    const place = await recordChannel(tx, { channelId: "C1", name: "new", isPrivate: true });
    await userJoinedChannel(
      tx,
      await recordChatUser(tx, { userId: "U1", screenName: "a", email: "Ana@example.com" }),
      place,
    );
  });
  expect((await machine.events(2)).map(({ data }) => data)).toEqual([
    { ChannelLink: [{ channel: { name: "old" }, repo: { name: "shop", channels: [{ name: "old" }] } }] },
    {
      UserJoinedChannel: [
        { user: { screenName: "ana", person: { name: "Test Author" } }, channel: { channelId: "C1" } },
      ],
    },
  ]);
  expect((await hub.graphql("{ Repo { channels { name } } }")).Repo).toEqual([
    { channels: [{ name: "new" }] },
  ]);

  const [own, other] = [await hub.createKey("author", "viewer"), await hub.createKey("ops", "operator")];
  expect(await texts("first: 9", own)).toEqual(["by login", "by name", "public"]);
  expect(await texts("first: 9", other)).toEqual(["public"]);
  expect(await texts('place: "#new"')).toEqual(["private"]);
  expect((await hub.graphql("{ ChatPlace { place } }", {}, other)).ChatPlace).toEqual([
    { place: "#general" },
    { place: "@ops" },
  ]);
  await expect(run("help", "new", other)).rejects.toThrow("admin role");
  const { id } = await run("help");
  await expect(hub.graphql(`{ followCommandRun(id: "${id}", after: 0) { id } }`, {}, other)).rejects.toThrow(
    "no command run",
  );
});

test("in chat a stranger only gets help, an author cannot approve, and a button runs what was stored", async () => {
  const pick = { name: "Pick", role: "anyone", parameters: [{ name: "size" }, { name: "fixed" }] };
  const { hub, machine, say, frame, speaker } = await setUp([pick], { slots: 1 });
  await hub.push({ after: sha("a") });
  const set = await machine.plan([
    { uniqueName: "deploy", preApprovalRequired: true, approvalByAuthor: false },
  ]);
  const user = (args) => hub.graphql(`mutation { setChatUser(${args}, role: operator) { id } }`);
  await user('screenName: "ana", userId: "U1", email: "author@example.com"');
  await speaker({ userId: "U2", screenName: "robert" });
  await user('screenName: "bo", userId: "U2", login: "bo-dev"');
  const [ana, bo, impostor] = [
    await speaker({ userId: "U1", screenName: "x" }),
    await speaker({ userId: "U2", screenName: "robert" }),
    await speaker({ userId: "U3", screenName: "bo" }),
  ];
  const type = (requester, text) => startCommand(hub, { requester, command: { text }, place: "#dev" });

  await expect(type(impostor, "approve deploy")).rejects.toThrow(
    "sdm chat user set bo-u3 --slack-id U3 --role operator",
  );
  await speaker({ userId: "U4", screenName: "cy", email: "not-cy@example.com" });
  for (const args of ['screenName: "cy"', 'screenName: "cy", email: "cy@example.com"'])
    await expect(user(args)).rejects.toThrow("U4 (not-cy@example.com) has taken the name cy");
  await user('screenName: "cy", userId: "U5"');
  expect(await speaker({ userId: "U4", screenName: "cy" })).toMatchObject({
    screenName: "cy-u4",
    role: "anyone",
  });
  expect(await speaker({ userId: "U5", screenName: "x" })).toMatchObject({
    role: "operator",
    email: undefined,
  });
  expect((await speaker({ userId: "U6", screenName: "di", isOutsider: true })).screenName).toBe("di-u6");
  expect((await type(impostor, "help")).message).toMatch(/Pick size=… fixed=…\n\d+ more need a role/);
  expect((await type(ana, "link shop")).message).toBe("acme/shop is now linked to #dev.");
  expect((await type(ana, "approve deploy")).message).toContain("someone other than");
  const asking = await type(bo, "approve");
  expect(JSON.parse(asking.questions)[0].type.options).toMatchObject([{ value: set.ids.deploy }]);
  expect((await answerCommand(hub, bo, asking.id, { goal: set.ids.deploy })).message).toContain(
    "bo-dev approved deploy",
  );
  expect((await hub.graphql("{ SdmGoal { preApproval { userId } } }")).SdmGoal).toEqual([
    { preApproval: { userId: "bo-dev" } },
  ]);
  await type(bo, `cancel ${set.ids.deploy}`);
  expect(await set.states()).toEqual({ deploy: "canceled" });
  expect((await type(bo, "retry deploy sha=0000")).message).toContain("no goal");
  expect((await type(bo, "retry deploy")).state).toBe("succeeded");

  const menu = { name: "automation-command::p", type: "select", options: [{ text: "Small", value: "s" }] };
  await say(JSON.stringify({ attachments: [{ actions: [menu] }] }), [inChannel("menus")], {
    content_type: ContentType.slack,
    actions: [
      { id: "p", command: "Pick", parameter_name: "size", parameters: [{ name: "fixed", value: 1 }] },
    ],
  });
  const [{ id: messageId }] = (await hub.graphql('{ ChatMessage(place: "menus") { id } }')).ChatMessage;
  await expect(pressAction(hub, impostor, { messageId, actionId: "p", value: "xl" })).rejects.toThrow(
    "from the menu",
  );
  await pressAction(hub, impostor, { messageId, actionId: "p", value: "s" });
  const { parameters, source } = await frame(0);
  expect([valuesOf(parameters), source.slack]).toMatchObject([
    { size: "s", fixed: "1" },
    { channel: { name: "menus" }, user: { id: "U3" }, message: { ts: messageId } },
  ]);
});

test("retry and cancel find the goals that they can act on, and no others", async () => {
  const { hub, machine, run } = await setUp([], { slots: 0 });
  await hub.push({ after: sha("a") });
  const goals = [
    { uniqueName: "build" },
    { uniqueName: "test", after: ["build"] },
    { uniqueName: "once", retryFeasible: false },
    { uniqueName: "deploy", preApprovalRequired: true, votesRequired: true },
  ];
  const set = await machine.plan(goals);
  for (const text of ["approve deploy", "cancel deploy", "cancel build", "cancel once"])
    expect((await run(text)).state).toBe("succeeded");
  const offered = (await run("retry")).questions[0].type.options.map(({ value }) => value);
  expect(offered).toEqual([set.ids.deploy, set.ids.build]);

  await hub.graphql(`mutation { replan(goalSetId: "${set.id}") { id } }`);
  expect((await run("retry build")).message).toContain("no goal");
});

(process.env.TEST_POSTGRES_URL ? test : test.skip)(
  "a command that one hub takes runs, once, on another hub's socket",
  async () => {
    const postgresUrl = await testDatabaseUrl();
    const [front, back] = [await testHub({ postgresUrl }), await testHub({ postgresUrl })];
    const { machine, frame } = await setUp([PING], {}, back);
    const { run, reaches, machine: near } = await setUp([PING], {}, front);
    const runs = await Promise.all(Array.from({ length: 10 }, () => run("ping")));
    for (const started of runs) await reaches(started, "running");
    await eventually(() => expect([...machine.all("command"), ...near.all("command")]).toHaveLength(10));
    await near.leave();

    const before = machine.all("command").length;
    const far = await run("ping");
    respond(machine, await frame(before), "pong");
    expect((await reaches(far, "succeeded")).messages).toEqual([{ place: "@admin", text: "pong" }]);
    expect(
      new Set([...machine.all("command"), ...near.all("command")].map((one) => one.correlation_id)).size,
    ).toBe(11);
  },
);
