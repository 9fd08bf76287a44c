import { beforeAll, describe, expect, test } from "@jest/globals";
import { causesOfUnplanned } from "../../src/protocol/goals/plan-causes.js";
import { whyNoPlan } from "../../src/cli/why/standing.js";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, joinHub, startSdm } from "../helpers/sdm-process.js";
import type { RuleResult } from "../../src/protocol/goals/plan.js";

const CONFIG = `import { allSatisfied, configure, goal, hasFile, script, ToDefaultBranch } from "open-sdm";
export const configuration = configure(() => ({
  image: {
    test: allSatisfied(ToDefaultBranch,
      hasFile("Dockerfile")),
    goals: script("image", "true"),
  },
  scan: { requires: "image", goals: goal({ displayName: "scan it" }) },
  build: { goals: [script("test", "exit 1"), script("pack", "true")] },
  ship: { goals: [script("deploy", "true", { preApproval: true }), script("verify", "true")] },
}), { name: "team" });`;

describe("sdm why", () => {
  const repo = gitRepo({ a: "1" });
  const start = repo.head();
  let hub: Awaited<ReturnType<typeof startSdm>>;
  let [early, sha] = ["", ""];

  beforeAll(async () => {
    hub = await startSdm(["hub"]);
    await hub.graphql("mutation($url: String!) { watchRepo(url: $url) { id } }", { url: repo.dir });
    early = repo.commit({ a: "2" });
    await eventually(async () => expect((await hub.graphql("{ Push { id } }")).Push).toHaveLength(1));
    await joinHub(hub.url, configFile(CONFIG));
    sha = repo.commit({ a: "3" }).slice(0, 7);
    const skipped = "{ SdmGoal(state: [skipped]) { id } }";
    await eventually(async () => expect((await hub.graphql(skipped)).SdmGoal).toHaveLength(1));
  });

  test("goes down to the test that was false, and its line", async () => {
    const { code, stdout } = await hub.cli("why", `acme/shop@${sha}`, "scan it");
    expect(stdout).toContain(`scan-it was not planned.
Rule "scan" (atomist.config.ts:8) was not evaluated. It requires "image", which was not planned.
Rule "image" (atomist.config.ts:3) did not match: hasFile("Dockerfile") was false (atomist.config.ts:5).
`);
    expect(stdout).toContain('└─ ✘ hasFile("Dockerfile")  atomist.config.ts:5');
    expect(stdout).not.toContain("✔ build");
    expect(code).toBe(0);
  });

  test("follows each wait to its cause", async () => {
    const answers = await Promise.all([
      hub.cli("why", "acme/shop", "--json"),
      hub.cli("why", "acme/shop@main", "verify", "--json"),
    ]);
    const [all, one] = answers.map(({ stdout }) => JSON.parse(stdout).plans[0]);
    const approval = `deploy is waiting for approval to start: sdm approve acme/shop@${sha} deploy`;
    expect(all.reasons).toEqual([
      `test failed (Exited with code 1). Its log: sdm logs acme/shop@${sha} test`,
      "pack did not run, as it waited for test.",
      approval,
      "verify is waiting for deploy.",
    ]);
    expect(all.rules).toHaveLength(4);
    expect(one.reasons).toEqual([
      'Rule "ship" (atomist.config.ts:10) set it.',
      "verify is waiting for deploy.",
      approval,
    ]);
  });

  test("explains a commit with no plan, and refuses one that the hub does not know", async () => {
    const [unplanned, unpushed, unknown] = await Promise.all(
      [early, start, "abcdef0"].map((id) => hub.cli("why", `acme/shop@${id}`)),
    );
    expect(unplanned.stdout).toMatch(/The push to main at .* has no plan.\nteam has no event waiting/);
    expect(unpushed.stdout + unpushed.stderr).toMatch(/no push/i);
    expect([unknown.code, unknown.stderr]).toEqual([
      1,
      expect.stringContaining("knows of no push of abcdef0"),
    ]);
  });
});

describe("why a push has no plan", () => {
  const team = { name: "team", active: true, replicas: 1, queued: 1 };
  const failing = {
    id: "d1",
    operation: "PlanPush",
    reason: "No access",
    setAside: true,
    registration: team,
  };
  test.each([
    [[], [], "No machine is registered"],
    [[{ ...team, replicas: 0 }], [], "team is not connected, with 1 event waiting"],
    [[team], [], "still has 1 event to handle"],
    [[team], [failing], "is set aside (sdm redeliver d1): No access"],
  ])("case %#", (Registration, Delivery, words) => {
    expect(whyNoPlan({ Registration, Delivery } as never, undefined)).toEqual([
      expect.stringContaining(words),
    ]);
  });
});

describe("why a goal was not planned", () => {
  const node = (name: string, result: RuleResult["result"], more: Partial<RuleResult>): RuleResult => ({
    ...{ kind: "rule", name, result, tests: [], rules: [] },
    ...more,
  });

  test("blames the test of the tree that holds its rule, at the tree's line if it is a constant", () => {
    const tree = node("on main", "unmatched", {
      kind: "group",
      source: "c.ts:2",
      tests: [node("ToDefaultBranch", "unmatched", { kind: "test" })],
      rules: [node("ship", "skipped", { goals: ["deploy"], reason: "earlier-test" })],
    });
    expect(causesOfUnplanned([tree], "deploy").reasons).toEqual([
      'Rule "ship" did not match: ToDefaultBranch was false (c.ts:2).',
    ]);
  });

  test("shows the rule that locked the goals, and no other", () => {
    const rules = [
      node("build", "matched", { goals: ["test"] }),
      node("frozen", "matched", { goals: [], locks: true }),
      node("ship", "skipped", { goals: ["deploy"], reason: "locked", detail: '"frozen" locked the goals.' }),
    ];
    expect(causesOfUnplanned(rules, "deploy").rules).toEqual(rules.slice(1));
  });
});
