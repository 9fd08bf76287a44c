import { expect, jest, test } from "@jest/globals";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { tableProgress } from "../../src/cli/print/progress.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, sdm, spawnSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";

const configWith = (sets: string, listeners = "") =>
  configFile(`import { Autofix, configure, goal, isMaterialChange, isPullRequest, isTag, script } from "open-sdm";
    export const configuration = configure((sdm) => { ${listeners}; return { ${sets} } });`);

const statesIn = (json: string) =>
  Object.fromEntries(JSON.parse(json).goals.map((goal: Record<string, string>) => [goal.name, goal.state]));

test.concurrent("stops before approvals and production, pushes nothing, and prints only JSON", async () => {
  const [repo, marks, temp] = [gitRepo({ a: "" }), tempDir(), tempDir()];
  const mark = (name: string, details = "{}") => `script("${name}", "touch '${marks}/${name}'", ${details})`;
  const config = configWith(
    `
    build: { goals: [
      goal({ displayName: "noisy" }, async ({ addressChannels }) => {
        console.log("from a goal");
        for (const text of ["Starting", "Tom &amp; Jerry"]) await addressChannels(text, { id: "one" });
      }),
      script("push", "git tag v9 && git push origin v9 HEAD:refs/heads/other"),
      ${mark("build")},
    ] },
    review: { dependsOn: "build", goals: [[${mark("after", "{ approval: true }")}, ${mark("before", "{ preApproval: true }")}]] },
    ship: { dependsOn: "build", goals: [${mark("deploy", '{ environment: "production" }')}, ${mark("verify")}] },`,
    'sdm.addRepoOnboardingListener(() => console.log("onboarded")).addFirstPushListener(() => console.log("onboarded"))',
  );
  const files = readdirSync(repo.dir, { recursive: true });
  const { code, stdout, stderr } = await sdm(["run", repo.dir, "--config", config, "--json"], {
    env: { TMPDIR: temp },
  });

  expect(stderr).not.toContain("onboarded");
  const waiting = "waiting_for_pre_approval";
  expect(statesIn(stdout)).toEqual({
    ...{ noisy: "success", push: "success", build: "success" },
    ...{ after: waiting, before: waiting, deploy: waiting, verify: "planned" },
  });
  expect(code).toBe(0);
  expect(readdirSync(marks)).toEqual(["build"]);
  expect(stderr).toContain("from a goal");
  expect(stderr).toContain("A message for the repository's channels:\n  Tom & Jerry\n");
  expect(JSON.parse(stdout).messages).toEqual([{ to: [], text: "Tom & Jerry" }]);
  expect(stderr).toContain("Stopped before after, which needs approval.");
  expect(stderr).toContain("Stopped before deploy, which targets production.\nNot reached: verify.");
  expect(readdirSync(repo.dir, { recursive: true })).toEqual(files);
  expect(readdirSync(temp)).toEqual([]);
});

test.concurrent("shows the end of a failing log, also for a pretended tag", async () => {
  const config = configWith(`release: { test: isTag("v*"), goals: [
    script("test", "seq 100; git describe --tags; exit 3"), script("pack", "true")] },
    other: { test: isTag(), goals: script("crlf", "sh ./lf.sh && sh ./ci/crlf.sh") }`);
  const repo = gitRepo({ "lf.sh": "true\n", "ci/crlf.sh": "true\r\n" });
  const { code, stdout } = await sdm(["run", repo.dir, "--config", config, "--tag", "v1.2"]);
  expect(stdout).toContain("test | 100\ntest | v1.2\n");
  expect(stdout).not.toContain("test | 50\n");
  expect(stdout).toContain("Exited with code 127. ./ci/crlf.sh has CRLF line ends");
  expect(stdout).toMatch(/- pack +skipped/);
  expect(stdout).not.toContain("\x1b");
  expect(code).toBe(1);
});

