import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { readGoalLog } from "../../src/client/goal-log.js";
import { openMirrors } from "../../src/git/mirrors.js";
import * as sdm from "../../src/index.js";
import { assembleMachine } from "../../src/machine/assemble.js";
import { startMachine } from "../../src/machine/start-machine.js";
import { silentLogger } from "../../src/support/logger.js";
import { startTestMachine, type TestMachine } from "../../src/testing/index.js";
import { scriptedHub } from "../client/scripted-hub.js";
import { eventually } from "../helpers/eventually.js";
import { configFile } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { KEY, sha, testHub } from "../helpers/test-hub.js";
import { named, namesOf } from "./planning-kit.js";

const { configure, DeclarationType, MappedParameters, Secrets } = sdm;
const PASSWORD = 'p<ss>&"word"\nsecond line of it';
const textsOf = ({ messages }) => messages.map((message) => message.text);

describe("on a hub", () => {
  const scale = sdm.command({
    name: "scale",
    intent: ["scale service", /grow (\w+)/i],
    parameters: {
      service: { pattern: /^[a-z]+$/gi, defaultValue: "shop" },
      copies: { type: "number" },
      fast: { defaultValue: false },
      zones: { type: { kind: "multiple", options: [{ value: "a" }, { value: "b" }] }, required: false },
      region: { path: "sdm.region" },
    },
    listener: ({ parameters, matches, caller }) => ({
      code: 0,
      data: { ...parameters, matches, role: caller?.role },
    }),
  });
  const seen = [];
  const onPush = "subscription PlanPush { Push { branch } }";
  const announce = sdm.goal({ displayName: "announce", secrets: ["PASSWORD"] }, async (gi) => {
    await gi.addressChannels(`In ${gi.push.repo.channels[0].name}: ${sdm.escapeChat(gi.secrets.PASSWORD)}`);
    const author = gi.push.after.author.person.chatId.screenName;
    await gi.context.messageClient.addressUsers({ content: gi.secrets.PASSWORD, fileName: "a.txt" }, author);
  });
  const chatty = sdm.pushTest("chatty", async ({ context }) => {
    await context.messageClient.addressChannels("Planning", "rules");
    return true;
  });
  const commands = {
    async release({ promptFor, addressChannels }) {
      const { version } = await promptFor({ version: { pattern: /^\d+$/ } });
      const { sure } = await promptFor({ sure: { type: "boolean" } }).catch(() => ({ sure: "swallowed" }));
      if (sure !== "swallowed") await addressChannels(`${version} ${sure}`);
    },
    async chatter({ context: { messageClient } }) {
      await messageClient.respond("Working", { id: "status" });
      await messageClient.respond("A detail", { thread: "status" });
      await messageClient.respond("Never shown", { id: "other", post: "update_only" });
      await messageClient.respond("Removed", { id: "gone" });
      await messageClient.delete("response", { id: "gone" });
      const actions = [
        sdm.actionableButton({ text: "Three" }, scale, { copies: 3, zones: ["b"] }),
        sdm.actionableMenu({ text: "Pick", options: [{ text: "Five", value: "5" }] }, "scale", "copies"),
      ];
      await messageClient.respond(sdm.slackSuccessMessage("Done", "All well", { actions }), { id: "status" });
    },
    nested: (ci) => sdm.invokeCommand("scale", { copies: 9 }, ci.context),
    nestedPrompt: (ci) => sdm.invokeCommand("release", {}, ci),
    nestedBadly: (ci) => sdm.invokeCommand(scale, { service: "1" }, ci),
    nobody: (ci) => ci.context.messageClient.addressUsers("Hello", undefined),
    huge: (ci) => ci.addressChannels("x".repeat(300_000)),
    async count({ preferences }) {
      return {
        data: await preferences.put("n", (await preferences.get("n", { defaultValue: 0 })) + 1),
      };
    },
  };
  let machine: TestMachine;

  beforeAll(async () => {
    const configuration = configure(
      (own) => {
        for (const [name, listener] of Object.entries(commands)) own.addCommand({ name, listener });
        own
          .addCommand(scale)
          .addCommand({
            name: "leak",
            parameters: {
              password: { declarationType: DeclarationType.Secret, uri: Secrets.stored("PASSWORD") },
              repo: { declarationType: DeclarationType.Mapped, uri: MappedParameters.GitHubRepository },
            },
            async listener({ parameters: { password, repo }, addressChannels }) {
              await addressChannels({ text: `${repo} ${password === PASSWORD} ${password}` });
              throw new Error(`Refused ${password}`);
            },
          })
          .addEvent({ name: "first", subscription: onPush, listener: (event) => seen.push(["first", event]) })
          .addEvent({
            name: "second",
            subscription: onPush,
            listener: (event) => seen.push(["second", event]),
          })
          .addGoalsSetListener((inv) => inv.context.messageClient.addressChannels("Planned", "#plans"))
          .withPushRules(sdm.whenPushSatisfies(chatty).setGoals(announce));
      },
      { sdm: { region: { name: "north" } } },
    );
    machine = await startTestMachine(configuration, { secrets: { PASSWORD }, channels: ["dev"] });
  });
  afterAll(() => machine.stop());

  test("parameters arrive with their types, by name and by intent", async () => {
    expect((await machine.command("scale", { copies: "4", zones: "a,b", service: "Till" })).data).toEqual({
      ...{ service: "Till", copies: 4, fast: false, zones: ["a", "b"] },
      ...{ region: { name: "north" }, role: "admin" },
    });
    const asking = await machine.say("Grow shop");
    expect(asking).toMatchObject({ state: "asking", problems: ["copies is required."] });
    expect((await asking.answer({ copies: 1 })).data).toMatchObject({
      copies: 1,
      matches: ["Grow shop", "shop"],
    });
  });

  test("each prompt starts the listener again with all answers so far, even if it catches errors", async () => {
    const first = await machine.command("release");
    expect(first.questions).toEqual(["version"]);
    const second = await first.answer({ version: "7" });
    expect(second.questions).toEqual(["sure"]);
    expect(textsOf(await second.answer({ sure: "yes" }))).toEqual(["7 true"]);
  });

  test("a secret reaches the listener and nothing else, and a mapped value comes from the channel", async () => {
    const run = await machine.command("leak", {}, { channel: "dev" });
    expect(run).toMatchObject({ code: 1, message: "Refused ***" });
    expect(textsOf(run)[0]).toBe("repo true ***");
  });

  test("messages are rewritten, threaded and removed, and their buttons and menus run commands", async () => {
    const { messages } = await machine.command("chatter", {}, { channel: "chat" });
    expect(messages).toMatchObject([
      { to: "#chat", id: "status", text: "Done\nAll well", actions: ["Three", "Pick"] },
      { text: "A detail", isReply: true },
    ]);
    expect((await messages[0].press("Three")).data).toMatchObject({ copies: 3, zones: ["b"] });
    expect((await messages[0].press("Pick", "5")).data).toMatchObject({ copies: 5 });
  });

  test("one command invokes another, whose parameters are checked", async () => {
    const smuggled = { service: "bank", fast: true };
    expect((await machine.command("nested", smuggled)).data).toMatchObject({
      copies: 9,
      service: "shop",
      fast: false,
    });
    const prompted = await (await machine.command("nestedPrompt")).answer({ version: "7" });
    expect(textsOf(await prompted.answer({ sure: "no" }))).toEqual(["7 false"]);
    expect((await machine.command("nestedBadly")).message).toBe(
      "service must match /^[a-z]+$/. copies is required.",
    );
  });

  test("a message that cannot be sent says why", async () => {
    expect((await machine.command("nobody")).message).toContain("each needs a name");
    expect((await machine.command("huge")).message).toContain("may have 256 KiB");
  });

  test("preferences outlast a run", async () => {
    expect([(await machine.command("count")).data, (await machine.command("count")).data]).toEqual([1, 2]);
  });

  test("rules, goals and listeners send messages, and handlers share a subscription named like the machine's", async () => {
    const before = (await machine.messages()).length;
    expect((await machine.push({ a: "" })).states).toEqual({ announce: "success" });
    const sent = (await machine.messages()).slice(before).filter(({ id }) => id === undefined);
    expect(sent.toSorted((a, b) => (a.to < b.to ? -1 : 1))).toMatchObject([
      { to: "#dev", text: "In dev: ***" },
      { to: "#plans", text: "Planned" },
      { to: "#rules", text: "Planning" },
      { to: expect.stringMatching(/^@/), file: { name: "a.txt", content: "***" } },
    ]);
    const event = { data: { Push: [{ branch: "main" }] }, extensions: { operationName: "PlanPush" } };
    expect(Object.fromEntries(seen)).toMatchObject({ first: event, second: event });
  });
});

