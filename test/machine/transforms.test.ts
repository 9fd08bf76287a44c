import { afterAll, describe, expect, test } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { forgeFleet } from "../../src/cli/fleet/forge-fleet.js";
import { openMirrors } from "../../src/git/mirrors.js";
import { commandInvocation } from "../../src/machine/commands/run-command.js";
import { sdmContext, withoutEffects } from "../../src/machine/context/context.js";
import { plainTarget } from "../../src/machine/fleet/target.js";
import { GeneratorCommand } from "../../src/machine/generators/generator-command.js";
import { editModes } from "../../src/machine/transforms/edit-modes.js";
import { TransformCommand } from "../../src/machine/transforms/transform-command.js";
import { editJson } from "../../src/project/edits/data-files.js";
import { InMemoryProject } from "../../src/project/in-memory-project.js";
import { projectUtils } from "../../src/project/project-utils.js";
import { RateLimitError } from "../../src/support/errors.js";
import { setEnvironment, sh } from "../git/fixtures.js";
import { gitRepo } from "../helpers/git-repo.js";
import { tempDir } from "../helpers/temp-dir.js";

const mirrors = openMirrors(tempDir());
afterAll(() => mirrors[Symbol.asyncDispose]());

const said = [];
function invocationOf(command, given = {}) {
  const effects = { ...withoutEffects(), post: async ({ body }) => void said.push(body) };
  const services = { machine: { name: "sdm", configuration: { sdm: {} } }, effects };
  return commandInvocation(command, sdmContext(services, "run", { source: { user_agent: "cli" } }), {
    given,
  });
}

async function apply(registration, repo, given = {}, more = {}) {
  const command = new TransformCommand({ name: "edit", ...registration });
  const targets = [{ ...plainTarget(repo.dir), ...more }];
  return (await command.run(invocationOf(command, given), { targets, mirrors }))[0];
}

const append = (line) => ({
  async transform(project) {
    const file = await project.findFile("notes");
    await file.setContent(`${await file.getContent()}${line}\n`);
  },
});

test("a tag that was deleted does not come back with the branch, whatever the user's git settings", async () => {
  const [source, remote] = [gitRepo({ notes: "" }), { dir: tempDir() }];
  source.git("tag", "-a", "v1", "-m", "Withdrawn");
  source.git("clone", "-q", "--bare", ".", remote.dir);
  await apply(append("one"), remote, { "dry-run": "true" });
  sh(remote.dir, "git tag -d v1");
  setEnvironment({ GIT_CONFIG_COUNT: "1", GIT_CONFIG_KEY_0: "push.followTags", GIT_CONFIG_VALUE_0: "true" });
  expect(await apply(append("one"), remote)).toMatchObject({ kind: "changed" });
  expect(sh(remote.dir, "git tag")).toBe("");
});

