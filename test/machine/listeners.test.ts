import { expect, test } from "@jest/globals";
import {
  EventHandler,
  GoalApprovalRequestVote,
  OutsideBuild,
  ToDefaultBranch,
  createSoftwareDeliveryMachine,
  goal,
  isPullRequest,
} from "../../src/index.js";
import { userJoinedChannel } from "../../src/hub/chat/channels.js";
import { assembleMachine } from "../../src/machine/assemble.js";
import { startThrowaway } from "../../src/testing/throwaway.js";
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
  expect(new Set((await sdm.listenerFailures()).map(({ kind }) => kind))).toEqual(
    new Set(["GoalsSet", "GoalExecution", "GoalCompletion"]),
  );
});

test("listeners hear of a repository's life, each once, though one of them throws", async () => {
  const heard: string[] = [];
  let ticks = 0;
  const builds: unknown[] = [];
  class SetStatusOnBuildComplete {
    handle(event, _context, params) {
      builds.push(event.data, params === this);
    }
  }
  const subscription =
    "subscription OnBuildComplete { Build { status commit { repo { channels { name } } statuses { state } } } }";
  EventHandler("Set status on build complete", subscription)(SetStatusOnBuildComplete);
  await using sdm = await machineOf((machine) => {
    machine
      .addStartupListener(({ sdm }) => heard.push(`started ${sdm === machine}`))
      .addTriggeredListener({
        trigger: { cron: "* * * * * *", timeZone: "Asia/Tokyo" },
        listener: () => ticks++,
      })
      .addRepoOnboardingListener(({ id }) => heard.push(`onboarded ${id.repo}`))
      .addNewRepoWithCodeActions(async ({ project, push }) =>
        heard.push(`first ${push.branch} ${await project.hasFile("pom.xml")}`),
      )
      .addNewIssueListeners(
        () => Promise.reject(new Error("boom")),
        ({ issue }) => heard.push(`new ${issue.number} ${issue.openedBy.login}`),
      )
      .addUpdatedIssueListener(({ issue }) => heard.push(`${issue.action} ${issue.body}`))
      .addClosedIssueListener(({ issue }) => heard.push(`${issue.state} ${issue.number}`))
      .addPullRequestListener(async ({ pullRequest, project }) =>
        heard.push(`pull ${pullRequest.action} ${pullRequest.merged} ${await project.hasFile("new")}`),
      )
      .addTagListener(({ tag }) => heard.push(`tag ${tag.name}`))
      .addEvent(SetStatusOnBuildComplete)
      .addBuildListener(({ build, id }) => heard.push(`build ${build.status} ${id.branch}`));
    return { review: { test: isPullRequest(), goals: goal({ uniqueName: "review" }, () => {}) } };
  });
  await sdm.push({ "pom.xml": "" });
  await sdm.push({ new: "" }, { branch: "topic" });
  await sdm.push({ other: "" });
  await sdm.issue({ author: "ada" });
  await sdm.issue({ number: 1, action: "edited", body: "More" });
  await sdm.issue({ number: 1, action: "closed" });
  expect((await sdm.pullRequest({ branch: "topic" })).states).toEqual({ review: "success" });
  await sdm.pullRequest({ branch: "topic", number: 2, action: "closed", merged: true });
  await sdm.tag("v1");
  await sdm.build({ name: "unit", status: "failed" });

  expect(heard).toEqual([
    "started true",
    "onboarded repo",
    "first main true",
    "new 1 ada",
    "edited More",
    "closed 1",
    "pull opened false true",
    "pull closed true true",
    "tag v1",
    "build failed main",
  ]);
  expect(builds).toMatchObject([{ Build: [{ status: "failed", commit: { repo: { channels: [] } } }] }, true]);
  expect(await sdm.listenerFailures()).toEqual([{ kind: "NewIssue", listener: "#1", message: "boom" }]);
  await eventually(() => expect(ticks).toBeGreaterThan(0));
});

test("someone who joins a channel can be greeted there", async () => {
  const greeter = createSoftwareDeliveryMachine({ name: "sdm" }).addUserJoiningChannelListener(
    ({ joinEvent, addressChannels }) => addressChannels(`Welcome, ${joinEvent.user.screenName}`),
  );
  await using sdm = await startThrowaway(await assembleMachine({ machine: greeter }), {
    slots: 0,
    local: { canPush: false },
  });
  const kim = {
    id: "kim",
    screenName: "kim",
    userId: null,
    login: null,
    email: null,
    role: "anyone",
  } as const;
  await sdm.hub.store.write((tx) => userJoinedChannel(tx, kim, "#dev"));
  await sdm.follow("", ({ atRest }) => atRest);
  expect(await sdm.graph.query({ query: "{ ChatMessage { place text } }" })).toEqual({
    ChatMessage: [{ place: "#dev", text: "Welcome, kim" }],
  });
});

test.each([
  [{ cron: "every day" }, "not a cron pattern"],
  [{ cron: "0 0 30 2 *" }, "no time to come"],
  [{ cron: "@daily", timezone: "UTC" }, "timezone"],
  [{ interval: 60 }, "milliseconds"],
  [{}, "needs a cron or an interval"],
])("the trigger %j is refused when the config loads", (trigger, words) => {
  const machine = createSoftwareDeliveryMachine({ name: "sdm" });
  expect(() => machine.addTriggeredListener({ trigger, listener: () => {} })).toThrow(words);
});

test("a goal waits for an outside build without a slot, and takes the result of its latest run", async () => {
  const [unit, slow] = [
    new OutsideBuild({ build: "unit" }),
    new OutsideBuild({ build: "slow", timeoutSeconds: 0.5 }),
  ];
  const links: unknown[] = [];
  await using sdm = await machineOf(
    (machine) => {
      machine.addGoalCompletionListener(({ completedGoal }) => links.push(...completedGoal.externalUrls));
      return {
        all: { goals: [unit, goal({ uniqueName: "deploy" }, () => {})] },
        beside: { goals: [slow] },
        lint: { goals: goal({ uniqueName: "lint" }, () => {}) },
      };
    },
    { slots: 1 },
  );
  const run = await sdm.push();
  expect(run.states).toMatchObject({ unit: "in_process", deploy: "planned", lint: "success" });

  await sdm.build({ name: "unit", status: "started", number: 2 });
  await sdm.build({ name: "unit", status: "passed", number: 1 });
  expect((await run.settled()).stateOf("unit")).toBe("in_process");
  await sdm.build({ name: "unit", status: "failed", number: 2, url: "https://ci.example.com/2" });
  expect((await run.settled()).goal("unit")).toMatchObject({
    state: "failure",
    description: "unit #2: failed",
  });
  expect(links).toEqual([{ label: "unit #2", url: "https://ci.example.com/2" }]);

  await sdm.build({ name: "unit", status: "passed", number: 3 });
  expect((await run.retry("unit")).states).toMatchObject({ unit: "success", deploy: "success" });
  await eventually(async () => expect((await run.settled()).goal("slow").description).toContain("Timed out"));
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
