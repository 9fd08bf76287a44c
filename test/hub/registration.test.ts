import { describe, expect, test } from "@jest/globals";
import { once } from "node:events";
import { WebSocket } from "ws";
import { MAX_IN_FLIGHT } from "../../src/hub/dispatch/send-events.js";
import { eventually } from "../helpers/eventually.js";
import { sha, testHub } from "../helpers/test-hub.js";
import { pushBody } from "../helpers/webhooks.js";
import { ON_PUSH, register, wireMachine } from "../helpers/wire-machine.js";

const MAX_FAILURES = 9;

async function pushTo(hub, ...branches) {
  for (const branch of branches)
    await hub.post({ event: "push", body: pushBody({ ref: `refs/heads/${branch}`, after: sha(branch) }) });
  await hub.correlated();
}

const deliveries = async (hub) => (await hub.graphql("{ Delivery { failures reason setAside } }")).Delivery;
const drained = (hub) => eventually(async () => expect(await deliveries(hub)).toEqual([]));

/** Pushes, and waits until everything is acknowledged. */
async function deliver(hub, ...branches) {
  await pushTo(hub, ...branches);
  await drained(hub);
}

const skipPauses = (hub, availableAt = Date.now()) =>
  hub.store.write(async (tx) => {
    await tx.db.updateTable("delivery").set({ availableAt }).where("sessionId", "is", null).execute();
    tx.notify("work");
  });

describe("who gets events", () => {
  test("replicas take turns, and another name gets its own copy", async () => {
    const hub = await testHub();
    const [one, two, other] = [
      await wireMachine(hub),
      await wireMachine(hub),
      await wireMachine(hub, { name: "other" }),
    ];
    await deliver(hub, "a", "b", "c", "d");
    expect([one.branches(), two.branches(), other.branches()]).toEqual([
      ["a", "c"],
      ["b", "d"],
      ["a", "b", "c", "d"],
    ]);
  });

  test("the last version to register takes over, and reconnecting is not registering", async () => {
    const hub = await testHub();
    const first = await wireMachine(hub, { version: "2.0.0" });
    const second = await wireMachine(hub, { version: "1.0.0" });
    await first.cut();
    const back = await first.reconnect();
    await deliver(hub, "a");
    const restarted = await wireMachine(hub, { version: "2.0.0" });
    await back.leave();
    await deliver(hub, "b");
    expect([back.branches(), second.branches(), restarted.branches()]).toEqual([[], ["a"], ["b"]]);
  });

  test("a client that names no process keeps its rank after a broken link, but not after a goodbye", async () => {
    const hub = await testHub();
    const anonymous = { extra: { instance: undefined } };
    const connected = async () =>
      (await hub.graphql("{ Registration { replicas } }")).Registration.map(({ replicas }) => replicas);
    const first = await wireMachine(hub, anonymous);
    const second = await wireMachine(hub, { version: "2.0.0" });
    first.socket.terminate();
    await eventually(async () => expect(await connected()).toEqual([1, 0]));
    const back = await wireMachine(hub, anonymous);
    await deliver(hub, "a");
    back.socket.close();
    await eventually(async () => expect(await connected()).toEqual([1, 0]));
    const restarted = await wireMachine(hub, anonymous);
    await deliver(hub, "b");
    expect([second.branches(), restarted.branches()]).toEqual([["a"], ["b"]]);
  });

  test.each(["leave", "cut"])(
    "when an ephemeral version goes (%s), the durable one resumes with what it left",
    async (how) => {
      const hub = await testHub();
      const production = await wireMachine(hub);
      const laptop = await wireMachine(hub, { version: "1.1.0", policy: "ephemeral", ack: false });
      await pushTo(hub, "a");
      await laptop.events(1);
      expect(production.branches()).toEqual([]);
      await laptop[how]();
      await deliver(hub, "b");
      expect(production.branches().sort()).toEqual(["a", "b"]);
    },
  );

  test("events wait for an absent durable machine, across a restart, and a laptop does not take them", async () => {
    let hub = await testHub();
    await (await wireMachine(hub)).leave();
    await pushTo(hub, "a", "b");
    hub = await hub.restart();
    const laptop = await wireMachine(hub, { version: "dev", policy: "ephemeral" });
    await pushTo(hub, "c");
    await laptop.events(1);
    await laptop.leave();
    const successor = await wireMachine(hub, {
      version: "2.0.0",
      subscriptions: [ON_PUSH.replace("OnPush", "Renamed")],
    });
    await drained(hub);
    expect([laptop.branches(), successor.branches()]).toEqual([["c"], ["a", "b"]]);
  });

  test("nothing waits for an ephemeral machine that has left, or for one that is forgotten", async () => {
    const hub = await testHub();
    await (await wireMachine(hub, { name: "laptop", policy: "ephemeral" })).leave();
    const old = await wireMachine(hub, { ack: false });
    await pushTo(hub, "a");
    const forget = () => hub.graphql('mutation { forgetMachine(name: "sdm") }');
    await expect(forget()).rejects.toThrow("is connected");
    await old.leave();
    expect(await deliveries(hub)).toHaveLength(1);
    await forget();
    await pushTo(hub, "b");
    expect(await deliveries(hub)).toEqual([]);
  });

  test("an ephemeral machine keeps its place over a restart of the hub", async () => {
    let hub = await testHub();
    const laptop = await wireMachine(hub, { policy: "ephemeral" });
    hub = await hub.restart();
    await pushTo(hub, "a");
    await (await laptop.reconnect({}, hub)).events(1);
  });
});

