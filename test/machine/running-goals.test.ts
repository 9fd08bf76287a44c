import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import {
  ToDefaultBranch,
  doWithProject,
  goal,
  hasFile,
  isMaterialChange,
  isTag,
  not,
  onAnyPush,
  script,
  spawnLog,
  whenPushSatisfies,
} from "../../src/index.js";
import { eventually } from "../helpers/eventually.js";
import { tempDir } from "../helpers/temp-dir.js";
import { machineOf } from "./running-kit.js";

describe("scripts", () => {
  test("run in order, each in a clean copy, and a failure skips what waits for it", async () => {
    const steps = [
      script("dirty", "touch made"),
      script("build", "test ! -e made\nsh build.sh\necho unreached"),
      script("deploy", "true"),
    ];
    await using sdm = await machineOf({ all: { goals: steps } });
    const run = await sdm.push({ "build.sh": "echo out; echo err >&2; printf half; exit 3" });
    expect(run.states).toEqual({ dirty: "success", build: "failure", deploy: "skipped" });
    expect(run.goal("build").description).toBe("Exited with code 3");
    expect(await run.logOf("build")).toMatch(/\nout\nerr\nhalf\nExited with code 3\n$/);
  });

  test("get facts as variables, and none of the machine's own", async () => {
    process.env.SDM_TEST_PRIVATE = "hidden";
    const show = script(
      "show",
      'echo "$CI|$SDM_REPO|$SDM_BRANCH|$SDM_TAG|$SDM_GOAL|$OWN|$SDM_TEST_PRIVATE|$SDM_SHA|$(git branch --show-current)"',
      { env: { OWN: "own" } },
    );
    await using sdm = await machineOf({ branch: { goals: show }, tag: { test: isTag(), goals: show } });
    const branch = "feat/größe#12+50%$(id)";
    const run = await sdm.push({}, { branch });
    expect(await run.logOf("show")).toContain(`\ntrue|test/repo|${branch}||show|own||${run.sha}|${branch}\n`);
    expect(await (await sdm.tag("v1", { branch })).logOf("show")).toContain(
      `\ntrue|test/repo||v1|show|own||${run.sha}|\n`,
    );
  });

  test("can print a million lines", async () => {
    await using sdm = await machineOf({ all: { goals: script("loud", "seq 1000000") } });
    const lines = (await (await sdm.push()).logOf("loud")).split("\n");
    expect([lines.length, lines[500_000], lines.at(-2)]).toEqual([1_000_002, "500000", "1000000"]);
  });
});

