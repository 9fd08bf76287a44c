import { describe, expect, test } from "@jest/globals";
import { eventually } from "../helpers/eventually.js";
import { sha, testHub } from "../helpers/test-hub.js";
import { wireMachine } from "../helpers/wire-machine.js";

const [a, b] = ["a", "b"].map(sha);
const chain = [{ uniqueName: "build" }, { uniqueName: "deploy", after: ["build"] }];

async function planned(goals, options = {}) {
  const hub = await testHub();
  const machine = await wireMachine(hub, { slots: 2, ...options });
  await hub.push({ after: a });
  return { hub, machine, set: await machine.plan(goals) };
}

const reaches = (set, states) => eventually(async () => expect(await set.states()).toEqual(states));
const mutate = (hub, field, id, key) =>
  hub.graphql(`mutation { goal: ${field}(id: "${id}") { state } }`, {}, key);

describe("assignment", () => {
  test("a plan is stored once, and a goal whose preconditions end together starts once", async () => {
    const goals = [{ uniqueName: "x" }, { uniqueName: "y" }, { uniqueName: "z", after: ["x", "y"] }];
    const { hub, machine, set } = await planned(goals, { slots: 1 });
    const replica = await wireMachine(hub, { slots: 1 });
    const again = await Promise.all([machine.plan(goals), replica.plan(goals)]);
    expect(again.map(({ id }) => id)).toEqual([set.id, set.id]);
    const tokens = [await machine.assigned("x"), await replica.assigned("y")];
    await Promise.all([machine.finish(tokens[0]), replica.finish(tokens[1])]);
    await eventually(() => expect([...machine.all("assign"), ...replica.all("assign")]).toHaveLength(3));
    expect(await hub.store.db.selectFrom("attempt").select("id").execute()).toHaveLength(3);
  });

  test("a goal goes only to a free slot, and not to a machine that is draining", async () => {
    const { machine, set } = await planned(
      ["x", "y", "z"].map((uniqueName) => ({ uniqueName })),
      { slots: 1 },
    );
    const x = await machine.assigned("x");
    expect(await set.states()).toEqual({ x: "in_process", y: "requested", z: "requested" });
    await machine.finish(x);
    const y = await machine.assigned("y");
    machine.heartbeat([y, "unknown"], true);
    await eventually(() => expect(machine.all("revoke")).toHaveLength(1));
    await machine.finish(y, "failure", { description: "No luck" });
    const relief = await machine.reconnect();
    await relief.assigned("z");
    expect(machine.all("assign")).toHaveLength(2);
    expect((await set.descriptions()).y).toBe("No luck");
  });

  test("a version's goals stay with its own machines while it has any, then go to its durable successor", async () => {
    const { hub, machine, set } = await planned([...chain, { uniqueName: "verify", after: ["deploy"] }]);
    const successor = await wireMachine(hub, { version: "2.0.0", slots: 2 });
    const laptop = await wireMachine(hub, { version: "dev", policy: "ephemeral", slots: 2 });
    await machine.finish(await machine.assigned("build"));
    const deploy = await machine.assigned("deploy");
    machine.heartbeat([deploy, "unknown"], true);
    await eventually(() => expect(machine.all("revoke")).toHaveLength(1));
    await machine.finish(deploy);
    await successor.finish(await successor.assigned("verify"));
    expect([
      successor.all("assign").length,
      laptop.all("assign").length,
      (await set.states()).verify,
    ]).toEqual([1, 0, "success"]);
  });

  test("an ephemeral version's goals are canceled when it leaves", async () => {
    const { machine, set } = await planned(chain, { policy: "ephemeral", slots: 0 });
    await machine.leave();
    await reaches(set, { build: "canceled", deploy: "canceled" });
    expect((await set.descriptions()).build).toContain("has left");
  });

  test("a plan that cannot be a set is refused, and one that failed shows as a failed goal", async () => {
    const hub = await testHub();
    const machine = await wireMachine(hub);
    await hub.push({ after: a });
    await expect(machine.plan([{ uniqueName: "x", after: ["x"] }])).rejects.toThrow("x -> x");
    await expect(machine.plan([{ uniqueName: "x", retries: -1 }])).rejects.toThrow("retries");
    const set = await machine.plan([], { error: "The rule threw" });
    expect([await set.states(), await set.descriptions()]).toEqual([
      { planning: "failure" },
      { planning: "The rule threw" },
    ]);
    await expect(mutate(hub, "retryGoal", set.ids.planning)).rejects.toThrow("sdm replan");
  });
});

