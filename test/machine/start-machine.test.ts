import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, jest, test } from "@jest/globals";
import { readGoalLog } from "../../src/client/goal-log.js";
import { openMirrors } from "../../src/git/mirrors.js";
import { Autofix, configure, goal, isTag, onAnyPush } from "../../src/index.js";
import { assembleMachine } from "../../src/machine/assemble.js";
import { startMachine } from "../../src/machine/start-machine.js";
import { silentLogger } from "../../src/support/logger.js";
import { startThrowaway } from "../../src/testing/throwaway.js";
import { scriptedHub } from "../client/scripted-hub.js";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { tempDir } from "../helpers/temp-dir.js";
import { heldGoal } from "./running-kit.js";

const assemble = (data, version = "1") => assembleMachine(configure(() => data, { name: "team", version }));

async function start(machine, address, options = {}) {
  const mirrors = openMirrors(tempDir());
  const defaults = { policy: "durable", slots: 2, dataDir: tempDir(), logger: silentLogger };
  const running = await startMachine({ ...defaults, ...address, machine, mirrors, ...options });
  return {
    ...running,
    async [Symbol.asyncDispose]() {
      await running.stop({ graceMs: 0 });
      await mirrors[Symbol.asyncDispose]();
    },
  };
}

/** Has the hub watch a new repository, commits to it, and returns a way to look at the latest goals. */
async function pushTo({ graph }) {
  const repo = gitRepo({ "a.txt": "old\n" });
  await graph.mutate({
    mutation: "mutation ($url: String!) { watchRepo(url: $url) { id } }",
    variables: { url: repo.dir },
  });
  repo.commit();
  const query =
    "{ SdmGoalSet(_first: 1) { id goals { id uniqueName state description attempts { number } } } }";
  const goalsAre = (expected) =>
    eventually(async () => {
      const [set] = (await graph.query({ query })).SdmGoalSet;
      expect(set.goals).toMatchObject(expected);
      return set;
    });
  return { repo, goalsAre };
}

test("a goal that the running config no longer has fails with that reason, and can be replanned", async () => {
  const of = (uniqueName) => goal({ uniqueName, retryCondition: { retries: 3 } }, () => {});
  const computed = onAnyPush().setGoalsWhen(() => of("computed"));
  await using sdm = await startThrowaway(await assemble([onAnyPush().setGoals(of("old")), computed]), {
    slots: 0,
    local: { canPush: true },
  });
  const { goalsAre } = await pushTo(sdm);
  await goalsAre([{ state: "requested" }, { state: "requested" }]);

  // The same version, so that this replica gets the goals that the other planned.
  await using _replica = await start(
    await assemble([onAnyPush().setGoals(of("new")), computed]),
    sdm.address,
  );
  const failure = {
    state: "failure",
    attempts: [{}],
    description: expect.stringMatching(/no longer has goal "old".*sdm replan/),
  };
  const { id } = await goalsAre([failure, { state: "success" }]);

  await using _next = await start(await assemble({ all: { goals: of("new") } }, "2"), sdm.address);
  await sdm.graph.mutate({
    mutation: "mutation ($id: ID!) { replan(goalSetId: $id) { id } }",
    variables: { id },
  });
  await goalsAre([{ uniqueName: "new", state: "success" }]);
});

test("a shutdown fails a running goal with the reason, unless it is safe to repeat", async () => {
  const [once, again] = [
    heldGoal({ uniqueName: "once" }),
    heldGoal({ uniqueName: "again", safeToRepeat: true }),
  ];
  const machine = await assemble({ all: { goals: [[once.held, again.held]] } });
  await using sdm = await startThrowaway(machine, { slots: 0, local: { canPush: true } });
  await using worker = await start(machine, sdm.address);
  const { goalsAre } = await pushTo(sdm);
  await eventually(() => expect([once.releases.size, again.releases.size]).toEqual([1, 1]));
  await worker.stop({ graceMs: 0 });
  await goalsAre([{ state: "failure", description: "Its machine was shut down." }, { state: "requested" }]);
});

test("a local run can shape its plan, and its Autofix only shows the diff", async () => {
  const autofix = new Autofix().with({
    name: "renew",
    transform: (project) => project.addFile("a.txt", "new\n"),
  });
  const shapePlan = (plan) => ({ ...plan, goals: plan.goals.slice(0, 1) });
  const machine = await assemble({ all: { goals: [autofix, goal({ uniqueName: "left-out" })] } });
  await using sdm = await startThrowaway(machine, { slots: 1, local: { canPush: false, shapePlan } });
  const { repo, goalsAre } = await pushTo(sdm);
  const head = repo.head();
  const { goals } = await goalsAre([
    { state: "stopped", description: "Found fixes, which this run may not push: renew" },
  ]);
  expect(await text(readGoalLog(sdm.address, goals[0].id))).toContain("-old\n+new\n");
  expect(repo.head()).toBe(head);
});

test("a machine subscribes only to what it uses, clears its leftovers, and logs a stray rejection", async () => {
  await using hub = await scriptedHub();
  const dataDir = tempDir();
  mkdirSync(join(dataDir, "spool"));
  writeFileSync(join(dataDir, "spool/old.log"), "");
  const logger = { ...silentLogger, error: jest.fn() };
  const machine = await assemble({ release: { test: isTag(), goals: goal({ uniqueName: "release" }) } });
  const listeners = process.listeners("unhandledRejection");
  await using running = await start(
    machine,
    { hubUrl: hub.url, apiKey: "key", workspace: "W" },
    { dataDir, logger },
  );

  expect(hub.registrations[0].events).toEqual([
    { plans: true, subscription: expect.stringMatching(/^subscription PlanPush /) },
    { plans: true, subscription: expect.stringMatching(/^subscription PlanTag /) },
    { subscription: expect.stringMatching(/^subscription OnGoalApproved /) },
  ]);
  expect(existsSync(join(dataDir, "spool/old.log"))).toBe(false);
  process.listeners("unhandledRejection").at(-1)!(new Error("forgotten"), Promise.resolve());
  expect(logger.error).toHaveBeenCalledWith(expect.stringContaining("forgotten"), expect.anything());
  await running.stop();
  expect(process.listeners("unhandledRejection")).toEqual(listeners);
});

test("a plan that the hub refuses is stored as a failure", async () => {
  const shapePlan = (plan) => ({ ...plan, goals: [{ ...plan.goals[0], after: ["absent"] }] });
  const machine = await assemble({ all: { goals: goal({ uniqueName: "a" }) } });
  await using sdm = await startThrowaway(machine, { slots: 1, local: { canPush: false, shapePlan } });
  const { goalsAre } = await pushTo(sdm);
  await goalsAre([
    { uniqueName: "planning", state: "failure", description: expect.stringContaining("absent") },
  ]);
});