describe("a goal's function", () => {
  test("ends the goal by what it returns or throws, and fetches nothing", async () => {
    const of = (uniqueName, executor, details = {}) => goal({ uniqueName, ...details }, executor);
    const all = [
      of("nothing", () => {}, { descriptions: { completed: "All good" } }),
      of("data", () => ({ description: "Done", phase: "last", data: "42" })),
      of("code", () => ({ code: 2 }), { descriptions: { failed: "Broken" } }),
      of("stray", () => [].push(1)),
      of("state", () => ({ code: 1, state: "stopped" })),
      of("open", () => ({ state: "in_process" })),
      of("throws", () => Promise.reject(new TypeError("boom"))),
      of("wrong", () => ({ data: { not: "text" } })),
      goal({ uniqueName: "empty" }),
    ];
    await using sdm = await machineOf({ all: { goals: [all] } });
    const run = await sdm.push({ a: "" });
    expect(run.goals).toMatchObject([
      { state: "success", description: "All good" },
      { state: "success", description: "Done", phase: "last", data: "42" },
      { state: "failure", description: "Broken: Failed with code 2" },
      { state: "success" },
      { state: "stopped" },
      { state: "in_process" },
      { state: "failure", description: "boom" },
      { state: "failure", description: expect.stringMatching(/result is wrong. data:/) },
      { state: "failure", description: expect.stringMatching(/No implementation of empty/) },
    ]);
    expect(await run.logOf("throws")).toMatch(/TypeError: boom\n.*running-goals\.test\.ts/);
    const copies = join(sdm.repoDir, "../git/work");
    expect(existsSync(copies) ? readdirSync(copies) : []).toEqual([]);
  });

  test("can report progress, spawn and exec", async () => {
    const tools = doWithProject(async ({ spawn, exec, progressLog, reportProgress, project }) => {
      reportProgress({ phase: "tools" });
      const { stdout } = await exec("cat", ["a.txt"], { cwd: "sub" });
      const failure = await exec("sh", ["-c", "echo no >&2; exit 4"]).catch((error) => error.message);
      const { code } = await spawn("sh", ["-c", "kill -9 $$"]);
      const late = await spawn("sleep", ["600"], { timeout: 10 }).catch((error) => error.message);
      await spawnLog("sh", ["-c", "echo $SDM_GOAL"], { log: progressLog, cwd: project.baseDir });
      progressLog.write("%s|%s|%d|%s", stdout, failure, code, late);
      progressLog.write("100%s");
    });
    await using sdm = await machineOf({ all: { goals: goal({ uniqueName: "tools" }, tools) } });
    const run = await sdm.push({ "sub/a.txt": "text" });
    expect(await run.logOf("tools")).toBe(
      "tools\ntext|sh exited with code 4.\nno|137|sleep timed out after 0.01 s.\n100%s\n",
    );
  });

  test("is retried by policy and by hand, and waits for its precondition", async () => {
    let asked = 0;
    const flaky = goal(
      { uniqueName: "flaky", retryCondition: { retries: 1, minTimeout: 1 } },
      ({ attempt }) => ({ code: attempt < 3 ? 1 : 0 }),
    );
    const waits = goal(
      { uniqueName: "waits", preCondition: { condition: () => ++asked === 3, timeoutMillis: 1 } },
      () => {},
    );
    const never = goal(
      { uniqueName: "never", preCondition: { condition: () => false, retries: 1, timeoutMillis: 1 } },
      () => {},
    );
    await using sdm = await machineOf({ all: { goals: [flaky, waits, never] } });
    const run = await sdm.push();
    expect(run.goal("flaky")).toMatchObject({ state: "failure", attempts: 2 });
    await run.retry("flaky");
    expect(run.states).toEqual({ flaky: "success", waits: "success", never: "failure" });
    expect([asked, run.goal("never").description]).toEqual([3, "Its precondition was not met in 2 tries"]);
  });
});

describe("stopping a goal", () => {
  const isAlive = (pid: string) =>
    /^[^Z]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" }).stdout.trim());

  test("a cancel leaves no process, even one that ignores SIGTERM and starts more", async () => {
    const PIDS = join(tempDir(), "pids");
    const stubborn = `sh -c 'trap "" TERM; while :; do sleep 600 & echo $! >> "$PIDS"; sleep 0.5; done' & echo $! >> "$PIDS"; wait`;
    await using sdm = await machineOf({
      all: { goals: [script("stubborn", stubborn, { env: { PIDS } }), script("next", "true")] },
    });
    const pids = () => readFileSync(PIDS, "utf8").trim().split("\n");
    const run = await sdm.push({}, { wait: false });
    await eventually(() => expect(pids().filter(isAlive).length).toBeGreaterThan(1));
    await run.cancel("stubborn");
    expect(run.states).toEqual({ stubborn: "canceled", next: "canceled" });
    expect(pids().filter(isAlive)).toEqual([]);
  });

  test("a timeout fails it, whether its code ignores the signal or hides the abort", async () => {
    const signals: AbortSignal[] = [];
    const deaf = goal(
      { uniqueName: "deaf", timeoutSeconds: 0.05 },
      ({ signal }) => new Promise(() => signals.push(signal)),
    );
    const hides = goal(
      { uniqueName: "hides", timeoutSeconds: 0.05 },
      ({ signal }) => new Promise((resolve) => (signal.onabort = () => resolve({ code: 0 }))),
    );
    await using sdm = await machineOf({
      all: { goals: [[deaf, hides, script("slow", "sleep 600", { timeoutSeconds: 0.05 })]] },
    });
    const run = await sdm.push();
    expect(run.goals).toMatchObject(
      Array(3).fill({ state: "failure", description: "Timed out after 0.05 s" }),
    );
    expect(signals[0].aborted).toBe(true);
  });
});