test.each([false, true])("awkward files survive, with workingCopy %s", async (workingCopy) => {
  const repo = gitRepo({
    "package.json": '\uFEFF{\r\n  "version": "1",\r\n  "name": "x"\r\n}\r\n',
    "app.properties": Buffer.from("größe=old\n", "latin1"),
    "logo.png": Buffer.from("\x89PNG\0old", "latin1"),
    "bin/run": "old\n",
    "bin.txt": "sorts before bin\n",
    "gone/file": "",
    tool: "",
  });
  chmodSync(join(repo.dir, "bin/run"), 0o755);
  symlinkSync("bin/run", join(repo.dir, "link"));
  repo.git("add", "-A");
  repo.git("update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},vendor`);
  repo.git("commit", "-qm", "More");
  const transform = async (project) => {
    await editJson(project, "package.json", (json) => (json.version = "2"));
    await projectUtils.doWithFiles(project, "**/*", (file) => file.replaceAll("old", "new"));
    await project.makeExecutable("tool");
    await project.deleteDirectory("gone");
  };

  const outcome = await apply({ transform, workingCopy }, repo);

  expect(outcome).toMatchObject({ kind: "changed", skippedFiles: [{ path: "logo.png" }] });
  expect(outcome.files).toEqual(["app.properties", "bin/run", "gone/file", "package.json", "tool"]);
  expect(outcome.diff).toContain('-  "version": "1",\r\n+  "version": "2",\r\n');
  expect(repo.git("ls-tree", "-r", "transform-edit").replace(/ \w+ \w+\t/g, " ")).toBe(
    "100644 app.properties\n100644 bin.txt\n100755 bin/run\n120000 link\n100644 logo.png\n100644 package.json\n100755 tool\n160000 vendor",
  );
  const stored = execFileSync("git", ["show", "transform-edit:app.properties"], { cwd: repo.dir });
  expect(stored.toString("latin1")).toBe("größe=new\n");
  repo.git("fsck", "--strict");
});

test("a transform that runs a program gets a working copy, even if it catches errors, and says everything once", async () => {
  const repo = gitRepo({ notes: "" });
  const transform = async (project, { exec, addressChannels }) => {
    await addressChannels("Begun");
    await project.addFile("first", "1\n");
    try {
      await exec("sh", ["-c", "cp first second"]);
    } catch {
      await project.addFile("caught", "");
      await addressChannels("It failed");
    }
  };
  expect((await apply({ transform }, repo)).files).toEqual(["first", "second"]);
  await apply({ transform: (_project, { addressChannels }) => addressChannels("No program") }, repo);
  expect(said).toEqual(["Begun", "No program"]);
});

test("a branch that is behind gets the change, and not the commits that it is behind by", async () => {
  const repo = gitRepo({ notes: "a\n" });
  repo.git("branch", "production");
  repo.commit({ unreleased: "" });
  const transformPresentation = () => editModes.commitToBranch("production", "Note");
  expect((await apply({ ...append("b"), transformPresentation }, repo)).kind).toBe("changed");
  expect(repo.git("ls-tree", "--name-only", "production")).toBe("notes");
});

describe("a second run", () => {
  test("opens the missing pull request, and a third does nothing, though main has moved", async () => {
    const repo = gitRepo({ notes: "a\n" });
    let pull,
      opened = 0;
    const ensure = async () => {
      if (opened++ === 0) throw new Error("stopped");
      return (pull = { number: 1, url: "the-url", state: "open" });
    };
    const run = () => apply(append("b"), repo, {}, { pullRequests: { find: async () => pull, ensure } });

    expect(await run()).toMatchObject({ kind: "failed", error: "stopped" });
    const commit = repo.git("rev-parse", "transform-edit");
    expect(await run()).toMatchObject({ kind: "changed", commit, pullRequest: { number: 1 } });
    repo.commit({ other: "" });
    expect(await run()).toMatchObject({ kind: "unchanged", commit });
    pull.state = "closed";
    expect(await run()).toMatchObject({ kind: "skipped", reason: expect.stringContaining("closed the-url") });
    expect(opened).toBe(2);
  });

  test("replaces its own outdated change, but builds on a person's commit", async () => {
    const repo = gitRepo({ notes: "a\n" });
    await apply(append("b"), repo);
    repo.commit({ other: "" });
    await apply(append("c"), repo);
    expect(repo.git("diff", "--numstat", "main...transform-edit")).toBe("1\t0\tnotes");

    repo.git("checkout", "-q", "transform-edit");
    const theirs = repo.commit({ theirs: "mine" });
    expect(await apply(append("c"), repo)).toMatchObject({ kind: "unchanged", commit: theirs });
    expect((await apply(append("d"), repo)).kind).toBe("changed");
    expect((await apply(append("d"), repo)).kind).toBe("unchanged");
    expect([repo.git("rev-parse", "HEAD^"), repo.git("show", "HEAD:notes")]).toEqual([theirs, "a\nc\nd"]);
  });

  test("does not apply a merged change to its own result, but makes it again after a revert", async () => {
    const repo = gitRepo({ notes: "a\n" });
    const { commit } = await apply(append("b"), repo);
    repo.git("merge", "-q", "--no-ff", "-m", "Merge", "transform-edit");
    repo.commit({ other: "" });
    expect(await apply(append("b"), repo)).toMatchObject({ kind: "unchanged", branch: "main", commit });

    const reverted = repo.commit({ notes: "a\n" });
    expect((await apply(append("b"), repo)).kind).toBe("changed");
    expect(repo.git("rev-parse", "transform-edit^")).toBe(reverted);
  });

  test("commits to a checked-out branch once, after a push that overtook it, and keeps uncommitted work", async () => {
    const repo = gitRepo({ notes: "a\n" });
    let tries = 0;
    const overtake = () => {
      if (tries++ > 0) return;
      repo.commit({ notes: "z\n" });
      writeFileSync(join(repo.dir, "draft"), "mine");
    };
    const direct = {
      transform: [append("b").transform, overtake],
      transformPresentation: () => editModes.commitToMaster("Note"),
    };
    expect(await apply(direct, repo)).toMatchObject({ kind: "changed", branch: "main" });
    expect((await apply(direct, repo)).kind).toBe("unchanged");
    expect([readFileSync(join(repo.dir, "notes"), "utf8"), repo.git("status", "-s")]).toEqual([
      "z\nb\n",
      "?? draft",
    ]);
  });
});

test("each reason to leave a repository alone is told, and nothing is pushed", async () => {
  const repo = gitRepo({ notes: "a\n" });
  const outcomes = [
    await apply(append("b"), gitRepo()),
    await apply(append("b"), repo, {}, { isArchived: async () => true }),
    await apply({ ...append("b"), repoFilter: ({ repo }) => repo !== "shop" }, repo),
    await apply({ ...append("b"), projectTest: (project) => project.hasFile("pom.xml") }, repo),
    await apply(append("b"), repo, { "targets.ifFile": "notes", "targets.ifText": "^b" }),
    await apply({ transform: (project) => project.addFile("notes", "a\n") }, repo),
    await apply({ transform: () => ({ success: false, error: new Error("broken") }) }, repo),
    await apply(append("b"), repo, { "dry-run": "true" }),
  ];
  expect(outcomes.map(({ kind, reason, error, diff }) => [kind, reason ?? error ?? diff])).toEqual([
    ["skipped", "it has no commits"],
    ["skipped", "it is archived"],
    ["skipped", "the repoFilter leaves it out"],
    ["skipped", "it does not pass the projectTest"],
    ["skipped", "it has no file notes with /^b/m"],
    ["unchanged", undefined],
    ["failed", "broken"],
    ["changed", "diff --git a/notes b/notes\n--- a/notes\n+++ b/notes\n@@ -1,1 +1,2 @@\n a\n+b\n"],
  ]);
  expect(repo.git("branch")).toBe("* main");
});

test("with no hub, pull requests keep to the forge's limits and outlast its refusal", async () => {
  const written = [];
  let refusals = 1;
  const api = {
    with: ({ beforeWrite }) => ({
      async ensurePullRequest(_repo, { head }) {
        await beforeWrite();
        if (refusals-- > 0) throw new RateLimitError("Slow down", 20);
        written.push([head, Date.now()]);
        return { number: written.length };
      },
    }),
  };
  const forge = {
    writeLimits: [{ writes: 1, perMs: 30 }],
    cloneUrl: () => "http://forge/a/b.git",
    webUrl: () => "",
  };
  const { pullRequests } = forgeFleet(forge, api, {}).at("http://forge/a/b");
  await Promise.all(["x", "y", "z"].map((head) => pullRequests.ensure({ head })));
  expect(written.map(([head]) => head).sort()).toEqual(["x", "y", "z"]);
  expect(written[2][1] - written[0][1]).toBeGreaterThanOrEqual(45);
});

describe("a generator", () => {
  const startingPoint = InMemoryProject.of({ path: "README", content: "NAME" });
  function generate(registration, run) {
    const command = new GeneratorCommand({ name: "new", startingPoint, ...registration });
    const invocation = invocationOf(command, { "target.owner": "acme", "target.repo": "cart" });
    return command.run(invocation, { mirrors, ...run });
  }

  test("makes a folder with one commit, runs its after-action there, and never touches it again", async () => {
    const dir = join(tempDir(), "cart");
    const registration = {
      workingCopy: true,
      transform: async (project) => (await project.findFile("README")).replaceAll("NAME", project.id.repo),
      afterAction: (_project, { exec }) => exec("sh", ["-c", "git log --format=%s > log"]),
    };
    await generate(registration, { dir });
    await expect(generate({}, { dir })).rejects.toThrow("exists already");
    expect(["README", "log"].map((name) => readFileSync(join(dir, name), "utf8"))).toEqual([
      "cart",
      "Create cart with new\n",
    ]);
    expect(readdirSync(join(dir, ".."))).toEqual(["cart"]);
  });

  test("leaves nothing when its transform fails, or the push does", async () => {
    const dir = join(tempDir(), "new/cart");
    await expect(generate({ transform: () => Promise.reject(new Error("broken")) }, { dir })).rejects.toThrow(
      "broken",
    );
    expect(existsSync(join(dir, ".."))).toBe(false);

    let removed = 0;
    const fleet = { create: async () => ({ ...plainTarget(dir), remove: async () => removed++ }) };
    await expect(generate({}, { fleet })).rejects.toThrow("Cannot push");
    expect(removed).toBe(1);
  });

  test("never deletes or adds to a repository that somebody else has pushed to", async () => {
    const repo = gitRepo({ theirs: "" });
    let removed = 0;
    const justMade = { ...plainTarget(repo.dir), remove: async () => removed++ };
    const takenForEmpty = { ...plainTarget(repo.dir), id: { branch: "trunk" } };
    for (const target of [justMade, takenForEmpty])
      await expect(generate({}, { fleet: { create: async () => target } })).rejects.toThrow("exists already");
    expect([removed, repo.git("branch"), repo.git("ls-files")]).toEqual([0, "* main", "theirs"]);
  });
});