test("a config lists classes with either kind of decorator, and an assembled machine's handlers", async () => {
  const file = configFile(`import * as sdm from "open-sdm";
    import { Hello as Standard } from "./standard.js";
    class Base { @sdm.Parameter() who = "world"; }
    @sdm.CommandHandler("Greets", "say hello")
    class Hello extends Base {
      @sdm.Parameter({ required: false }) mood?: string;
      @sdm.Value("sdm.mark") mark: string;
      handle(ctx, params) { return ctx.messageClient.respond(this.who + params.mark + (this.mood ?? "")); }
    }
    @sdm.EventHandler("Announces", "subscription { Push { branch } }")
    class Announce {
      handle(event, ctx) { return ctx.messageClient.addressChannels(event.data.Push[0].branch, "pushes"); }
    }
    const assembled = sdm
      .createSoftwareDeliveryMachine({ name: "m" }, sdm.onAnyPush().setGoals(sdm.goal({ displayName: "g" }, () => {})))
      .addSupportingCommands(() => new Hello())
      .addSupportingEvents(() => Announce);
    export const configuration = {
      sdm: { mark: "!" },
      commands: [...assembled.commandHandlers, Standard],
      events: assembled.eventHandlers,
    };`);
  writeFileSync(
    join(dirname(file), "standard.js"),
    `import { CommandHandler, Parameter } from "open-sdm";
    @CommandHandler("Doubles")
    class Twice {
      @Parameter() n = 2;
      handle() { return { code: 0, data: this.n * 2 }; }
    }
    export { Twice as Hello };`,
  );
  await using machine = await startTestMachine(file);
  expect(textsOf(await machine.say("say hello who=you mood=?"))).toEqual(["you!?"]);
  expect(textsOf(await machine.command("Hello"))).toEqual(["world!"]);
  expect([(await machine.command("Twice")).data, (await machine.command("Twice", { n: "5" })).data]).toEqual([
    4, 10,
  ]);
  expect((await machine.push({ a: "" })).states).toEqual({ g: "success" });
  expect(await machine.messages()).toContainEqual(expect.objectContaining({ to: "#pushes", text: "main" }));
});