describe("a delivery", () => {
  test("that keeps failing is set aside, blocks nothing, and can be sent again", async () => {
    const hub = await testHub();
    const machine = await wireMachine(hub, { ack: false });
    await pushTo(hub, "poison");
    let hints = 0;
    hub.store.listen("machines", () => hints++);
    for (let failures = 1; failures <= MAX_FAILURES; failures++) {
      machine.acknowledge((await machine.events(failures)).at(-1), 1, "It broke");
      await eventually(async () => expect((await deliveries(hub))[0].failures).toBe(failures));
      await eventually(() => expect(hints).toBeGreaterThanOrEqual(failures));
      await skipPauses(hub);
    }
    await pushTo(hub, "fine");
    machine.acknowledge((await machine.events(MAX_FAILURES + 1)).at(-1));
    await eventually(async () =>
      expect(await deliveries(hub)).toEqual([{ failures: MAX_FAILURES, reason: "It broke", setAside: true }]),
    );
    expect(await hub.graphql("mutation { redeliver }")).toEqual({ redeliver: 1 });
    await machine.events(MAX_FAILURES + 2);
    expect(machine.branches().slice(-2)).toEqual(["fine", "poison"]);
  });

  test("that has waited a week is set aside", async () => {
    let hub = await testHub();
    await (await wireMachine(hub)).leave();
    await pushTo(hub, "a");
    await skipPauses(hub, Date.now() - 8 * 86_400_000);
    hub = await hub.restart();
    await eventually(async () =>
      expect(await deliveries(hub)).toMatchObject([
        { setAside: true, reason: expect.stringContaining("week") },
      ]),
    );
  });

  test("waits while its machine has too many in hand, or has asked for a pause", async () => {
    const hub = await testHub();
    const [slow, paused] = [await wireMachine(hub, { ack: false }), await wireMachine(hub)];
    paused.send({ control: { name: "backoff", params: { millis: 60_000 } } });
    await eventually(() =>
      hub.store.db.selectFrom("session").select("id").where("pausedUntil", ">", 0).executeTakeFirstOrThrow(),
    );
    await pushTo(hub, ...Array.from({ length: MAX_IN_FLIGHT + 2 }, (_, index) => `b${index}`));
    slow.acknowledge((await slow.events(MAX_IN_FLIGHT))[0]);
    await slow.events(MAX_IN_FLIGHT + 1);
    expect(paused.branches()).toEqual([]);
  });

  test("cannot be acknowledged by a machine of another name", async () => {
    const hub = await testHub();
    const [owner, stranger] = [
      await wireMachine(hub, { ack: false }),
      await wireMachine(hub, { name: "other", subscriptions: [] }),
    ];
    await pushTo(hub, "a");
    stranger.acknowledge((await owner.events(1))[0]);
    await stranger.leave();
    expect(await deliveries(hub)).toHaveLength(1);
  });
});

describe("the socket", () => {
  test("gzips when asked, answers pings, and survives frames that make no sense", async () => {
    const hub = await testHub();
    const machine = await wireMachine(hub, { extra: { accept_encoding: "gzip" } });
    for (const junk of ["{", "null", '{"call":7}', '{"content_type":"text/plain"}'])
      machine.socket.send(junk);
    machine.send({ ping: 7 });
    await eventually(() => expect(machine.all("pong")).toEqual([{ pong: 7, isBinary: true }]));
  });

  test("needs a ticket that has not been used", async () => {
    const hub = await testHub();
    const { url } = await wireMachine(hub);
    for (const address of [url, `${url}x`, hub.url.replace("http", "ws")]) {
      expect((await once(new WebSocket(address), "error"))[0].message).toContain("401");
    }
  });
});

test("a registration that cannot work is refused, with the reason", async () => {
  const hub = await testHub();
  const only = (subscription) => ({ subscriptions: [ON_PUSH, subscription] });
  for (const [options, status, reason] of [
    [only("subscription OnColour { Push { colour } }"), 400, /OnColour was refused.*colour/],
    [only("subscription Broken { Push { "), 400, /Broken was refused.*Syntax/],
    [only("subscription Two { Push { id } Tag { id } }"), 400, /Two was refused/],
    [only("query Ask { Push { id } }"), 400, /Ask was refused.*not a subscription/],
    [
      only("subscription Needy($b: String!) { Push(branch: $b) { id } }"),
      400,
      /Needy was refused.*default values/,
    ],
    [only("subscription { Push { id } }"), 400, /needs a name/],
    [only("subscription OnPush { Tag { id } }"), 400, /named OnPush/],
    [{ name: "" }, 400, /name/],
    [{ key: "wrong" }, 401, /API key/],
    [{ extra: { team_ids: ["elsewhere"] } }, 403, /workspace "local", not "elsewhere"/],
  ]) {
    const answer = await register(hub, options);
    expect([answer.status, (await answer.json()).message]).toEqual([status, expect.stringMatching(reason)]);
  }
  expect((await hub.graphql("{ Registration { id } }")).Registration).toEqual([]);
});
