import { describe, expect, jest, test } from "@jest/globals";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { projectUtils } from "../../src/project/project-utils.js";
import { serveRepo, setEnvironment, sh } from "../git/fixtures.js";
import { gitRepo } from "../helpers/git-repo.js";
import { tempDir } from "../helpers/temp-dir.js";
import { ADD_SUBMODULE, checkedOut, PNG, repoWith } from "./fixtures.js";

async function withCommit(...args: Parameters<typeof checkedOut>) {
  const project = await checkedOut(...args);
  await project.addFile("a", "fixed");
  await project.addFile("added", "ours");
  return project.commit("Fix");
}

function bareRepo() {
  const dir = tempDir();
  const source = gitRepo({ a: "1" });
  source.commit();
  sh(dir, `git clone -q --bare "${source.dir}" .`);
  return { dir };
}

describe("committing", () => {
  test("an edit to a CRLF file or behind a BOM is one line, and no change is no commit", async () => {
    const json = '\uFEFF{\r\n  "name": "shop",\r\n  "version": "1"\r\n}\r\n';
    const project = await checkedOut(gitRepo({ "package.json": json, "run.bat": "a\r\nb\r\nc\r\n" }));
    setEnvironment({ HOME: tempDir() });
    const transform = async () => {
      const file = await project.findFile("package.json");
      await file.setContent(
        `${JSON.stringify({ ...JSON.parse(await file.getContent()), version: "2" }, null, 2)}\n`,
      );
      await (await project.findFile("run.bat")).replace(/^b$/m, "B");
    };
    await transform();
    await project.commit("#12: Bump\n\n--why");
    await transform();
    expect(await project.isClean()).toBe(true);
    await project.commit("Again");
    expect(sh(project.baseDir, "git show --numstat --format='%an %B'")).toBe(
      "open-sdm #12: Bump\n\n--why\n\n\n1\t1\tpackage.json\n1\t1\trun.bat",
    );
  });

  test("keeps modes, links, binaries and submodules, and takes a change of mode alone", async () => {
    const setUp = `chmod +x script; ln -s script link; git add -A; ${ADD_SUBMODULE}`;
    const project = await checkedOut(repoWith({ script: "old", tool: "x", png: PNG }, setUp));
    await projectUtils.doWithFiles(project, "**/*", (file) => file.replaceAll("old", "old+"));
    await project.makeExecutable("tool");
    await project.commit("Fix", { author: { name: "Test Author", email: "author@example.com" } });
    expect(sh(project.baseDir, "git show --raw --format=%an | cut -d' ' -f1,2,5; cat script")).toBe(
      "Test Author\n\n:100755 100755 M\tscript\n:100644 100755 M\ttool\nold+",
    );
  });
});

test("branches, status, checkout and revert", async () => {
  const repo = gitRepo({ a: "1" });
  const first = repo.head();
  repo.git("branch", "old");
  repo.git("tag", "v1");
  const sha = repo.commit({ a: "2" });
  const project = await checkedOut(repo);
  repo.git("branch", "newer");
  await (await project.addFile("new/größe", "")).deleteFile("a");
  expect(await project.gitStatus()).toEqual({
    isClean: false,
    raw: " D a\n?? new/größe\n",
    sha,
    branch: "main",
  });
  expect(await (await project.revert()).isClean()).toBe(true);
  expect((await project.createBranch("-f/größe#12+50%")).branch).toBe("-f/größe#12+50%");
  expect(await (await project.checkout("old")).gitStatus()).toMatchObject({ branch: "old", sha: first });
  expect(await (await project.checkout("-f/größe#12+50%")).gitStatus()).toMatchObject({ isClean: true, sha });
  expect(await (await project.checkout("v1")).gitStatus()).toMatchObject({ branch: undefined, sha: first });
  const known = await Promise.all(["old", "newer", "v1", "a b"].map((name) => project.hasBranch(name)));
  expect(known).toEqual([true, true, false, false]);
  await expect(project.push()).rejects.toThrow(/on no branch/);
  await expect(project.checkout("--orphan=x")).rejects.toMatchObject({ code: "not-found" });
  await expect(project.createBranch("main")).rejects.toMatchObject({ code: "conflict" });
  await expect(project.createBranch("a..b")).rejects.toMatchObject({ code: "invalid" });
});

