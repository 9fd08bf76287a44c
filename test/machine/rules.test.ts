import { describe, expect, test } from "@jest/globals";
import {
  AnyPush,
  DoNotSetAnyGoals,
  DoNotSetAnyGoalsAndLock,
  Goals,
  ImmaterialGoals,
  InMemoryProject,
  NoGoals,
  PushFromAtomist,
  PushRules,
  PushToDefaultBranch,
  PushToPublicRepo,
  ToDefaultBranch,
  createSoftwareDeliveryMachine,
  given,
  goal,
  goalContributors,
  goals,
  hasFile,
  hasFileContaining,
  isMaterialChange,
  not,
  onAnyPush,
  pushTest,
  script,
  whenPushSatisfies,
  type PushMapping,
} from "../../src/index.js";
import { gitRepo } from "../helpers/git-repo.js";
import { graphOf, named, namesOf, planOf, triggerOf } from "./planning-kit.js";

const [a, b, c, d] = ["a", "b", "c", "d"].map(named);
const firstMatch = (...rules) => createSoftwareDeliveryMachine({ name: "test" }, ...rules);

describe("the examples of the SDM concepts", () => {
  const IsMaven = hasFile("pom.xml");
  const IsSpringBoot = hasFileContaining("pom.xml", /spring-boot/);
  const spring = gitRepo({ "pom.xml": "spring-boot", "k8s.json": "{}" });

  test("a machine's rules are a first-match list", async () => {
    const machine = firstMatch(
      whenPushSatisfies(
        PushToDefaultBranch,
        IsMaven,
        IsSpringBoot,
        hasFile("k8s.json"),
        PushToPublicRepo,
      ).setGoals(a),
      whenPushSatisfies(not(PushFromAtomist), IsMaven, IsSpringBoot).setGoals(b),
      whenPushSatisfies(IsMaven, isMaterialChange({ extensions: ["java", "xml"] })).setGoals(c),
    );
    const onBranch = { repo: spring, branch: "x" };
    expect(await namesOf(machine, { repo: spring })).toEqual(["a"]);
    expect(await namesOf(machine, onBranch)).toEqual(["b"]);
    expect(await namesOf(machine, { ...onBranch, message: "Tidy [atomist]" })).toEqual(["c"]);
    expect(await namesOf(machine, { repo: gitRepo({ "x.go": "" }) })).toEqual([]);
  });

  test.each([
    [24, "Not tired of deploying Spring apps yet"],
    [25, "No goals"],
  ])("a computed value is a term: %i deployments", async (deploymentsToday, name) => {
    const rule = whenPushSatisfies(IsMaven, IsSpringBoot, deploymentsToday < 25)
      .itMeans("Not tired of deploying Spring apps yet")
      .setGoals(a);
    expect((await planOf([rule], { repo: spring })).name).toBe(name);
  });

  test("a decision tree nests, and computes its state once, while it is built", async () => {
    let count = 5;
    const pm: PushMapping<Goals> = given<Goals>(IsMaven)
      .init(() => (count = 0))
      .itMeans("maven")
      .then(
        given<Goals>(IsSpringBoot)
          .itMeans("spring")
          .compute(() => count++)
          .then(
            whenPushSatisfies(count > 1)
              .itMeans("nope")
              .setGoals(NoGoals),
            whenPushSatisfies(count > 0, ToDefaultBranch)
              .itMeans("yes")
              .setGoals(a),
          ),
        onAnyPush().setGoals(b),
      );
    expect(await namesOf([pm], { repo: spring })).toEqual(["a"]);
    expect(await namesOf([pm], { repo: spring, branch: "x" })).toEqual(["b"]);
    expect(count).toBe(1);
  });

  test("a mapping is any object with valueForPush, or with mapping", async () => {
    const setter = {
      name: "own",
      valueForPush: async ({ push }) => (push.branch === "main" ? goals("x").plan(a) : undefined),
    };
    const ownTest = { name: "own test", mapping: async () => true };
    expect(await namesOf([setter, whenPushSatisfies(ownTest).setGoals(b)])).toEqual(["a", "b"]);
    expect(await namesOf([setter], { branch: "x" })).toEqual([]);
  });

  test("a mapping to any value can be asked without a machine", async () => {
    const tool = new PushRules<string>("tool", [
      whenPushSatisfies(IsMaven).set("mvn"),
      onAnyPush().set("make"),
    ]);
    const ask = (path) => ({ ...triggerOf(), project: InMemoryProject.of({ path, content: "" }) }) as never;
    expect(await tool.valueForPush(ask("pom.xml"))).toBe("mvn");
    expect(await tool.valueForPush(ask("Makefile"))).toBe("make");
  });
});

