import { describe, expect, test } from "@jest/globals";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describeLocalPush } from "../../src/cli/local/local-push.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, sdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";

const CONFIG = `import { configure, hasFile, isMaterialChange, not, script, ToDefaultBranch } from "open-sdm";
console.log("loading");
export const configuration = configure(() => ({
  build: { test: hasFile("package.json"), goals: [[script("lint", "true"), script("test", "true")]] },
  docs: { test: [not(hasFile("package.json")), isMaterialChange({ directories: "docs" })], goals: script("docs", "true") },
  ship: { test: ToDefaultBranch, dependsOn: "build", goals: script("deploy", "true", { preApproval: true }) },
}));`;

describe("sdm plan", () => {
  test("prints the goals and the rules behind them, with the config in DIR, and leaves DIR as it was", async () => {
    const repo = gitRepo({ "package.json": "{}", "atomist.config.ts": CONFIG });
    writeFileSync(join(repo.dir, "draft.txt"), "");
    const before = readdirSync(repo.dir, { recursive: true });
    const { code, stdout, stderr } = await sdm(["plan", repo.dir]);

    expect(stdout.slice(stdout.indexOf("Goals"))).toBe(`Goals
  1.  lint
      test
  2.  deploy  after lint, test  needs approval to start

Rules
  ✔ build  → lint, test  atomist.config.ts:4
  └─ ✔ hasFile("package.json")
  ✘ docs  would set docs  atomist.config.ts:5
  ├─ ✘ not hasFile("package.json")
  │  └─ ✔ hasFile("package.json")
  └─ - isMaterialChange({"directories":"docs"})  Not evaluated.
  ✔ ship  → deploy  atomist.config.ts:6
  └─ ✔ ToDefaultBranch  This is branch main. The default branch is main.
`);
    expect(stderr).toContain("uncommitted work, which this does not see");
    expect(code).toBe(0);
    expect(readdirSync(repo.dir, { recursive: true })).toEqual(before);
  });

  test("gives one JSON document, and sees uncommitted work when asked", async () => {
    const repo = gitRepo({ "README.md": "" });
    writeFileSync(join(repo.dir, "package.json"), "{}");
    const args = ["plan", "--config", configFile(CONFIG), "--uncommitted", "--json"];
    const { stdout, stderr } = await sdm(args, { cwd: repo.dir });

    expect(JSON.parse(stdout)).toMatchObject({
      repo: "acme/shop",
      goals: [
        { name: "lint", after: [], state: "planned" },
        { name: "test", after: [], state: "planned" },
        { name: "deploy", after: ["lint", "test"], state: "planned" },
      ],
      rules: [{ result: "matched" }, { result: "unmatched" }, { result: "matched" }],
    });
    expect(stderr).toBe("loading\n");
  });

  test.each([
    [1, `a: { test: () => { throw new Error("boom"); }, goals: script("a", "true") }`, /rule "a" .*boom/],
    [2, `a: { goals: [script("a", "true"), script("a", "false")] }`, /Two goals are named "a"/],
  ])("exits with %i for %s", async (expected, sets, message) => {
    const config = configFile(`import { configure, script } from "open-sdm";
      export const configuration = configure(() => ({ ${sets} }));`);
    const { code, stdout, stderr } = await sdm([
      "plan",
      gitRepo({ a: "" }).dir,
      "--config",
      config,
      "--json",
    ]);
    expect([code, JSON.parse(stdout).error, stderr]).toEqual([
      expected,
      ...Array(2).fill(expect.stringMatching(message)),
    ]);
  });
});

describe("the local push", () => {
  const repo = gitRepo({ a: "1" });
  const first = repo.head();
  const base = repo.commit({ a: "2" });
  repo.git("switch", "-qc", "feature");
  const [one, two] = [repo.commit({ b: "1" }), repo.commit({ b: "2" })];

  test.each([
    [{}, { name: "feature", before: base, commits: [{ sha: one }, { sha: two }] }],
    [{ branch: "main" }, { name: "main", before: one }],
    [{ since: "main~1" }, { name: "feature", before: first }],
    [{ tag: "v1" }, { refType: "tag", name: "v1", before: null }],
    [
      { name: { owner: "team", name: "api" } },
      { repo: { owner: "team", name: "api", defaultBranch: "main" } },
    ],
  ])("with %j", async (options, expected) => {
    const { event, notes } = await describeLocalPush(repo.dir, options);
    expect(event).toMatchObject({ after: two, ...expected });
    expect(notes).toEqual([]);
  });

  test("can be a pull request, into the default branch or another", async () => {
    repo.git("branch", "release", first);
    const into = async (base?: string) =>
      (await describeLocalPush(repo.dir, { pullRequest: true, base })).pullRequest;
    expect(await into()).toMatchObject({
      head: { branch: "feature", sha: two },
      base: { branch: "main", sha: base },
    });
    expect((await into("release")).base).toEqual({ branch: "release", sha: first });
  });

  test("takes its name from the origin, and its base from whichever default branch is newer", async () => {
    const clone = gitRepo({ a: "1" });
    clone.git("remote", "add", "origin", "git@git.example.com:team/api.git");
    clone.git("switch", "-qc", "feature");
    const upstream = clone.commit({ a: "2" });
    clone.git("update-ref", "refs/remotes/origin/main", upstream);
    clone.commit({ b: "1" });
    const { event } = await describeLocalPush(clone.dir, {});
    expect(event).toMatchObject({ before: upstream, repo: { owner: "team", name: "api" } });
  });

  test("does not take a detached HEAD for the default branch", async () => {
    const detached = gitRepo({ a: "1" });
    detached.git("switch", "-q", "--detach");
    const { event, notes } = await describeLocalPush(detached.dir, {});
    expect([event.name, event.before, notes]).toEqual([
      "detached-head",
      null,
      [expect.stringContaining("--branch")],
    ]);
  });

  test("can be the files of a repository with no commit", async () => {
    const fresh = gitRepo();
    writeFileSync(join(fresh.dir, "a"), "");
    const { event } = await describeLocalPush(fresh.dir, { uncommitted: true });
    expect(fresh.git("ls-tree", "--name-only", event.after)).toBe("a");
  });

  test.each([
    [gitRepo().dir, {}, "no commit yet"],
    [tempDir(), {}, "not in a git repository"],
    [repo.dir, { since: "--all" }, "--since names no commit"],
    [repo.dir, { branch: "a..b" }, "does not allow"],
    [repo.dir, { tag: "" }, "does not allow"],
    [repo.dir, { pullRequest: true, base: "next" }, "--base names no branch"],
  ])("refuses case %#", async (dir, options, message) => {
    await expect(describeLocalPush(dir, options)).rejects.toMatchObject({
      code: "usage",
      message: expect.stringContaining(message),
    });
  });
});
