import { rmSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { graphClientOf } from "../../src/client/graph-client.js";
import {
  ToDefaultBranch,
  given,
  goal,
  goals,
  hasFile,
  isBranch,
  isTag,
  not,
  onAnyPush,
  pushTest,
  whenPushSatisfies,
} from "../../src/index.js";
import { gitRepo } from "../helpers/git-repo.js";
import { named, namesOf, planOf } from "./planning-kit.js";

const [a, b, c] = ["a", "b", "c"].map(named);
const here = expect.stringMatching(/^test\/machine\/planning\.test\.ts:\d+$/);

describe("a plan explains itself", () => {
  test("with each rule's and test's result, and the goals that a rule would have set", async () => {
    const tree = given(isBranch("*"))
      .itMeans("any branch")
      .then(
        whenPushSatisfies(ToDefaultBranch, hasFile("x")).setGoals(a),
        whenPushSatisfies(not(ToDefaultBranch)).itMeans("review").setGoals(b),
        onAnyPush().setGoals(c),
      );
    expect((await planOf([tree], { branch: "x" })).rules).toMatchObject([
      {
        kind: "group",
        name: "any branch",
        source: here,
        result: "matched",
        goals: ["b"],
        tests: [{ kind: "test", name: 'isBranch("*")', source: here, result: "matched" }],
        rules: [
          {
            kind: "rule",
            name: 'ToDefaultBranch and hasFile("x")',
            result: "unmatched",
            goals: ["a"],
            tests: [
              { result: "unmatched", detail: "This is branch x. The default branch is main." },
              { result: "skipped", reason: "earlier-test" },
            ],
          },
          {
            name: "review",
            result: "matched",
            tests: [{ result: "matched", tests: [{ result: "unmatched" }] }],
          },
          { result: "skipped", reason: "earlier-match", detail: '"review" matched first.', goals: ["c"] },
        ],
      },
    ]);
  });

  test("also through a user's test that asks another", async () => {
    const own = pushTest("own", async (push) => !(await ToDefaultBranch.valueForPush(push)));
    const { rules } = await planOf({ x: { test: own, goals: a } });
    expect(rules[0].tests).toMatchObject([
      { name: "own", tests: [{ name: "ToDefaultBranch", result: "matched" }] },
    ]);
  });

  test.each(["Tidy [skip ci]", "Tidy\n\n[CI SKIP]"])("when the message is %j", async (message) => {
    const plan = await planOf({ x: { goals: a } }, { message });
    expect(plan).toMatchObject({
      goals: [],
      rules: [{ result: "skipped", reason: "skip-ci", goals: ["a"] }],
    });
  });

  test("[skip ci] is read from git when the hub lacks the message, and does not hold back a tag", async () => {
    const repo = gitRepo();
    repo.commit({}, "Release [skip ci]");
    expect(await namesOf({ x: { goals: a } }, { repo, message: "" })).toEqual([]);
    expect(await namesOf({ x: { test: isTag(), goals: a } }, { tag: "v1", message: "[skip ci]" })).toEqual([
      "a",
    ]);
  });
});

describe("a plan has an error, and no goals, for", () => {
  test("a test that throws", async () => {
    const broken = pushTest("broken", () => JSON.parse("{"));
    const plan = await planOf({
      first: { goals: a },
      second: { test: not(broken), goals: b },
      third: { goals: c },
    });
    expect(plan.error).toMatch(/^Test "broken" \(test\/.*:\d+\) of rule "second" \(.*\) failed: .*JSON/);
    expect(plan).toMatchObject({
      errorKind: "rule",
      goals: [],
      rules: [{ result: "matched" }, { result: "error" }, { result: "skipped", reason: "error" }],
    });
  });

  test("a rule that hangs", async () => {
    const rule = onAnyPush()
      .itMeans("stuck")
      .setGoalsWhen(() => new Promise(() => {}));
    const plan = await planOf([rule], {}, { timeoutMs: 20 });
    expect(plan.error).toMatch(/^Rule "stuck" \(.*\) did not finish in 0.02 s/);
  });

  test("a rule that gives something other than goals", async () => {
    const plan = await planOf([{ name: "own", valueForPush: async () => "build" } as never]);
    expect(plan.error).toMatch(/^Rule "own".* failed: Expected a goal, but got 'build'/);
  });

  test("a cycle", async () => {
    const plan = await planOf({ x: { goals: [a, b] }, y: { goals: goals("y").plan(a).after(b) } });
    expect(plan).toMatchObject({
      errorKind: "graph",
      goals: [],
      error: expect.stringContaining("a -> b -> a"),
    });
  });

  test("two goals of one name", async () => {
    const plan = await planOf({
      x: { goals: goal({ uniqueName: "x" }) },
      y: { goals: goal({ displayName: "X" }) },
    });
    expect(plan.error).toMatch(/Two goals are named "X".* See test\/.*:\d+ and test\/.*:\d+/);
  });

  test("two implementations that fit", async () => {
    const build = goal({ uniqueName: "build" })
      .with({ name: "npm", goalExecutor: () => {} })
      .with({ name: "maven", goalExecutor: () => {}, pushTest: ToDefaultBranch });
    expect((await planOf({ x: { goals: build } })).error).toMatch(/"build" has several.*"npm" and "maven"/);
    expect(await namesOf({ x: { goals: build } }, { branch: "x" })).toEqual(["build"]);
  });

  test.each([
    [() => Promise.reject(new Error("boom")), "failed: boom"],
    [() => new Promise<boolean>(() => {}), "did not finish in 0.05 s."],
  ])("an implementation's test that throws or hangs: %#", async (pushTest, problem) => {
    const build = goal({ uniqueName: "build" })
      .with({ name: "npm", goalExecutor: () => {} })
      .with({ name: "maven", goalExecutor: () => {}, pushTest });
    const { error } = await planOf({ x: { goals: build } }, {}, { timeoutMs: 50 });
    expect(error).toBe(`A pushTest of goal "build" ${problem}`);
  });

  test("a commit that is gone", async () => {
    const plan = await planOf(
      { x: { test: hasFile("a"), goals: a } },
      { repo: gitRepo({ a: "" }), sha: "d".repeat(40) },
    );
    expect(plan).toMatchObject({
      errorKind: "commit-gone",
      error: expect.stringContaining("has no commit dddd"),
    });
  });

  test("files that have no address to be fetched from", async () => {
    expect((await planOf({ x: { test: hasFile("a"), goals: a } })).error).toMatch(/hasFile.*SDM_GITHUB_URL/);
  });

  test("a rule that sends a mutation, which never reaches the hub", async () => {
    const sent: unknown[] = [];
    const graphClient = graphClientOf(async (document) => sent.push(document) as never);
    const writes = async ({ context }) => {
      await context.graphClient.query({ query: "{ viewer { name } }" });
      return context.graphClient.mutate({ mutation: "mutation { redeliver }" });
    };
    const plan = await planOf({ x: { test: writes, goals: a } }, {}, { graphClient });
    expect(plan.error).toMatch(/may only query/);
    expect(sent).toEqual(["{ viewer { name } }"]);
  });
});

test("a repository that cannot be reached gives no plan, even if the test hides the fault", async () => {
  const repo = gitRepo({ a: "" });
  const sha = repo.head();
  rmSync(repo.dir, { recursive: true });
  const hides = ({ project }) => project.hasFile("a").catch(() => false);
  await expect(planOf({ x: { test: hides, goals: a } }, { repo, sha })).rejects.toMatchObject({
    code: "unavailable",
  });
});

test.each([
  ...["production", "2-prod", "PROD-eu", "production_eu", "eu-prod", "prod1", "euProd"].map((name) => [
    name,
    false,
  ]),
  ...["testing", "product-demo", "reproduction"].map((name) => [name, true]),
])("whether a newer push may cancel a goal in %s: %s", async (environment, cancelWhenSuperseded) => {
  const deploy = goal({ uniqueName: "deploy", environment }, () => {});
  const plan = await planOf({ x: { goals: deploy } }, {}, { options: { cancelSuperseded: true } });
  expect(plan.goals).toMatchObject([{ cancelWhenSuperseded }]);
});
