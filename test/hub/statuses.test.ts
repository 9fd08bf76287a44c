import { expect, test } from "@jest/globals";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { sha, testHub } from "../helpers/test-hub.js";
import { pullRequestBody } from "../helpers/webhooks.js";
import { ON_PUSH, wireMachine } from "../helpers/wire-machine.js";

async function onGitHub(options = {}) {
  const github = await fakeGitHub();
  const hub = await testHub({ env: github.env });
  const machine = await wireMachine(hub, { slots: 1, ...options });
  await hub.push({ after: sha("a") });
  const shows = (expected) =>
    eventually(() =>
      expect(Object.fromEntries(github.statuses.map(({ context, state }) => [context, state]))).toEqual(
        expected,
      ),
    );
  return { github, hub, machine, shows };
}

test("each goal has a status, which settles even if the goal never ran", async () => {
  const { github, hub, machine, shows } = await onGitHub();
  await machine.plan([
    { uniqueName: "lint" },
    { uniqueName: "build" },
    { uniqueName: "deploy", after: ["build"] },
  ]);
  await shows({ sdm: "pending", "sdm/lint": "pending", "sdm/build": "pending", "sdm/deploy": "pending" });
  await machine.finish(await machine.assigned("lint"), "success");
  await machine.finish(await machine.assigned("build"), "failure", {
    description: `🚀 ${"long ".repeat(100)}`,
  });
  await shows({ sdm: "failure", "sdm/lint": "success", "sdm/build": "failure", "sdm/deploy": "error" });
  const [lint] = (await hub.graphql('{ SdmGoal(uniqueName: ["lint"]) { id push { id } } }')).SdmGoal;
  expect(github.statuses.find(({ state }) => state === "success")).toMatchObject({
    sha: sha("a"),
    target_url: `${hub.url}/pushes/${lint.push.id}?goal=${lint.id}`,
  });
});

test("a forge that is down holds up no goal, and later gets just the last state, also after a restart", async () => {
  const { github, hub, machine, shows } = await onGitHub();
  github.failNext({ status: 500 }, 1000);
  const set = await machine.plan([{ uniqueName: "build" }]);
  await machine.finish(await machine.assigned("build"));
  expect(await set.states()).toEqual({ build: "success" });
  await eventually(() => expect(github.requests).not.toEqual([]));
  await hub.stop();
  github.recover();
  await hub.restart();
  await shows({ sdm: "success", "sdm/build": "success" });
  expect(github.statuses).toHaveLength(2);
  expect(hub.logged.join()).not.toContain(github.token);
});

test("a rate limit pauses every status for that forge", async () => {
  const { github, hub, machine, shows } = await onGitHub();
  github.failNext({ status: 403, headers: { "retry-after": "600" }, message: "secondary rate limit" }, 1000);
  await machine.plan([{ uniqueName: "build" }]);
  const pause = hub.store.db.selectFrom("timer").select("at").where("name", "=", "outbox-pause:github");
  expect((await eventually(() => pause.executeTakeFirstOrThrow())).at - Date.now()).toBeGreaterThan(500_000);
  const inFlight = hub.store.db.selectFrom("outbox").select("id").where("claimedBy", "is not", null);
  await eventually(async () => expect(await inFlight.execute()).toEqual([]));
  const asked = github.requests.length;
  await machine.finish(await machine.assigned("build"));
  await hub.push({ before: sha("a"), after: sha("b") });
  expect(github.requests).toHaveLength(asked);
  github.recover();
  await hub.store.write((tx) => tx.db.deleteFrom("timer").execute());
  await shows({ sdm: "success", "sdm/build": "success" });
});

test("a failed plan is a failed status, which a replan mends", async () => {
  const { machine, shows } = await onGitHub();
  await machine.plan([], { error: "The rule threw" });
  await shows({ sdm: "failure", "sdm/planning": "failure" });
  await machine.plan([], { replan: 1 });
  await shows({ sdm: "success", "sdm/planning": "success" });
});

test("a branch on which a goal passes does not hide that it failed on another", async () => {
  const { hub, machine, shows } = await onGitHub();
  await machine.plan([{ uniqueName: "test" }]);
  await machine.finish(await machine.assigned("test"), "failure");
  await hub.push({ ref: "refs/heads/other", after: sha("a") });
  await machine.plan([{ uniqueName: "test" }, { uniqueName: "then", after: ["test"] }]);
  await eventually(() => expect(machine.all("assign")).toHaveLength(2));
  await machine.finish(await machine.assigned("test"));
  await machine.finish(await machine.assigned("then"));
  await shows({ sdm: "failure", "sdm/test": "failure", "sdm/then": "success" });
});

test("the summary is green with no goals, but not while anything is unplanned, unfinished or canceled", async () => {
  const { github, hub, machine } = await onGitHub();
  const summary = (state: string, description: string, commit = sha("a")) =>
    eventually(() =>
      expect(github.statuses.findLast((one) => one.context === "sdm" && one.sha === commit)).toMatchObject({
        state,
        description,
      }),
    );
  const { id } = await machine.plan([]);
  await summary("success", "Goals");
  await hub.graphql("mutation ($id: ID!) { replan(goalSetId: $id) { id } }", { id });
  await summary("pending", "Waiting to be planned");
  const set = await machine.plan([{ uniqueName: "a" }, { uniqueName: "b", after: ["a"] }], { replan: 1 });
  await machine.finish(await machine.assigned("a"));
  await summary("pending", "1 of 2 goals have succeeded");
  await hub.graphql("mutation ($id: ID!) { cancelGoal(id: $id) { id } }", { id: set.ids.b });
  await summary("error", "Did not finish: b");

  await hub.send("pull_request", pullRequestBody({ head: { branch: "early", sha: sha("b") } }));
  await summary("pending", "Waiting to be planned", sha("b"));
  await hub.send(
    "pull_request",
    pullRequestBody({ number: 9, head: { branch: "x", sha: sha("c") }, headRepo: null }),
  );
  await summary("error", "From a fork, and sdm has no rules for pull requests", sha("c"));
});

test("a push's goals do not vouch for a fork's pull request, and a merge queue's commit gets a summary", async () => {
  const events = [ON_PUSH, "subscription Plan { PullRequest { id } }"].map((subscription) => ({
    subscription,
    plans: true,
  }));
  const { github, hub, machine, shows } = await onGitHub({ extra: { events } });
  await machine.plan([]);
  await shows({ sdm: "success" });
  const fromFork = { head: { branch: "x", sha: sha("a") }, headRepo: { id: 2, owner: "ada", name: "shop" } };
  await hub.send("pull_request", pullRequestBody(fromFork));
  await shows({ sdm: "pending" });
  const closed = pullRequestBody({ ...fromFork, action: "closed" });
  Object.assign(closed.pull_request, { state: "closed" });
  await hub.send("pull_request", closed);
  await shows({ sdm: "success" });

  await hub.push({ ref: `refs/heads/gh-readonly-queue/main/pr-2-${sha("a")}`, after: sha("merged") });
  await machine.plan([{ uniqueName: "test" }], { sha: sha("merged") });
  await machine.finish(await machine.assigned("test"), "failure");
  await shows({ sdm: "failure", "sdm/test": "failure" });
  expect(github.statuses.at(-1).sha).toBe(sha("merged"));
});