async function start(hubUrl: string, configurer) {
  const mirrors = openMirrors(tempDir());
  const machine = await assembleMachine(configure(configurer));
  const running = await startMachine({
    ...{ machine, mirrors, hubUrl, apiKey: KEY, workspace: "local", policy: "durable", slots: 1 },
    ...{ dataDir: tempDir(), logger: silentLogger, timing: { firstRetryMs: 1 } },
  });
  return {
    async [Symbol.asyncDispose]() {
      await running.stop({ graceMs: 0 });
      await mirrors[Symbol.asyncDispose]();
    },
  };
}

test("a token is fetched when a goal asks, and masked from then on", async () => {
  const hub = await testHub({ env: { GITHUB_TOKEN: "made-up-token" } });
  const lengths = sdm.goal({ displayName: "token" }, async ({ credentials, progressLog }) => {
    const token = await credentials.token();
    progressLog.write(`${token} has ${token.length}`);
    await credentials.token({ owner: "no", repo: "such" });
  });
  await using _machine = await start(hub.url, () => ({ all: { goals: lengths } }));
  await hub.push({ after: sha("a") });
  const id = await eventually(
    async () => (await hub.graphql("{ SdmGoal(state: [failure]) { id } }")).SdmGoal[0].id,
  );
  expect(await text(readGoalLog({ hubUrl: hub.url, apiKey: KEY }, id))).toBe(
    "*** has 13\nThe hub knows no repository no/such.\n",
  );
});