describe("leases", () => {
  test("a lost goal fails with the reason, its late report is refused, and a safe one runs again", async () => {
    const { hub, machine, set } = await planned([...chain, { uniqueName: "lint", safeToRepeat: true }]);
    const [build, lint] = [await machine.assigned("build"), await machine.assigned("lint")];
    await hub.expireLeases();
    const second = await machine.assigned("lint", 2);
    expect(await machine.finish(build)).toContain("has ended");
    expect(await machine.finish(lint, "failure")).toContain("has ended");
    await machine.finish(second);
    expect(await set.states()).toEqual({ build: "failure", deploy: "skipped", lint: "success" });
    expect((await set.descriptions()).build).toContain("machine was lost");
  });

  test("an attempt outlives its socket and an outage of the hub", async () => {
    const { machine, set, ...started } = await planned(chain);
    const token = await machine.assigned("build");
    await machine.cut();
    await started.hub.store.write(async (tx) => {
      await tx.db.updateTable("attempt").set({ leaseUntil: 1 }).execute();
      await tx.db.updateTable("timer").set({ at: 1 }).execute();
    });
    const hub = await started.hub.restart();
    const back = await machine.reconnect({ tokens: [token] }, hub);
    expect(await back.finish(token)).toBeUndefined();
    await back.assigned("deploy");
    expect((await hub.graphql(`{ SdmGoal(id: ["${set.ids.build}"]) { state } }`)).SdmGoal).toEqual([
      { state: "success" },
    ]);
  });

  test("an assignment that never arrived is made again, even of a goal that is unsafe to repeat", async () => {
    const { machine } = await planned(chain);
    await machine.assigned("build");
    await machine.cut();
    await (await machine.reconnect()).assigned("build", 2);
  });

  test("a token is no use to another process", async () => {
    const { hub, machine, set } = await planned(chain);
    const token = await machine.assigned("build");
    expect(await (await wireMachine(hub)).finish(token)).toContain("not this machine's");
    expect((await set.states()).build).toBe("in_process");
  });

  test("a goal that its code left in process frees its slot, and is finished from outside or times out", async () => {
    const { hub, machine, set } = await planned([{ uniqueName: "x" }, { uniqueName: "y", timeoutMs: 1 }], {
      slots: 1,
    });
    await machine.finish(await machine.assigned("x"), "in_process");
    await machine.finish(await machine.assigned("y"), "in_process", { description: "Waiting for CI" });
    await reaches(set, { x: "in_process", y: "failure" });
    expect((await set.descriptions()).y).toMatch(/^Timed out.*Waiting for CI$/);
    await hub.graphql(`mutation { finishGoal(id: "${set.ids.x}", state: success) { id } }`);
    expect((await set.states()).x).toBe("success");
  });
});

describe("people", () => {
  test("who read the store find no token in it, and can still cancel a goal on its next socket", async () => {
    const { hub, machine, set } = await planned(chain);
    const token = await machine.assigned("build");
    const { id } = await hub.store.db.selectFrom("attempt").select("id").executeTakeFirstOrThrow();
    const statusFor = async (key) => (await hub.get("/attempt/secrets", key)).status;
    expect([await statusFor(token), await statusFor(id)]).toEqual([200, 401]);

    const moved = await machine.reconnect({ tokens: [token, "unknown"] });
    await eventually(() => expect(moved.all("revoke")).toHaveLength(1));
    await mutate(hub, "cancelGoal", set.ids.build);
    await eventually(() => expect(moved.all("revoke")[1].revoke.token).toBe(token));
  });

  test("cancel stops the attempt and stands, and a retry waits until it has stopped", async () => {
    const { hub, machine, set } = await planned(chain);
    const token = await machine.assigned("build");
    const key = await hub.createKey("on-call", "operator");
    await mutate(hub, "cancelGoal", set.ids.build, key);
    await eventually(() =>
      expect(machine.all("revoke")[0].revoke).toEqual({ token, reason: "Canceled by on-call" }),
    );
    expect(await set.states()).toEqual({ build: "canceled", deploy: "canceled" });
    await expect(mutate(hub, "retryGoal", set.ids.deploy)).rejects.toThrow('held back by "build"');

    await mutate(hub, "retryGoal", set.ids.build);
    await machine.log(token, 0, "still stopping");
    expect(await set.states()).toEqual({ build: "requested", deploy: "planned" });
    await machine.finish(token, "success");
    await machine.assigned("build", 2);
    expect(
      (await hub.graphql('{ SdmGoal(uniqueName: ["build"]) { state provenance { action userId } } }'))
        .SdmGoal,
    ).toEqual([
      {
        state: "in_process",
        provenance: [
          { action: "cancel", userId: "on-call" },
          { action: "retry", userId: "admin" },
        ],
      },
    ]);
  });

  test("an approval is recorded, a stale one is refused, and a vote counts only for its own approval", async () => {
    const subscriptions = [
      "subscription Vote { SdmGoal(state: [pre_approved]) { preApproval { userId ts } } }",
    ];
    const { hub, machine, set } = await planned(
      [{ uniqueName: "deploy", preApprovalRequired: true, votesRequired: true }],
      { subscriptions },
    );
    const vote = async ({ data }, granted) => {
      const args = `id: "${set.ids.deploy}", approvalTs: ${data.SdmGoal[0].preApproval.ts}, granted: ${granted}`;
      return (await hub.graphql(`mutation { voteOnGoal(${args}) { state } }`)).voteOnGoal.state;
    };
    await mutate(hub, "approveGoal", set.ids.deploy);
    await expect(mutate(hub, "approveGoal", set.ids.deploy)).rejects.toThrow("its state is pre approved");
    expect(await vote((await machine.events(1))[0], false)).toBe("waiting_for_pre_approval");
    await mutate(hub, "approveGoal", set.ids.deploy);
    const [first, second] = await machine.events(2);
    expect([await vote(first, true), await vote(second, true)]).toEqual(["pre_approved", "requested"]);
  });

  test("a replan cancels what is left, and goes only to that machine's planning subscription", async () => {
    const { hub, machine, set } = await planned(chain, { slots: 0 });
    const other = await wireMachine(hub, { name: "other" });
    const replan = () => hub.graphql(`mutation { replan(goalSetId: "${set.id}") { replannedBy } }`);
    expect(await replan()).toEqual({ replan: { replannedBy: "admin" } });
    expect((await machine.events(2))[1].extensions.replan).toBe(1);
    await machine.plan([{ uniqueName: "new" }], { replan: 1 });
    expect(await set.states()).toEqual({ build: "canceled", deploy: "canceled" });
    expect((await hub.graphql("{ Push { goals { uniqueName } } }")).Push).toEqual([
      { goals: [{ uniqueName: "new" }] },
    ]);
    await expect(replan()).rejects.toThrow("already");
    await expect(mutate(hub, "retryGoal", set.ids.build)).rejects.toThrow("planned again");
    expect(other.all("data")).toEqual([]);
  });
});

