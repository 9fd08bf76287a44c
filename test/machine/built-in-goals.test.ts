import { describe, expect, test } from "@jest/globals";
import {
  AutoCodeInspection,
  Autofix,
  Cancel,
  PushImpact,
  PushImpactResponse,
  Queue,
  goal,
  editModes,
  hasFile,
  isTag,
} from "../../src/index.js";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, sdm as cli } from "../helpers/sdm-process.js";
import { gitIn, heldGoal, machineOf } from "./running-kit.js";

const next = goal({ uniqueName: "next" }, () => {});
const writes = (name, path, content) => ({ name, transform: (project) => project.addFile(path, content) });

describe("Autofix", () => {
  test("commits each fix, pushes once and stops its set, and the new commit's goals run", async () => {
    const breaks = async (project) => {
      await project.addFile("half.txt", "");
      throw new Error("boom");
    };
    const autofix = new Autofix()
      .with(writes("Add License", "LICENSE", "MIT"))
      .with({ name: "broken", transform: breaks, options: { ignoreFailure: true } })
      .with({ ...writes("unfit", "x", ""), pushTest: hasFile("absent") })
      .with({
        name: "stamp",
        parametersInstance: "at",
        transform: (project, { parameters, push }) => project.addFile(parameters, push.after.sha),
      });
    await using sdm = await machineOf({ all: { goals: [autofix, next] } });

    const first = await sdm.push({ "a.txt": "" }, { message: "Start" });
    expect(first.states).toEqual({ autofix: "stopped", next: "skipped" });
    expect((await sdm.latest()).states).toEqual({ autofix: "success", next: "success" });
    expect(gitIn(sdm.repoDir, "log", "--format=%s").split("\n")).toEqual([
      "Autofix: stamp",
      "Autofix: Add License",
      "Start",
    ]);
    expect(gitIn(sdm.repoDir, "log", "-1", "--format=%b", "main~")).toBe(
      "[atomist:generated] [atomist:autofix=add_license]",
    );
    expect(gitIn(sdm.repoDir, "ls-tree", "--name-only", "main").split("\n")).toEqual([
      "LICENSE",
      "a.txt",
      "at",
    ]);
  });

  test("with another branch, pushes there and lets its set go on", async () => {
    const autofix = new Autofix({
      transformPresentation: async ({ push }) => ({ branch: `fix/${push.branch}` }),
    });
    await using sdm = await machineOf({ all: { goals: [autofix.with(writes("add", "b", "")), next] } });
    const run = await sdm.push({ a: "" });
    expect(run.states).toEqual({ autofix: "success", next: "success" });
    expect(gitIn(sdm.repoDir, "diff", "--name-only", "main", "fix/main")).toBe("b");
  });

  test("with an edit mode that names no branch, fixes the branch that was pushed", async () => {
    const autofix = new Autofix({ transformPresentation: () => editModes.commitToMaster("Fix") });
    await using sdm = await machineOf({ all: { goals: autofix.with(writes("add", "b", "")) } });
    expect((await sdm.push({ a: "" })).states).toEqual({ autofix: "stopped" });
    expect(gitIn(sdm.repoDir, "diff", "--name-only", "main~", "main")).toBe("b");
  });

  test("with another branch, also lets a run that may not push go on", async () => {
    const config = configFile(`import { Autofix, configure, script } from "open-sdm";
      const fix = new Autofix({ transformPresentation: () => ({ branch: "fix" }) });
      fix.withTransform((project) => project.addFile("b", ""));
      export default configure(() => ({ all: { goals: [fix, script("next", "true")] } }));`);
    const repo = gitRepo({ a: "" });
    const { stdout } = await cli(["run", repo.dir, "--config", config, "--json"]);
    expect(JSON.parse(stdout).goals).toMatchObject([{ state: "success" }, { state: "success" }]);
    expect(repo.git("branch", "--list", "fix")).toBe("");
  });

  test.each(["test", "pushtest", "pushTests"])("a fix whose test is named %s is refused", (key) => {
    const fix = { ...writes("add", "b", ""), [key]: hasFile("a") };
    expect(() => new Autofix().with(fix)).toThrow(`"add" has no setting "${key}". Use pushTest.`);
  });

  test("fixes that undo each other end in a failure, not a loop", async () => {
    const flip = (name, from, to) => ({
      name,
      pushTest: async ({ project }) => (await (await project.findFile("a")).getContent()) === from,
      transform: (project) => project.addFile("a", to),
    });
    await using sdm = await machineOf({
      all: { goals: new Autofix().with(flip("up", "0", "1")).with(flip("down", "1", "0")) },
    });
    await sdm.push({ a: "0" });
    await eventually(async () =>
      expect((await sdm.latest()).goals).toMatchObject([
        { state: "failure", description: expect.stringContaining("keep undoing each other") },
      ]),
    );
    expect(gitIn(sdm.repoDir, "rev-list", "--count", "main")).toBe("5");
  });

  test("never overwrites a newer push, fails when a fix throws, and cannot fix a tag", async () => {
    let release;
    const overtaken = new Promise((resolve) => (release = resolve));
    const autofix = new Autofix().withTransform(async function slow(project) {
      if (await project.hasFile("newer")) throw new Error("boom");
      await overtaken;
      await project.addFile("fixed", "line\n");
    });
    await using sdm = await machineOf({
      all: { goals: [autofix, next] },
      tags: { test: isTag(), goals: autofix },
    });
    const older = await sdm.push({}, { wait: false });
    const newer = await sdm.push({ newer: "" });
    release();
    await older.settled();
    expect(older.goals).toMatchObject([
      { state: "stopped", description: expect.stringMatching(/^Overtaken/) },
      { state: "skipped" },
    ]);
    expect(newer.goal("autofix")).toMatchObject({ state: "failure", description: "slow failed: boom" });
    expect(gitIn(sdm.repoDir, "rev-parse", "main")).toBe(newer.sha);

    gitIn(sdm.repoDir, "branch", "old", older.sha);
    const tagged = await sdm.tag("v1", { branch: "old" });
    expect(tagged.goal("autofix")).toMatchObject({
      state: "failure",
      description: "A tag cannot be fixed, but needs: slow",
    });
    expect(await tagged.logOf("autofix")).toContain("+line");
  });
});

