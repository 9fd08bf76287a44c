import { once } from "node:events";
import { readdirSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { parse } from "graphql";
import { onEvent } from "../../src/client/event-handler.js";
import { createMessageClient } from "../../src/client/messages/message-client.js";
import { MessageQueue } from "../../src/client/messages/message-queue.js";
import { startClient, type ClientOptions } from "../../src/client/start-client.js";
import { CloseCode, MAX_FRAME_BYTES } from "../../src/protocol/frames.js";
import { silentLogger } from "../../src/support/logger.js";
import { eventually } from "../helpers/eventually.js";
import { tempDir } from "../helpers/temp-dir.js";
import { scriptedHub } from "./scripted-hub.js";

const success = { kind: "finished", state: "success" } as const;
const untilAborted = async ({ signal }) => {
  if (!signal.aborted) await once(signal, "abort");
  return { kind: "interrupted", reason: signal.reason.message } as const;
};

async function connect(hub, { run = untilAborted, ...options }: Partial<ClientOptions> & { run? } = {}) {
  const client = await startClient({
    hubUrl: hub.url,
    apiKey: "key",
    workspace: "W",
    name: "shop-sdm",
    version: "1.0.0",
    policy: "durable",
    events: [],
    goals: { subscription: "subscription G { SdmGoal { id } }", slots: 2, run },
    spoolDir: tempDir(),
    logger: silentLogger,
    ...options,
    timing: { firstRetryMs: 1, maxRetryMs: 10, ...options.timing },
  });
  return { ...client, [Symbol.asyncDispose]: () => client.stop({ graceMs: 0 }) };
}

describe("starting", () => {
  test("registers, and opens with a heartbeat", async () => {
    await using hub = await scriptedHub();
    hub.refusals.push({ status: 503, message: "Starting" });
    await using _client = await connect(hub);
    expect(hub.registrations[1]).toMatchObject({
      authorization: "Bearer key",
      name: "shop-sdm",
      policy: { name: "durable" },
      team_ids: ["W"],
      reconnect: false,
    });
    expect(hub.sockets[0].frames[0]).toEqual({
      heartbeat: { slots: 2, tokens: [], commands: [], draining: false },
    });
  });

  test.each([
    [400, "invalid"],
    [401, "unauthenticated"],
    [403, "forbidden"],
  ])("fails at once, in the hub's words, on a %i", async (status, code) => {
    await using hub = await scriptedHub();
    hub.refusals.push({ status, message: "No such workspace." });
    await expect(connect(hub)).rejects.toMatchObject({
      code,
      message: expect.stringContaining("No such workspace."),
    });
    expect(hub.registrations).toHaveLength(1);
  });

  test("gives up on a hub that stays unavailable, and names it", async () => {
    await using hub = await scriptedHub();
    hub.refusals.push(...Array(1000).fill({ status: 503, message: "Not ready." }));
    await expect(connect(hub, { timing: { startTimeoutMs: 50 } })).rejects.toMatchObject({
      code: "unavailable",
      message: expect.stringContaining(hub.url),
    });
  });
});

test("an event is acknowledged, with the reason if its handler throws", async () => {
  await using hub = await scriptedHub();
  const name = 'a "quoted"\\ name) { x }';
  const handler = onEvent(
    parse("subscription OnGoal { SdmGoal(state: [failure]) { id } }"),
    { filters: { registration: [name] } },
    async ({ data }) => {
      if (data === "bad") throw new Error("The forge is down");
    },
  );
  await using _client = await connect(hub, { events: [handler] });
  expect(handler.subscription).toContain(
    `SdmGoal(state: [failure], registration: [${JSON.stringify(name)}])`,
  );

  hub.sockets[0].socket.send("not JSON");
  for (const data of ["good", "bad"]) {
    hub.send({
      data,
      secrets: [],
      extensions: { operationName: "OnGoal", team_id: "W", team_name: "W", correlation_id: data },
    });
  }
  await eventually(() =>
    expect(hub.frames("status")).toEqual([
      { correlation_id: "good", status: { code: 0 } },
      { correlation_id: "bad", status: { code: 1, reason: "The forge is down" } },
    ]),
  );
});

describe("a lost link", () => {
  test("ends no attempt: its token, log and result follow on the next socket", async () => {
    await using hub = await scriptedHub();
    const spoolDir = tempDir();
    const lines = Array.from({ length: 200_000 }, (_, n) => `line ${n}\n`);
    const run = async ({ log }) => {
      for (const line of lines) log.write(line);
      return success;
    };
    await using _client = await connect(hub, { run, spoolDir });
    hub.repliesToCalls = false;
    hub.assign("t1");
    await eventually(() => expect(hub.frames("call")).toHaveLength(1));
    expect(readdirSync(spoolDir)).toHaveLength(1);

    hub.repliesToCalls = true;
    hub.refusals.push({ status: 503, message: "Restarting" });
    hub.sockets[0].socket.terminate();
    await eventually(() => expect(hub.ends.get("t1")).toEqual(success));
    expect(hub.logs.get("t1")!.toString() === lines.join("")).toBe(true);
    expect(hub.frames("call").length).toBeLessThan(12);
    expect(hub.sockets[1].frames[0]).toMatchObject({ heartbeat: { tokens: ["t1"] } });
    expect(hub.registrations.at(-1)).toMatchObject({
      reconnect: true,
      instance: hub.registrations[0].instance,
    });
    expect(readdirSync(spoolDir)).toEqual([]);
  });

  test("is noticed when the hub only goes silent", async () => {
    await using hub = await scriptedHub();
    await using _client = await connect(hub, { timing: { heartbeatMs: 20 } });
    hub.answersPings = false;
    await eventually(() => expect(hub.sockets.length).toBeGreaterThan(1));
  });

  test.each([
    ["on the socket", (hub) => hub.sockets[0].socket.close(CloseCode.keyRevoked)],
    [
      "at the next registration",
      (hub) => hub.refusals.push({ status: 401, message: "Revoked." }) && hub.sockets[0].socket.close(),
    ],
  ])("is final when the key is revoked %s, and the work stops", async (_, revoke) => {
    await using hub = await scriptedHub();
    const signals: AbortSignal[] = [];
    await using client = await connect(hub, {
      run: (attempt) => signals.push(attempt.signal) && untilAborted(attempt),
    });
    hub.assign("t1");
    revoke(hub);
    await expect(client.done).rejects.toMatchObject({ code: "unauthenticated" });
    expect(signals.map((signal) => signal.aborted)).toEqual([true]);
  });
});

test("an attempt that is assigned twice runs once, and a revoke aborts it", async () => {
  await using hub = await scriptedHub();
  let runs = 0;
  await using _client = await connect(hub, { run: (attempt) => ++runs && untilAborted(attempt) });
  hub.assign("t1");
  hub.assign("t1");
  hub.send({ revoke: { token: "unknown", reason: "" } });
  hub.send({ revoke: { token: "t1", reason: "Canceled" } });
  await eventually(() => expect(hub.ends.get("t1")).toEqual({ kind: "interrupted", reason: "Canceled" }));
  expect(runs).toBe(1);
});

test("a message that no frame can hold is refused, and the next one goes", async () => {
  await using hub = await scriptedHub();
  const messages = new MessageQueue();
  await using _client = await connect(hub, { messages });
  const chat = createMessageClient({
    post: (message) => messages.post(message),
    correlationId: "",
    mask: String,
  });
  const button = {
    type: "button",
    text: "Go",
    command: { name: "go", parameters: { notes: "x".repeat(MAX_FRAME_BYTES) } },
  } as const;
  await expect(chat.addressChannels({ attachments: [{ actions: [button] }] }, "dev")).rejects.toThrow(
    "4 MiB",
  );
  await chat.addressChannels("Hello", "dev");
  expect(hub.frames("call")).toMatchObject([{ call: { message: { body: "Hello" } } }]);
});

describe("stopping", () => {
  test("drains, lets work finish, and deregisters", async () => {
    await using hub = await scriptedHub();
    let finish;
    const client = await connect(hub, { run: () => new Promise((resolve) => (finish = resolve)) });
    hub.assign("running");
    await eventually(() => expect(finish).toBeDefined());

    const stopped = client.stop();
    hub.assign("late");
    await eventually(() => expect(hub.ends.get("late")).toEqual({ kind: "declined" }));
    expect(hub.frames("heartbeat").at(-1)).toMatchObject({ heartbeat: { draining: true } });
    finish(success);
    await Promise.all([stopped, client.done]);
    expect(hub.ends.get("running")).toEqual(success);
    await eventually(() => expect(hub.sockets[0].closeCode).toBe(CloseCode.leaving));
  });

  test("a second time cuts the grace short, and a hub that does not reply cannot hold it up", async () => {
    await using hub = await scriptedHub();
    let started = 0;
    const run = (attempt) => ++started && untilAborted(attempt);
    const client = await connect(hub, { run, timing: { lastReportMs: 20 } });
    hub.repliesToCalls = false;
    hub.assign("t1");
    await eventually(() => expect(started).toBe(1));
    await Promise.all([client.stop({ graceMs: 3_600_000 }), client.stop()]);
    expect(hub.frames("call")).toMatchObject([{ call: { end: { kind: "interrupted" } } }]);
  });
});