describe("the examples of goal sets as data", () => {
  const repo = gitRepo({ "package.json": "{}", Dockerfile: "" });

  test("a set without a test is for every push, and an underscore reads as a space", async () => {
    const plan = await planOf({ node_build: { goals: [script("node-test", "npm test")] } });
    expect(plan).toMatchObject({ name: "node build", goals: [{ uniqueName: "node-test", after: [] }] });
  });

  test("steps are serial, and an inner list is parallel", async () => {
    expect(await graphOf({ set: { goals: [a, [], [b, c], d] } })).toEqual({
      a: [],
      b: ["a"],
      c: ["a"],
      d: ["b", "c"],
    });
  });

  test("each set has its own test", async () => {
    const data = {
      node: {
        test: hasFile("package.json"),
        goals: [["8", "10"].map((v) => script(`node${v}`, "npm test"))],
      },
      jvm: { test: hasFile("pom.xml"), goals: [["8", "11"].map((v) => script(`mvn${v}`, "mvn test"))] },
    };
    expect(await graphOf(data, { repo })).toEqual({ node8: [], node10: [] });
  });

  test("dependsOn makes the first step wait for all goals of a set, or for one goal", async () => {
    const data = {
      node: { test: [hasFile("package.json"), ToDefaultBranch], goals: [a, b] },
      docker: { test: hasFile("Dockerfile"), dependsOn: ["node"], goals: [c] },
      other: { dependsOn: a, goals: d },
    };
    expect(await graphOf(data, { repo })).toEqual({ a: [], b: ["a"], c: ["a", "b"], d: ["a"] });
    expect(await graphOf(data, { repo, branch: "x" })).toEqual({ c: [], d: [] });
  });

  test.each([["scan"], [b]])(
    "a dependency that was not planned hands on its own waits",
    async (dependsOn) => {
      const data = (scans) => ({
        build: { goals: a },
        scan: { test: scans, dependsOn: "build", goals: b },
        deploy: { dependsOn, goals: c },
      });
      expect(await graphOf(data(false))).toEqual({ a: [], c: ["a"] });
      expect(await graphOf(data(true))).toEqual({ a: [], b: ["a"], c: ["b"] });
    },
  );

  test("requires waits too, and plans nothing unless the other set was planned", async () => {
    const data = { build: { test: ToDefaultBranch, goals: a }, deploy: { requires: "build", goals: b } };
    expect(await graphOf(data)).toEqual({ a: [], b: ["a"] });
    const { goals: planned, rules } = await planOf(data, { branch: "x" });
    expect(planned).toEqual([]);
    expect(rules[1]).toMatchObject({ result: "skipped", reason: "requires", goals: ["b"] });
  });

  test("a goal in two sets is planned once, with the waits of both", async () => {
    const data = {
      one: { goals: [a, c] },
      two: { goals: [b, c] },
      three: { dependsOn: "one", goals: [a, d] },
    };
    expect(await graphOf({ one: data.one, two: data.two })).toEqual({ a: [], b: [], c: ["a", "b"] });
    expect(await graphOf({ one: { goals: a }, three: data.three })).toEqual({ a: [], d: ["a"] });
  });

  test.each([
    [{ x: { dependsOn: "y", goals: a } }, /Goal set "x".*'y'.*no such set. There are: x/],
    [{ x: { requires: "y", goals: a }, y: { goals: b } }, /does not come before it/],
    [{ x: { goals: a, lock: true } }, /no setting "lock". Lock with/],
    [{ x: { tests: AnyPush, goals: a } }, /no setting "tests"/],
    [{ x: { test: undefined, goals: a } }, /Expected a push test.*undefined/],
    [{ x: { goals: ["npm test"] } }, /Expected a goal, but got 'npm test'/],
    [{ x: a }, /expected \{ test, dependsOn, goals \}/],
    [a, /must return goal sets/],
    [[whenPushSatisfies(true)], /sets no goals/],
    [[AnyPush], /Expected a rule/],
    [() => given(true), /must end with .then/],
  ])("a mistake is refused when the machine starts: %#", async (data, message) => {
    await expect(planOf(data as never)).rejects.toMatchObject({
      code: "config",
      message: expect.stringMatching(message),
    });
  });
});