test("AutoCodeInspection merges comments, which alone fail nothing", async () => {
  const comment = (detail) => ({
    comments: [{ severity: "error", category: "style", detail, sourceLocation: { path: "a", lineFrom1: 2 } }],
  });
  const reviews: string[][] = [];
  const inspect = new AutoCodeInspection()
    .with({ name: "one", inspection: () => comment("first") })
    .with({ name: "two", inspection: async () => comment("second") })
    .with({
      name: "env",
      inspection: (project) => project.hasFile(".env"),
      onInspectionResult: (found) => (found ? PushImpactResponse.failGoals : undefined),
    })
    .with({ name: "crash", pushTest: hasFile("crash"), inspection: () => Promise.reject(new Error("boom")) })
    .withListener({
      name: "collect",
      listener: ({ review }) => void reviews.push(review.comments.map(({ detail }) => detail)),
    });
  await using sdm = await machineOf({ all: { goals: inspect } });

  const run = await sdm.push();
  expect([run.stateOf("code-inspection"), reviews]).toEqual(["success", [["first", "second"]]]);
  expect(await run.logOf("code-inspection")).toContain("a:2: error: first (style)");
  expect((await sdm.push({ ".env": "", crash: "" })).goals).toMatchObject([
    { state: "failure", description: "env failed this push; crash failed: boom" },
  ]);
});

test("PushImpact sees what changed, and can ask for approval", async () => {
  const seen: unknown[] = [];
  const impact = new PushImpact().withListener(async ({ filesChanged, impactedSubProject }) => {
    seen.push([filesChanged, (await impactedSubProject.getFiles()).map(({ path }) => path)]);
    if (filesChanged?.includes("schema.sql")) return PushImpactResponse.requireApprovalToProceed;
  });
  await using sdm = await machineOf({ all: { goals: [impact, next] } });
  await sdm.push({ kept: "", gone: "" });
  const run = await sdm.push({ "schema.sql": "", gone: null });
  expect(seen).toEqual([
    [undefined, ["gone", "kept"]],
    [["gone", "schema.sql"], ["schema.sql"]],
  ]);
  expect(run.states).toEqual({ "push-impact": "waiting_for_approval", next: "planned" });
  expect((await run.approve("push-impact")).stateOf("next")).toBe("success");
});

test("Cancel stops the chosen goals of older commits of its branch, and never a newer one's", async () => {
  const { held, releases } = heldGoal({ uniqueName: "build" });
  const kept = goal({ uniqueName: "kept", preApproval: true }, () => {});
  await using sdm = await machineOf(
    { all: { goals: [[new Cancel({ goals: held }), held, kept]] } },
    { slots: 8 },
  );
  const push = async (branch) => {
    const run = await sdm.push({ branch }, { branch, wait: false });
    await run.until("build", "in_process");
    return run.until("cancel", "success");
  };
  const [older, beside, newer] = [await push("main"), await push("beside"), await push("main")];
  expect((await older.settled()).states).toMatchObject({
    build: "canceled",
    kept: "waiting_for_pre_approval",
  });

  // Planned again, the older commit's Cancel now runs after the newer push.
  releases.delete(older.sha);
  const replanned = older.replan();
  await eventually(() => releases.get(older.sha)!());
  expect((await replanned).goal("cancel").description).toBe("Nothing to cancel");
  for (const run of [beside, newer]) {
    releases.get(run.sha)!();
    expect((await run.settled()).stateOf("build")).toBe("success");
  }
});

test("cancelSuperseded spares production", async () => {
  const waits = (uniqueName, environment?) => goal({ uniqueName, environment, preApproval: true }, () => {});
  await using sdm = await machineOf(
    { all: { goals: [[waits("stage"), waits("live", "production")]] } },
    { cancelSuperseded: true },
  );
  const older = await sdm.push({ a: "1" });
  await sdm.push({ a: "2" });
  expect((await older.settled()).states).toEqual({ stage: "canceled", live: "waiting_for_pre_approval" });
});

test("Queue lets sets through in order, and holds no slot", async () => {
  const work = goal({ uniqueName: "work", approval: true }, () => {});
  await using sdm = await machineOf(
    { all: { goals: [new Queue({ concurrent: 1, fetch: 2 }), work] } },
    { slots: 1 },
  );
  const runs = [await sdm.push({ a: "1" }), await sdm.push({ a: "2" }), await sdm.push({ a: "3" })];
  const queues = async () => Promise.all(runs.map(async (run) => (await run.settled()).stateOf("queue")));
  expect(await queues()).toEqual(["success", "in_process", "in_process"]);
  await runs[0].approve("work");
  expect(await queues()).toEqual(["success", "success", "in_process"]);
  await runs[1].cancel("work");
  expect(await queues()).toEqual(["success", "success", "success"]);
});