test("project listeners run around the goal's code", async () => {
  const calls: string[] = [];
  const listener = (name, result?, extra = {}) => ({
    name,
    listener: (_project, { goal }, event) => (calls.push(`${goal.name} ${name} ${event}`), result),
    ...extra,
  });
  const body = (uniqueName, code) =>
    goal(
      { uniqueName },
      doWithProject(() => (calls.push(`${uniqueName} body`), { code })),
    );
  const passes = body("passes", 0)
    .withProjectListener(listener("describes", { description: "No code" }))
    .withProjectListener(listener("unfit", undefined, { pushTest: hasFile("absent") }));
  const blocked = body("blocked", 0)
    .withProjectListener(listener("fails", { code: 1 }, { events: ["before"] }))
    .withProjectListener(listener("tidies"));
  await using sdm = await machineOf({ all: { goals: [passes, blocked] } });
  const run = await sdm.push();
  expect(run.goals).toMatchObject([
    { state: "success" },
    { state: "failure", description: 'Project listener "fails" failed' },
  ]);
  expect(calls).toEqual([
    "passes describes before",
    "passes body",
    "passes describes after",
    "blocked fails before",
    "blocked tidies after",
  ]);
});

test("the right code runs where one name has several goals or implementations, or is computed", async () => {
  const chosen = goal({ uniqueName: "chosen" })
    .with({ name: "main", pushTest: ToDefaultBranch, goalExecutor: () => ({ data: "main" }) })
    .with({ name: "other", pushTest: not(ToDefaultBranch), goalExecutor: () => ({ data: "other" }) });
  const says = (uniqueName, data) => goal({ uniqueName }, () => ({ data }));
  await using sdm = await machineOf([
    whenPushSatisfies(ToDefaultBranch).setGoals(says("build", "main")),
    whenPushSatisfies(not(ToDefaultBranch)).setGoals(says("build", "other")),
    onAnyPush().setGoalsWhen(({ push }) => [chosen, says("computed", push.branch)]),
  ]);
  for (const branch of ["main", "other"]) {
    expect((await sdm.push({}, { branch })).goals.map(({ data }) => data)).toEqual([branch, branch, branch]);
  }
});

test("a rule that throws shows as a failed goal", async () => {
  await using sdm = await machineOf({
    all: { test: () => Promise.reject(new Error("boom")), goals: script("a", "true") },
  });
  const run = await sdm.push();
  expect(run.goals).toMatchObject([
    { name: "planning", state: "failure", description: expect.stringMatching(/rule "all".*boom/) },
  ]);
});

test("a push to the docs does not turn a broken part green", async () => {
  const api = script("api", "sh api/test.sh");
  await using sdm = await machineOf({
    api: { test: isMaterialChange({ directories: "api", sinceLastPassOf: api }), goals: api },
  });
  const after = async (files, branch?) => (await sdm.push(files, { branch })).stateOf("api");
  expect(await after({ "api/test.sh": "true" })).toBe("success");
  expect(await after({ "README.md": "1" })).toBeUndefined();
  expect(await after({ "README.md": "2" }, "docs")).toBeUndefined();
  expect(await after({ "api/test.sh": "false" })).toBe("failure");
  expect(await after({ "README.md": "3" })).toBe("failure");
  expect(await after({ "api/test.sh": "true # mended" })).toBe("success");
  expect(await after({ "README.md": "4" })).toBeUndefined();
});
