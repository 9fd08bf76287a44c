import { expect, test } from "@jest/globals";
import { existsSync } from "node:fs";
import { Autofix, configure, goal, hasFile, isRepo, isTag, script } from "../../src/index.js";
import { startTestMachine } from "../../src/testing/index.js";

test("pushes files, branches and tags to the repository that it was told of", async () => {
  const configuration = configure(() => ({
    tool: { test: [isRepo("team/api"), hasFile("bin/tool")], goals: script("tool", "bin/tool") },
    release: { test: isTag("v*"), goals: script("release", "true") },
  }));
  await using sdm = await startTestMachine(configuration, { repo: "team/api", defaultBranch: "trunk" });
  await expect(sdm.tag("v0")).rejects.toThrow('"trunk" has no commit');

  const first = await sdm.push({ "bin/tool": "#!/bin/sh\necho it ran" });
  expect(await first.logOf("tool")).toContain("it ran");
  const branch = await sdm.push({ "bin/tool": null }, { branch: "feature" });
  expect([branch.goals, branch.stateOf("tool"), branch.rules[0].result]).toEqual([
    [],
    undefined,
    "unmatched",
  ]);
  expect(() => branch.goal("tool")).toThrow("Planned: nothing.");
  expect(await sdm.tag("v1")).toMatchObject({ sha: first.sha, states: { release: "success" } });
  await expect(sdm.push({ "../outside": "" })).rejects.toThrow("outside the repository");
});

test.each([
  [{ runGoal: false }, 'no setting "runGoal"'],
  [{ repo: "api" }, 'must look like "owner/name"'],
])("the options %j are refused", async (options, message) => {
  await expect(startTestMachine({}, options)).rejects.toThrow(message);
});

test("cancels, retries and replans, and stops what still runs", async () => {
  const signals: AbortSignal[] = [];
  let onStart = () => {};
  const started = () => new Promise<void>((resolve) => (onStart = resolve));
  const slow = goal({ displayName: "slow" }, ({ signal, push }) => {
    signals.push(signal);
    onStart();
    const isQuick = signals.length > 1 && push.after.message !== "Hang";
    return new Promise<void>((resolve) =>
      isQuick ? resolve() : signal.addEventListener("abort", () => resolve()),
    );
  });
  const sdm = await startTestMachine(configure(() => ({ all: { goals: slow } })));

  const [run] = await Promise.all([sdm.push({}, { wait: false }), started()]);
  await run.until("slow", "in_process");
  expect((await run.cancel("slow")).states).toEqual({ slow: "canceled" });
  await expect(run.until("slow", "success")).rejects.toThrow("came to rest as canceled");
  expect((await run.retry("slow")).goal("slow")).toMatchObject({ state: "success", attempts: 2 });
  expect((await run.replan()).goal("slow")).toMatchObject({ state: "success", attempts: 1 });

  await Promise.all([sdm.push({}, { message: "Hang", wait: false }), started()]);
  await sdm.stop();
  expect([signals.at(-1)?.aborted, existsSync(sdm.repoDir)]).toEqual([true, false]);
});

test("follows an autofix's commit, and reports a rule that throws", async () => {
  const fix = new Autofix().withTransform((project) => project.addFile("NOTICE", "ours"));
  const throwsForBad = ({ push }: { push: { branch: string } }) => push.branch !== "bad" || JSON.parse("{");
  await using sdm = await startTestMachine(
    configure(() => ({ all: { test: throwsForBad, goals: [fix, script("check", "test -f NOTICE")] } })),
  );
  expect((await sdm.push({ a: "" })).states).toEqual({ autofix: "stopped", check: "skipped" });
  expect((await sdm.latest()).states).toEqual({ autofix: "success", check: "success" });
  expect(await sdm.push({}, { branch: "bad" })).toMatchObject({
    error: expect.stringContaining("throwsForBad"),
    states: { planning: "failure" },
  });
});

test("refuses a repository name without an owner", async () => {
  await expect(startTestMachine({}, { repo: "api" })).rejects.toThrow('must look like "owner/name"');
});