test("messages and a status outlast a socket, in order, and a revoked command is aborted", async () => {
  await using hub = await scriptedHub();
  let aborted;
  await using _machine = await start(hub.url, (own) =>
    own
      .addCommand({
        name: "talk",
        listener: (ci) => Promise.all([ci.addressChannels("1"), ci.addressChannels("2")]),
      })
      .addCommand({
        name: "wait",
        listener: ({ signal }) =>
          new Promise(() => (signal.onabort = () => (aborted = signal.reason.message))),
      }),
  );
  const frame = { api_version: "1", team: { id: "", name: "" }, source: { user_agent: "slack", slack: {} } };
  const run = (command) =>
    hub.send({
      ...frame,
      command,
      correlation_id: command,
      parameters: [],
      mapped_parameters: [],
      secrets: [],
    });
  const callsOn = (index) => hub.sockets[index].frames.flatMap(({ call }) => call ?? []);

  hub.repliesToCalls = false;
  run("talk");
  await eventually(() => expect(callsOn(0)).toHaveLength(2));
  hub.repliesToCalls = true;
  hub.sockets[0].socket.terminate();
  await eventually(() =>
    expect(callsOn(1)).toEqual([
      ...callsOn(0),
      { kind: "status", correlation_id: "talk", status: { code: 0 } },
    ]),
  );
  expect(callsOn(1).map(({ message }) => message?.body)).toEqual(["1", "2", undefined]);
  expect(hub.sockets[1].frames[0].heartbeat.commands).toEqual(["talk"]);

  run("wait");
  hub.send({ revoke: { token: "wait", reason: "Out of time" } });
  await eventually(() => expect(aborted).toBe("Out of time"));
});

test("a plan that is only shown runs rules that send messages and keep preferences, with no hub", async () => {
  const chatty = sdm.pushTest("chatty", async ({ context, preferences }) => {
    await context.messageClient.addressChannels("Planning", "dev");
    return (
      !(await preferences.get("frozen")) && (await preferences.put("n", 1)) === (await preferences.get("n"))
    );
  });
  expect(await namesOf({ all: { test: chatty, goals: named("build") } })).toEqual(["build"]);
});

test("a pack that two packs need is added once, with its goals", async () => {
  const goalContributions = sdm.onAnyPush().setGoals(named("scan"));
  const base = {
    name: "base",
    goalContributions,
    configure: (own) => own.addCommand({ name: "a", listener() {} }),
  };
  const needing = (name) => ({ name, configure: (own) => own.addExtensionPacks(base) });
  expect(
    await namesOf((own) => own.addExtensionPacks(needing("one")).addCapabilities(needing("two").configure)),
  ).toEqual(["scan"]);
});

const listener = () => {};
const adding =
  (...commands) =>
  (own) =>
    commands.forEach((it) => own.addCommand({ name: "a", listener, ...it }));
const withParameter = (x) => adding({ parameters: { x } });
const event = (subscription) => (own) => own.addEvent({ name: "e", subscription, listener });

test.each([
  [adding({}, { name: "A" }), 'both have the name "a"'],
  [
    adding({ intent: "ship it" }, { name: "b", intent: ["Ship  it"] }),
    '"a" and "b" both have the intent "ship it"',
  ],
  [adding({ intents: "ship" }), 'The command "a" has no setting "intents"'],
  [adding({ role: "boss" }), "has a wrong role"],
  [adding({ listener: undefined }), "has a wrong listener: expected a function"],
  [
    withParameter({ pattern: "[" }),
    'The parameter "x" of the command "a" has a wrong pattern: expected a RegExp',
  ],
  [withParameter("string"), "must be an object"],
  [withParameter({ pattern: /^a$/, defaultValue: "b" }), "refuses its own defaultValue"],
  [withParameter({ declarationType: "secret", uri: "TOKEN" }), "has a wrong uri"],
  [withParameter({ path: "sdm.none.here" }), "The configuration has no sdm.none.here"],
  [
    (own) =>
      own.addCommand(
        class Bare {
          handle() {}
        },
      ),
    "Bare needs @CommandHandler",
  ],
  [event("subscription {"), "is not GraphQL"],
  [event("{ Push { id } }"), "needs one subscription"],
  [
    (own) => [1, 2].forEach(() => event("subscription { Push { id } }")(own)),
    'Two event handlers are named "e"',
  ],
  [
    (own) =>
      own.addExtensionPacks({
        name: "p",
        requiredConfigurationValues: ["sdm.a", { path: "sdm", type: "string" }],
      }),
    "no sdm.a. The configuration's sdm must be a string",
  ],
  [(own) => own.addExtensionPacks({ name: "p", configure: async () => {} }), "is async"],
])("a config's fault is named when it loads: %#", async (configurer, problem) => {
  await expect(assembleMachine(configure(configurer))).rejects.toMatchObject({
    code: "config",
    message: expect.stringContaining(problem),
  });
});
