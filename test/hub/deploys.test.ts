import { describe, expect, test } from "@jest/globals";
import { eventually } from "../helpers/eventually.js";
import { sha, testHub } from "../helpers/test-hub.js";
import { wireMachine } from "../helpers/wire-machine.js";

const blog = { id: 2, owner: "acme", name: "blog" };
const mutate = (hub, field, key) => hub.graphql(`mutation { ${field} }`, {}, key);
const describes = (set, goal, words) =>
  eventually(async () => expect((await set.descriptions())[goal]).toContain(words));

/** Two repositories, whose goals `first` and `second` share a lock. */
async function contenders(first = {}) {
  const hub = await testHub();
  const machine = await wireMachine(hub, { slots: 4 });
  const other = await wireMachine(hub, { name: "other", slots: 4 });
  await hub.push({ after: sha("a") });
  await hub.push({ repo: blog, after: sha("b") });
  const holder = await machine.plan([{ uniqueName: "first", lock: "production", ...first }]);
  const token = await machine.assigned("first");
  const waiter = await other.plan([{ uniqueName: "second", lock: "production" }], { sha: sha("b") });
  return { hub, machine, other, holder, waiter, token };
}

describe("a lock", () => {
  test("has one holder across repositories and machines, in the order of asking, and holds up nothing else", async () => {
    const { hub, machine, other, waiter, token } = await contenders();
    await hub.push({ before: sha("a"), after: sha("c") });
    const last = await machine.plan([{ uniqueName: "third", lock: "production" }, { uniqueName: "free" }], {
      sha: sha("c"),
    });
    await machine.assigned("free");
    await describes(waiter, "second", "Waiting for the lock production");
    await machine.finish(token);
    const second = await other.assigned("second");
    expect((await last.states()).third).toBe("requested");
    await other.finish(second, "failure");
    await machine.assigned("third");
  });

  test("stays with a canceled goal until its work has stopped", async () => {
    const { hub, machine, other, holder, waiter, token } = await contenders();
    await mutate(hub, `cancelGoal(id: "${holder.ids.first}") { id }`);
    await describes(waiter, "second", "Waiting for the lock");
    await expect(mutate(hub, 'releaseLock(name: "production")')).rejects.toThrow("No lost goal");
    await machine.finish(token, "canceled");
    await other.assigned("second");
  });

  test("stays with a goal that is left in process until that ends", async () => {
    const { hub, machine, other, holder, waiter, token } = await contenders();
    await machine.finish(token, "in_process");
    await describes(waiter, "second", "Waiting for the lock");
    await mutate(hub, `finishGoal(id: "${holder.ids.first}", state: success) { id }`);
    await other.assigned("second");
  });

  test.each(["its machine", "an operator"])(
    "stays with a lost goal, even one that is retried, until %s confirms the end",
    async (who) => {
      const { hub, machine, other, holder, waiter, token } = await contenders();
      await hub.expireLeases();
      await describes(waiter, "second", "whose holder was lost");
      await mutate(hub, `retryGoal(id: "${holder.ids.first}") { id }`);
      await describes(holder, "first", "whose holder was lost");
      if (who === "its machine") await machine.finish(token);
      else await mutate(hub, 'releaseLock(name: "production")');
      await other.finish(await other.assigned("second"));
      await machine.assigned("first", 2);
    },
  );

  test("passes from a lost attempt to the next of a goal that is safe to repeat", async () => {
    const { hub, machine, waiter, token } = await contenders({ safeToRepeat: true });
    await hub.expireLeases();
    await machine.assigned("first", 2);
    await machine.finish(token);
    await describes(waiter, "second", "Waiting for the lock production");
    expect((await hub.graphql("{ Lock { lost goal { uniqueName } } }")).Lock).toEqual([
      { lost: false, goal: { uniqueName: "first" } },
    ]);
  });
});

test("a goal goes only to a machine with its labels, says so while none has them, and blocks no other", async () => {
  const hub = await testHub();
  const plain = await wireMachine(hub, { slots: 1, extra: { labels: ["linux"] } });
  await hub.push({ after: sha("a") });
  const set = await plain.plan([{ uniqueName: "train", labels: ["linux", "gpu"] }, { uniqueName: "lint" }]);
  await plain.finish(await plain.assigned("lint"));
  await describes(set, "train", "No connected machine has the labels gpu, linux");
  await (
    await wireMachine(hub, { slots: 1, extra: { labels: ["gpu", "linux", "large"] } })
  ).assigned("train");
  expect(plain.all("assign")).toHaveLength(1);

  const needs = { a: ["arm"], b: [], c: ["arm", "mac"], d: ["arm"] };
  const mixed = await wireMachine(hub, { name: "mixed", slots: 1, extra: { labels: ["arm", "mac"] } });
  const far = Array.from({ length: 52 }, (_, at) => ({ uniqueName: `far${at}`, labels: ["far"] }));
  const near = Object.entries(needs).map(([uniqueName, labels]) => ({ uniqueName, labels }));
  const crowd = await mixed.plan([...far, ...near]);
  for (const { uniqueName } of near) await mixed.finish(await mixed.assigned(uniqueName));
  await describes(crowd, "far51", "No connected machine has the labels far");
});