test.concurrent("plans and runs a pretended pull request alike", async () => {
  const repo = gitRepo({ a: "" });
  repo.git("switch", "-qc", "topic");
  repo.commit({ "api/b": "" });
  repo.commit({ c: "" });
  const config = configWith(
    `push: { goals: script("push", "true") },
    api: { test: [isPullRequest("main"), isMaterialChange({ directories: "api" })], goals: script("api", 'test "$SDM_PULL_REQUEST $SDM_BRANCH" = "1 topic"') },
    a: { test: [isPullRequest(), isMaterialChange({ files: "a" })], goals: script("a", "true") },`,
    'sdm.addPullRequestListener(() => console.log("heard"))',
  );
  const [plan, run] = await Promise.all(
    ["plan", "run"].map((verb) => sdm([verb, repo.dir, "--config", config, "--pull-request", "--json"])),
  );
  expect([statesIn(plan.stdout), statesIn(run.stdout)]).toEqual([{ api: "planned" }, { api: "success" }]);
  expect(run.stderr).not.toContain("heard");
});

const FIXING = `all: { goals: [
  script("broken", "false"),
  new Autofix().withTransform((project) => project.addFile("NOTICE", "added")),
  script("deploy", "true", { environment: "production" }),
] }`;

test.concurrent("runs one goal alone, and lets it push when asked", async () => {
  const repo = gitRepo({ a: "" });
  const args = ["run", repo.dir, "--config", configWith(FIXING), "--goal", "autofix", "--push", "--json"];
  const { code, stdout } = await sdm(args);
  expect([code, statesIn(stdout)]).toEqual([0, { autofix: "stopped" }]);
  expect(readFileSync(join(repo.dir, "NOTICE"), "utf8")).toBe("added");
  expect(repo.git("status", "--porcelain")).toBe("");
});

test.concurrent.each([
  ["deploy", '"deploy" targets production'],
  ["nope", "Its goals: broken, autofix, deploy."],
])("refuses --goal %s", async (goal, message) => {
  const { code, stderr } = await sdm([
    "run",
    gitRepo({ a: "" }).dir,
    "--config",
    configWith(FIXING),
    "--goal",
    goal,
  ]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test.concurrent("streams logs, and Ctrl-C ends the goal's processes and tidies up", async () => {
  const temp = tempDir();
  const config = configWith(`all: { goals: script("slow", "echo pid $$; exec sleep 600") }`);
  const run = spawnSdm(["run", gitRepo({ a: "" }).dir, "--config", config, "--verbose"], {
    env: { TMPDIR: temp },
  });
  const [, pid] = await run.printed(/slow \| pid (\d+)/);
  const { code, stdout, stderr } = await run.stop("SIGINT");

  expect([code, stderr]).toEqual([130, "Stopping the goals, and removing their files.\n"]);
  expect(stdout).toContain("Canceled: slow.");
  expect(() => process.kill(Number(pid), 0)).toThrow("ESRCH");
  expect(readdirSync(temp)).toEqual([]);
});

test("on a terminal, the table is redrawn in place below other output", async () => {
  const screen: string[] = [];
  const { isTTY, write } = process.stdout;
  process.stdout.isTTY = true;
  jest.spyOn(process.stdout, "write").mockImplementation((chunk) => {
    const [up, text] = [/\[(\d+)F/.exec(String(chunk))?.[1], String(chunk).replace(/\p{Cc}\[[?\d]*\w/gu, "")];
    screen.splice(screen.length - Number(up ?? 0), Infinity, ...text.split("\n").slice(0, -1));
    return true;
  });
  const goal = (state: string) => ({ uniqueName: "test", state, attempts: [], description: "" }) as never;
  try {
    const progress = tableProgress();
    progress.show([goal("in_process")]);
    process.stdout.write("from a goal\n");
    expect(screen).toEqual(["from a goal", "▶ test  in_process"]);
    progress.show([goal("success")]);
    await progress[Symbol.asyncDispose]();
  } finally {
    Object.assign(process.stdout, { isTTY, write });
  }
  expect(screen).toEqual(["from a goal", "✔ test  success"]);
});