test.each([
  ["in order", [a, b]],
  ["when the older one comes late", [b, a]],
])("a newer commit cancels an older one's goals that allow it, %s", async (_name, order) => {
  const hub = await testHub();
  const machine = await wireMachine(hub);
  const sets = {};
  for (const commit of order) {
    await hub.push(commit === a ? { after: a } : { before: a, after: b });
    sets[commit] = await machine.plan(
      [{ uniqueName: "test", cancelWhenSuperseded: true }, { uniqueName: "deploy" }],
      { sha: commit },
    );
  }
  expect(await sets[a].states()).toEqual({ test: "canceled", deploy: "requested" });
  expect(await sets[b].states()).toEqual({ test: "requested", deploy: "requested" });
});

describe("a log", () => {
  test("keeps its bytes, takes each once, and is read in pages", async () => {
    const { hub, machine, set } = await planned(chain);
    const token = await machine.assigned("build");
    const bytes = Buffer.from([104, 105, 0, 255, 10, 49, 50, 51]);
    for (const [start, end] of [
      [0, 3],
      [0, 3],
      [2, 8],
    ])
      expect(await machine.log(token, start, bytes.subarray(start, end))).toBeUndefined();
    expect(await machine.log(token, 9, "x")).toContain("gap");
    const read = async (query) =>
      Buffer.from(await (await hub.get(`/goals/${set.ids.build}/log?${query}`)).arrayBuffer());
    expect([
      await read(""),
      await read("offset=1&limit=3"),
      await read("tail=2"),
      await read("offset=99"),
    ]).toEqual([bytes, bytes.subarray(1, 4), bytes.subarray(6), Buffer.alloc(0)]);
    for (const [path, status] of [
      ["none/log", 404],
      [`${set.ids.build}/log?attempt=2`, 404],
      [`${set.ids.build}/log?offset=x`, 400],
    ]) {
      expect((await hub.get(`/goals/${path}`)).status).toBe(status);
    }
  });

  test("can be followed from before its goal starts until its attempt ends", async () => {
    const { hub, machine, set } = await planned(chain);
    const following = hub.get(`/goals/${set.ids.deploy}/log?follow=true`);
    await machine.finish(await machine.assigned("build"));
    const token = await machine.assigned("deploy");
    await machine.log(token, 0, "one\n");
    const reader = (await following).body.pipeThrough(new TextDecoderStream()).getReader();
    expect((await reader.read()).value).toBe("one\n");
    await machine.log(token, 4, "two\n");
    await machine.finish(token);
    expect([(await reader.read()).value, (await reader.read()).done]).toEqual(["two\n", true]);
  });
});