describe("lists of rules", () => {
  const always = (value) => onAnyPush().setGoals(value);

  test("additive rules merge their goals and names", async () => {
    const plan = await planOf((sdm) => {
      sdm.withPushRules(always(goals("one").plan(a)), whenPushSatisfies(false).setGoals(d));
      sdm.addGoalContributions(goalContributors(always(goals("two").plan(a, b))));
    });
    expect([plan.name, ...plan.goals.map((it) => it.uniqueName)]).toEqual(["one, two", "a", "b"]);
  });

  test("DoNotSetAnyGoals ends its own first-match list only", async () => {
    const inner = new PushRules("inner", [always(DoNotSetAnyGoals), always(a)]);
    expect(await namesOf(firstMatch(inner, always(b)))).toEqual(["b"]);
    expect(await namesOf([always(DoNotSetAnyGoals), always(c)])).toEqual(["c"]);
  });

  test("an empty set wins a first match", async () => {
    expect(await namesOf(firstMatch(always(NoGoals), always(a)))).toEqual([]);
    expect(await namesOf([always(ImmaterialGoals), always(a)])).toEqual(["immaterial", "a"]);
  });

  test("a lock keeps earlier goals, and later rules are not evaluated", async () => {
    const explodes = whenPushSatisfies(() => Promise.reject(new Error("evaluated"))).setGoals(c);
    const plan = await planOf([always(a), always(goals("x").plan(b).andLock()), explodes]);
    expect(plan.goals.map((it) => it.uniqueName)).toEqual(["a", "b"]);
    expect(plan.rules.slice(1)).toMatchObject([
      { locks: true, goals: ["b"] },
      { reason: "locked", goals: ["c"] },
    ]);
    expect(await namesOf([always(DoNotSetAnyGoalsAndLock), explodes])).toEqual([]);
  });

  test("a tree's set honours its guard", async () => {
    const tree = (guard) => [given<Goals>(guard).itMeans("guarded").set(goals("x").plan(a))];
    expect(await namesOf(tree(false))).toEqual([]);
    expect(await namesOf(tree(true))).toEqual(["a"]);
  });

  test("setGoalsWhen computes goals for each push", async () => {
    const rule = onAnyPush().setGoalsWhen(async ({ push }) =>
      push.branch === "x" ? undefined : [named(push.branch), a],
    );
    expect(await namesOf([rule])).toEqual(["main", "a"]);
    expect(await namesOf([rule], { branch: "x" })).toEqual([]);
  });

  test("terms may be promises and functions, and a function may return a test", async () => {
    const rule = (term) => [
      whenPushSatisfies(Promise.resolve(true), async ({ id }) => id.repo === "shop", term).setGoals(a),
    ];
    expect(await namesOf(rule(() => true))).toEqual(["a"]);
    expect(await namesOf(rule(() => pushTest("no", () => false)))).toEqual([]);
  });
});

describe("goals", () => {
  test("after applies to the latest plan, adds up, and keeps order and lock", async () => {
    const ordered = goals("inner").plan(b).plan(c).after(b).andLock();
    const set = goals("outer").plan(a, d).plan(ordered).after(a).after(d);
    expect(await graphOf([onAnyPush().setGoals(set), onAnyPush().setGoals(named("late"))])).toEqual({
      a: [],
      d: [],
      b: ["a", "d"],
      c: ["b", "a", "d"],
    });
  });

  test("a wait for a goal that is not planned is dropped", async () => {
    expect(await graphOf({ x: { goals: goals("x").plan(a).after(b) } })).toEqual({ a: [] });
  });

  test("a name comes from the details, never from a line", () => {
    expect(goal({ displayName: "Deploy to_staging" })).toMatchObject({
      uniqueName: "Deploy-to-staging",
      name: "Deploy to_staging",
    });
    expect(script("test:unit", "true").uniqueName).toBe("test:unit");
  });

  test.each([
    [{}, /needs a displayName or a uniqueName/],
    [{ uniqueName: "a\nb" }, /uniqueName: must be one line/],
    [{ uniqueName: "x", preapproval: true }, /Goal "x".*"preapproval".*preApproval/],
    [{ uniqueName: "x", timeoutSeconds: 0 }, /timeoutSeconds/],
    [{ uniqueName: "x", timeoutSeconds: 1e9 }, /timeoutSeconds/],
  ])("wrong details are refused: %j", (details, message) => {
    expect(() => goal(details)).toThrow(message);
  });

  test("details become the hub's policy for the goal", async () => {
    const deploy = goal({
      displayName: "deploy",
      environment: "production",
      approval: true,
      preApproval: true,
      retry: false,
      retryCondition: { retries: 3, minTimeout: 10 },
      timeoutSeconds: 60,
      descriptions: { completed: "Live", inProcess: "Deploying" },
    });
    const configurer = (sdm) => {
      sdm.addGoalApprovalRequestVoter(() => ({ vote: "granted" }));
      return { all: { goals: [a, deploy] } };
    };
    const plan = await planOf(configurer, {}, { options: { cancelSuperseded: true } });
    expect(plan.goals).toMatchObject([
      {
        retryFeasible: true,
        retries: 0,
        safeToRepeat: false,
        cancelWhenSuperseded: true,
        timeoutMs: 3_600_000,
      },
      {
        approvalRequired: true,
        preApprovalRequired: true,
        votesRequired: true,
        retryFeasible: false,
        retries: 3,
        retryDelayMs: 10,
        cancelWhenSuperseded: false,
        timeoutMs: 60_000,
        descriptions: { success: "Live", in_process: "Deploying" },
      },
    ]);
  });
});

describe("spellings of other Atomist releases", () => {
  test("onAnyPush need not be called", async () => {
    const rules = [
      onAnyPush.setGoals(a),
      onAnyPush.itMeans("b").setGoals(b),
      onAnyPush.setGoalsWhen(() => c),
    ];
    expect(await namesOf(rules)).toEqual(["a", "b", "c"]);
  });

  test("a set whose goals are DoNotSetAnyGoals adds none, and stops nothing", async () => {
    expect(await namesOf({ none: { goals: DoNotSetAnyGoals }, some: { goals: a } })).toEqual(["a"]);
  });
});