test("a change of what is live is an event, and a failed or repeated deploy is none", async () => {
  const hub = await testHub();
  const subscriptions = ["subscription Live { Deployment { environment sha previousSha } }"];
  const machine = await wireMachine(hub, { slots: 1, subscriptions });
  const deploy = async (word, state, branch = "main") => {
    await hub.push({ ref: `refs/heads/${branch}`, after: sha(word) });
    const uniqueName = `deploy ${word} ${branch}`;
    await machine.plan([{ uniqueName, environment: "staging", deploys: true }], { sha: sha(word) });
    await machine.finish(await machine.assigned(uniqueName), state);
  };
  await deploy("a", "success");
  await deploy("a", "success", "copy");
  await deploy("b", "failure");
  await deploy("c", "waiting_for_approval");
  const live = async () => (await hub.graphql("{ Deployment(live: true) { sha } }")).Deployment;
  expect(await live()).toEqual([{ sha: sha("c") }]);

  const undeploy = (key) =>
    mutate(hub, 'recordUndeployment(repoId: "github-1", environment: "staging")', key);
  await expect(undeploy(await hub.createKey("stranger", "machine", ["other"]))).rejects.toThrow(
    "cannot act as",
  );
  await undeploy();
  expect(await live()).toEqual([]);
  expect(
    (await machine.events(3)).map(({ data }) => [data.Deployment[0].previousSha, data.Deployment[0].sha]),
  ).toEqual([
    [null, sha("a")],
    [sha("a"), sha("c")],
    [sha("c"), null],
  ]);
});

test("a goal can forbid approval by its commit's author, and the audit log has who did what", async () => {
  const hub = await testHub();
  const machine = await wireMachine(hub);
  await hub.push({ after: sha("a") });
  const set = await machine.plan([
    { uniqueName: "deploy", preApprovalRequired: true, approvalByAuthor: false },
  ]);
  const approve = async (name) =>
    mutate(hub, `approveGoal(id: "${set.ids.deploy}") { id }`, await hub.createKey(name, "operator"));
  for (const name of ["Author", "author@example.com"])
    await expect(approve(name)).rejects.toThrow("someone other than");
  await approve("reviewer");
  await mutate(hub, 'revokeApiKey(name: "reviewer") { id }');
  expect((await hub.graphql("{ AuditEntry(first: 3) { actor action subject } }")).AuditEntry).toEqual([
    { actor: "admin", action: "key.revoke", subject: "reviewer" },
    { actor: "reviewer", action: "goal.pre-approve", subject: `deploy of acme/shop@${sha("a")}` },
    { actor: "admin", action: "key.create", subject: "reviewer (operator)" },
  ]);
});

test("a goal that no machine can take holds no place in line for its lock", async () => {
  const hub = await testHub();
  const machine = await wireMachine(hub, { slots: 1 });
  await hub.push({ after: sha("a") });
  await machine.plan([
    { uniqueName: "train", lock: "shared", labels: ["gpu"] },
    { uniqueName: "plain", lock: "shared" },
  ]);
  expect(await machine.assigned("plain")).toEqual(expect.any(String));
});

test("a deploy that ends after its branch was deleted, and after a cancel, is live, and the deletion is told again", async () => {
  const hub = await testHub();
  const subscriptions = [
    "subscription Gone { DeletedBranch { repo { deployments(live: true) { environment } } } }",
  ];
  const machine = await wireMachine(hub, { slots: 1, subscriptions });
  await hub.push({ ref: "refs/heads/topic", after: sha("a") });
  const set = await machine.plan([{ uniqueName: "deploy", environment: "preview", deploys: true }]);
  const token = await machine.assigned("deploy");
  await hub.push({ ref: "refs/heads/topic", before: sha("a"), after: null });
  await machine.events(1);
  await mutate(hub, `cancelGoal(id: "${set.ids.deploy}") { id }`);
  await machine.finish(token);
  expect((await machine.events(2)).map(({ data }) => data.DeletedBranch[0].repo.deployments)).toEqual([
    [],
    [{ environment: "preview" }],
  ]);
});
