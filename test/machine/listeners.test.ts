import { expect, test } from "@jest/globals";
import { GoalApprovalRequestVote, ToDefaultBranch, goal } from "../../src/index.js";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, joinHub, startSdm } from "../helpers/sdm-process.js";
import { machineOf } from "./running-kit.js";

test("listeners hear of plans and goals, and one that throws harms nothing", async () => {
  const [sets, executions, completions]: string[][] = [[], [], []];
  const boom = () => Promise.reject(new Error("boom"));
  const steps = [
    goal({ uniqueName: "a" }, () => {}),
    goal({ uniqueName: "b" }, () => Promise.reject(new Error("no"))),
    goal({ uniqueName: "c" }),
  ];
  await using sdm = await machineOf((machine) => {
    machine
      .addGoalsSetListener(boom)
      .addGoalExecutionListener(boom)
      .addGoalCompletionListener(boom)
      .addGoalsSetListener(({ goalSet, goalSetName, push }) =>
        sets.push(`${push.branch} ${goalSetName} ${goalSet?.goals.length}`),
      )
      .addGoalExecutionListener(({ goal, goalEvent, error }) =>
        executions.push(`${goal.name} ${goalEvent.state} ${error?.message}`),
      )
      .addGoalCompletionListener(({ completedGoal, allGoals }) =>
        completions.push(`${completedGoal.name} ${completedGoal.state} ${allGoals.length}`),
      );
    return { all: { test: ToDefaultBranch, goals: steps } };
  });
  const run = await sdm.push();
  await sdm.push({}, { branch: "x" });

  expect(run.states).toEqual({ a: "success", b: "failure", c: "skipped" });
  expect(await run.logOf("a")).toContain("GoalExecution listener boom failed: boom");
  expect(sets).toEqual(["main all 3", "x No goals undefined"]);
  expect(executions).toEqual([
    "a in_process undefined",
    "a success undefined",
    "b in_process undefined",
    "b failure no",
  ]);
  expect(completions.sort()).toEqual(["a in_process 3", "a success 3", "b failure 3", "b in_process 3"]);
});

test("an approval counts only when every voter grants it", async () => {
  const { Granted, Denied, Abstain } = GoalApprovalRequestVote;
  const askedBy: unknown[] = [];
  let secondVoter;
  await using sdm = await machineOf((machine) => {
    machine.addGoalApprovalRequestVoter(
      ({ goal }) => (askedBy.push((goal.approval ?? goal.preApproval).userId), { vote: Granted }),
    );
    machine.addGoalApprovalRequestVoter(() => secondVoter());
    return { all: { goals: goal({ uniqueName: "deploy", preApproval: true, approval: true }, () => {}) } };
  });
  const run = await sdm.push();
  const approveWith = async (voter) => ((secondVoter = voter), (await run.approve("deploy")).goal("deploy"));

  const refusals = [
    [() => ({ vote: Denied, reason: "It is Friday" }), "It is Friday"],
    [() => ({ vote: Abstain }), "A voter abstained"],
    [() => Promise.reject(new Error("boom")), "A voter failed: boom"],
  ] as const;
  for (const [voter, reason] of refusals) {
    expect(await approveWith(voter)).toMatchObject({
      state: "waiting_for_pre_approval",
      attempts: 0,
      description: expect.stringContaining(reason),
    });
  }
  expect(await approveWith(() => ({ vote: Granted }))).toMatchObject({
    state: "waiting_for_approval",
    attempts: 1,
  });
  expect(await approveWith(() => ({ vote: Denied }))).toMatchObject({ state: "waiting_for_approval" });
  expect(await approveWith(() => ({ vote: Granted }))).toMatchObject({ state: "success", attempts: 1 });
  expect(askedBy).toEqual(Array(6).fill(expect.any(String)));
});

test("a version without voters answers an approval that an earlier one planned with them", async () => {
  const configOf = (version: string, voters: string) =>
    configFile(`import { PushImpact, configure } from "open-sdm";
      export default configure((sdm) => {
        ${voters}
        return { all: { goals: new PushImpact().withListener(() => "requireApproval") } };
      }, { name: "team", version: "${version}", policy: "durable" });`);
  const [hub, repo] = [await startSdm(["hub"]), gitRepo({ a: "1" })];
  const reaches = (state: string) =>
    eventually(async () => expect((await hub.graphql("{ SdmGoal { state } }")).SdmGoal).toEqual([{ state }]));
  const first = await joinHub(
    hub.url,
    configOf("1", 'sdm.addGoalApprovalRequestVoter(() => ({ vote: "denied" }));'),
  );
  await hub.graphql("mutation($url: String!) { watchRepo(url: $url) { id } }", { url: repo.dir });
  repo.commit({ a: "2" });
  await reaches("waiting_for_approval");
  await first.stop();

  await joinHub(hub.url, configOf("2", ""));
  await hub.cli("approve", "acme/shop", "push-impact");
  await reaches("success");
});
