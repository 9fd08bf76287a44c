import { afterEach, describe, expect, jest, test } from "@jest/globals";
import fc from "fast-check";
import { once } from "node:events";
import { get, request, ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { WebSocket } from "ws";
import { MAX_IN_FLIGHT } from "../../src/hub/dispatch/send-events.js";
import { Intake } from "../../src/hub/ingest/intake.js";
import { pauseLane } from "../../src/hub/outbox/lanes.js";
import { FairQueues } from "../../src/hub/store/fair-queues.js";
import { hashOf } from "../../src/hub/keys/tokens.js";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { KEY, SECRET, sha, testHub, type TestHub } from "../helpers/test-hub.js";
import { pushBody, signedWebhook } from "../helpers/webhooks.js";
import { wireMachine } from "../helpers/wire-machine.js";

const MB = 1024 * 1024;
const quiet = { id: 2, owner: "acme", name: "blog" };
const webhookOf = (push) => signedWebhook({ event: "push", secret: SECRET, body: pushBody(push) });

afterEach(() => void jest.restoreAllMocks());

describe("a busy repository", () => {
  test("keeps no other's webhooks or events waiting behind its own", async () => {
    const hub = await testHub();
    await (await wireMachine(hub)).leave();
    const busy = Array.from({ length: 110 }, (_, index) => ({
      ref: `refs/heads/b${index}`,
      after: sha(index),
    }));
    // In one transaction, so that all of them wait before the first is correlated.
    await hub.store.write(async (tx) => {
      const intake = new Intake({ ...hub.store, write: (work) => work(tx) });
      for (const webhook of [...busy, { repo: quiet, after: sha("q") }].map(webhookOf)) {
        const read = hub.forges.get("github")!.readWebhook(webhook, SECRET);
        await intake.save({ ...read, connectionId: "github", body: webhook.body });
      }
    });
    await hub.correlated();
    const pushes = await hub.store.db.selectFrom("push").select("name").orderBy("id").execute();
    expect(pushes.findIndex(({ name }) => name === "main")).toBe(49);

    const machine = await wireMachine(hub, { ack: false });
    await machine.events(MAX_IN_FLIGHT);
    expect(machine.branches().slice(0, 3)).toEqual(["b0", "main", "b1"]);
  });

  test("takes turns with the others for slots and for the forge", async () => {
    const github = await fakeGitHub();
    const hub = await testHub({ env: github.env });
    await hub.store.write((tx) => pauseLane(tx, "github", Date.now() + 600_000));
    const machine = await wireMachine(hub, { slots: 1 });
    await hub.push({ after: sha("a") });
    await hub.push({ repo: quiet, after: sha("q") });
    await machine.plan(Array.from({ length: 20 }, (_, index) => ({ uniqueName: `busy${index}` })));
    const token = await machine.assigned("busy0");
    await machine.plan([{ uniqueName: "quiet" }], { sha: sha("q") });
    await machine.finish(token);
    await machine.finish(await machine.assigned("quiet"));
    await machine.assigned("busy1");

    await hub.store.write((tx) => tx.db.deleteFrom("timer").where("name", "like", "outbox%").execute());
    await eventually(() => expect(github.statuses.length).toBeGreaterThan(20));
    expect(github.statuses.findIndex(({ repo }) => repo === "blog")).toBeLessThan(12);
  });

  test("never makes another wait for more than one round, and nothing is lost or reordered", async () => {
    const queued = fc.array(fc.record({ repoId: fc.constantFrom("", ..."abcdefghijkl") }), {
      size: "medium",
    });
    const holds = fc.asyncProperty(queued, fc.integer({ min: 1, max: 12 }), async (given, room) => {
      const all = given.map((row, id) => ({ ...row, id }));
      let left = all;
      const queue = {
        name: "queue",
        oldest: async (limit) => left.slice(0, limit),
        byRepo: async (after, limit) =>
          left
            .filter(({ repoId }) => after === undefined || repoId > after)
            .sort((a, b) => a.repoId.localeCompare(b.repoId))
            .slice(0, limit),
      };
      const [queues, served] = [new FairQueues(), [] as typeof all];
      const repos = new Set(all.map(({ repoId }) => repoId));
      for (let calls = 1; left.length > 0; calls++) {
        const taken = await queues.next(queue, room);
        expect(taken).toHaveLength(Math.min(room, left.length));
        served.push(...taken);
        left = left.filter((row) => !taken.includes(row));
        if (calls === repos.size) expect(new Set(served.map(({ repoId }) => repoId))).toEqual(repos);
      }
      for (const repo of repos) {
        const own = ({ repoId }) => repoId === repo;
        expect(served.filter(own)).toEqual(all.filter(own));
      }
    });
    await fc.assert(holds, { seed: 1, numRuns: 30 });
  });
});

async function openTab(hub: TestHub) {
  const answer = await fetch(`${hub.url}/session`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ key: KEY }),
  });
  const headers = { cookie: answer.headers.get("set-cookie")!.split(";")[0] };
  const tab = new WebSocket(`${hub.url}/live`, (await answer.json()).session.csrfToken, { headers });
  await once(tab, "open");
  return tab;
}