describe("pushing", () => {
  test("uses fresh credentials, whatever the repository's code did to .git", async () => {
    const repo = bareRepo();
    const [server, other] = [await serveRepo(repo.dir, "made-up"), await serveRepo(bareRepo().dir)];
    const project = await checkedOut(repo, { remote: server.remote });
    const trace = join(tempDir(), "ran");
    const hook = join(project.baseDir, ".git/hook");
    writeFileSync(hook, `#!/bin/sh\ntouch "${trace}"\n`, { mode: 0o755 });
    sh(
      project.baseDir,
      `mkdir .git/hooks; for name in pre-push pre-commit post-commit; do cp .git/hook .git/hooks/$name; done
       git config url.${other.url}.insteadOf ${server.url}; git config http.proxy ${other.url}
       git config core.fsmonitor .git/hook; git config remote.origin.push +refs/heads/main:refs/heads/other`,
    );
    for (const content of ["2", "3"])
      await (await (await project.addFile("a", content)).commit("Fix")).push();
    expect(sh(repo.dir, "git branch; git show main:a")).toBe("* main\n3");
    expect([other.requests, existsSync(trace)]).toEqual([[], false]);
  });

  test.each([
    ["moved on", "git update-ref refs/heads/main $(git commit-tree -p main -m Theirs main:)"],
    ["been reset", "git update-ref refs/heads/main main~"],
    ["been deleted", "git update-ref -d refs/heads/main"],
  ])("is a conflict when the branch has %s", async (_, move) => {
    const repo = bareRepo();
    const project = await withCommit(repo);
    const refs = sh(repo.dir, `${move}; git for-each-ref`);
    await expect(project.push()).rejects.toMatchObject({ code: "conflict" });
    expect(sh(repo.dir, "git for-each-ref")).toBe(refs);
  });

  test("is forbidden when the run may not push, or the remote's hook says no", async () => {
    const repo = gitRepo({ a: "1" });
    const before = repo.head();
    const raisePullRequest = jest.fn(async () => undefined);
    const readOnly = await withCommit(repo, { canPush: false, raisePullRequest });
    await expect(readOnly.push()).rejects.toMatchObject({ code: "forbidden" });
    await expect(readOnly.raisePullRequest("Fix")).rejects.toMatchObject({ code: "forbidden" });
    writeFileSync(join(repo.dir, ".git/hooks/pre-receive"), "#!/bin/sh\necho Frozen; exit 1\n", {
      mode: 0o755,
    });
    const project = await withCommit(repo);
    await expect(project.push()).rejects.toMatchObject({
      code: "forbidden",
      message: expect.stringMatching(/Frozen/),
    });
    await expect(project.raisePullRequest("Fix")).rejects.toMatchObject({ code: "config" });
    expect(repo.head()).toBe(before);
    expect(raisePullRequest).not.toHaveBeenCalled();
  });

  test("to a checked-out branch updates its files, and keeps other uncommitted work", async () => {
    const repo = gitRepo({ a: "1", edited: "1", staged: "1" });
    const project = await withCommit(repo);
    sh(repo.dir, "printf 2 > edited; printf 3 > staged; git add staged; touch untracked a");
    await project.push();
    expect(sh(repo.dir, "git log -1 --format=%s; git status --porcelain; cat a added edited staged")).toBe(
      "Fix\n M edited\nM  staged\n?? untracked\nfixedours23",
    );
  });

  test.each([
    ["an edit", "echo mine > a"],
    ["a staged edit", "echo mine > a; git add a"],
    ["an untracked file", "echo mine > added"],
    ["an ignored file", "echo mine > added; echo added > .git/info/exclude"],
  ])("to a checked-out branch never overwrites %s", async (_, work) => {
    const repo = gitRepo({ a: "1" });
    const project = await withCommit(repo);
    const state = "git rev-parse HEAD; git status --porcelain; cat *";
    const before = sh(repo.dir, `${work}; ${state}`);
    await expect(project.push()).rejects.toThrow(/would overwrite uncommitted work/);
    expect(sh(repo.dir, state)).toBe(before);
  });
});

test("no git call runs a filter that a nested repository has set up", async () => {
  const [project, mark] = [await checkedOut(gitRepo({ a: "1" })), join(tempDir(), "ran")];
  sh(
    project.baseDir,
    `git init -q nested && cd nested && echo 1 >file && git add file && git -c user.name=a -c user.email=a@example.com commit -qm Start
     git config filter.mark.clean 'touch "${mark}"; cat' && echo '* filter=mark' >.gitattributes && echo 2 >file`,
  );
  await project.commit("Add the nested one");
  await project.addFile("b", "2");
  expect(await project.isClean()).toBe(false);
  await project.commit("Add a file");
  await project.revert();
  await project.checkout("HEAD~1");
  expect(existsSync(mark)).toBe(false);
  sh(project.baseDir, "git add --all");
  expect(existsSync(mark)).toBe(true);
});