describe("the hub holds only so much", () => {
  test("for a machine that has stopped reading", async () => {
    const hub = await testHub();
    const { socket, send, call, events } = await wireMachine(hub);
    const sent = jest.spyOn(WebSocket.prototype, "send");
    const refusal = await call({});
    const hubsEnd = sent.mock.contexts.find((end) => end !== socket);
    sent.mockRestore();
    // As if the system's buffers were full, which would take megabytes.
    hubsEnd._socket.cork();
    for (let id = 0; id < (0.3 * MB) / refusal!.length; id++) send({ id, call: {} });
    await eventually(() => expect(hubsEnd.isPaused).toBe(true));
    await hub.push({ after: sha("a") });
    expect(await hub.store.db.selectFrom("delivery").select("sessionId").execute()).toEqual([
      { sessionId: null },
    ]);
    hubsEnd._socket.uncork();
    await events(1);
  });

  test("for a browser's tab that has stopped reading", async () => {
    const hub = await testHub();
    const tabs = [await openTab(hub), await openTab(hub)];
    const sent = jest.spyOn(WebSocket.prototype, "send");
    for (const tab of tabs) {
      tab.send(JSON.stringify({ topics: ["one", "two"] }));
      await once(tab, "message");
    }
    const stalledEnd = sent.mock.contexts.find((end) => !tabs.includes(end));
    const [stalled, reading] = tabs;
    stalledEnd._socket.cork();
    for (const topic of ["one", "two", "one", "two"]) {
      await Promise.all([once(reading, "message"), hub.store.write(async (tx) => tx.notify(topic))]);
    }
    expect(sent.mock.contexts.filter((end) => end === stalledEnd)).toHaveLength(2);

    const hints = [];
    stalled.on("message", (data) => hints.push(JSON.parse(String(data)).changed));
    stalledEnd._socket.uncork();
    await eventually(() => expect(hints).toEqual([["one"], ["two", "one"]]));
  });

  test("of a log that comes faster than the store takes it, or that is not read", async () => {
    const hub = await testHub();
    const machine = await wireMachine(hub, { slots: 1 });
    await hub.push({ after: sha("a") });
    const { ids } = await machine.plan([{ uniqueName: "build" }]);
    const token = await machine.assigned("build");
    const [chunk, chunks] = [Buffer.alloc(MB / 2, "x"), 30];
    expect(await machine.log(token, 0, chunk)).toBeUndefined();

    const paused = jest.spyOn(WebSocket.prototype, "pause");
    let replies;
    await hub.store.write(async (tx) => {
      await tx.lock(`attempt:${hashOf(token)}`);
      replies = Array.from({ length: chunks }, () => machine.log(token, 0, chunk));
      await eventually(() => expect(paused).toHaveBeenCalled());
      expect(paused.mock.contexts[0]._socket.bytesRead).toBeLessThan(11 * MB);
    });
    expect(await Promise.all(replies)).toEqual(Array(chunks).fill(undefined));

    for (let index = 1; index < chunks; index++)
      expect(await machine.log(token, index * chunk.length, chunk)).toBeUndefined();
    const written = jest.spyOn(ServerResponse.prototype, "write");
    const headers = { authorization: `Bearer ${KEY}` };
    const [follower] = await once(
      get(`${hub.url}/goals/${ids.build}/log?follow=true`, { headers }),
      "response",
    );
    const hubsEnd = written.mock.contexts[0] as ServerResponse;
    await eventually(() => expect(hubsEnd.writableNeedDrain).toBe(true));
    expect(await machine.finish(token)).toBeUndefined();
    expect(hubsEnd.writableLength).toBeLessThan(2 * MB);
    expect((await buffer(follower)).length).toBe(chunks * chunk.length);
  });
});

test("a hub that is stopping answers the webhook that it has begun to read", async () => {
  const hub = await testHub();
  const { headers, body } = webhookOf({ after: sha("a") });
  const post = request(`${hub.url}/webhooks/github`, {
    method: "POST",
    headers: { ...headers, expect: "100-continue" },
  });
  await once(post, "continue");
  const stopped = hub.stop();
  await eventually(() => expect(fetch(`${hub.url}/health`)).rejects.toThrow());
  const [answer] = await once(post.end(body), "response");
  expect(answer.statusCode).toBe(202);
  await stopped;
});
