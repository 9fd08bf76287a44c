import { describe, expect, jest, test } from "@jest/globals";
import { join } from "node:path";
import { inspectLocalRepository, snapshotWorkingTree } from "../../src/git/local.js";
import { watchRefs } from "../../src/git/watch-refs.js";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { tempDir } from "../helpers/temp-dir.js";
import { mirrorOf, sh } from "./fixtures.js";

describe("inspecting a local repository", () => {
  test("works from a subfolder, a linked worktree and a detached HEAD", async () => {
    const repo = gitRepo({ "src/a": "1" });
    const common = { gitDir: join(repo.dir, ".git"), bare: false, head: repo.head(), defaultBranch: "main" };
    const main = { ...common, root: repo.dir, branch: "main" };
    expect(await inspectLocalRepository(join(repo.dir, "src"))).toEqual(main);
    expect(await inspectLocalRepository(common.gitDir)).toEqual(main);
    const linked = join(tempDir(), "linked");
    repo.git("worktree", "add", "--detach", linked);
    expect(await inspectLocalRepository(linked)).toEqual({ ...common, root: linked });
  });

  test("takes the default branch from origin, and drops credentials from its URL", async () => {
    const origin = gitRepo({ a: "1" });
    origin.git("checkout", "-b", "release/next");
    const dir = tempDir();
    sh(dir, `git clone -q "${origin.dir}" .; git checkout -q main`);
    sh(dir, "git remote set-url origin https://bot:made-up@example.com/acme/shop.git");
    expect(await inspectLocalRepository(dir)).toMatchObject({
      branch: "main",
      defaultBranch: "release/next",
      originUrl: "https://example.com/acme/shop.git",
    });
  });

  test("describes an empty bare repository, and refuses a folder that is none", async () => {
    const dir = tempDir();
    await expect(inspectLocalRepository(dir)).rejects.toMatchObject({ code: "usage" });
    await expect(inspectLocalRepository(join(dir, "gone"))).rejects.toMatchObject({ code: "usage" });
    sh(dir, "git init -q --bare -b trunk");
    const expected = { root: dir, gitDir: dir, bare: true, branch: "trunk", defaultBranch: "trunk" };
    expect(await inspectLocalRepository(dir)).toEqual(expected);
  });
});

describe("a snapshot", () => {
  test("holds all uncommitted work, and touches neither index nor refs", async () => {
    const repo = gitRepo({ edited: "1", deleted: "1", ".gitignore": "ignored" });
    expect(await snapshotWorkingTree(repo.dir)).toBe(repo.head());
    sh(repo.dir, "printf 2 > edited; rm deleted; touch staged untracked ignored; git add staged");
    const state = () => sh(repo.dir, "cksum .git/index; git for-each-ref; git reflog; ls");
    const before = state();
    const snapshot = await snapshotWorkingTree(repo.dir);
    expect(state()).toBe(before);
    await using copy = await mirrorOf(repo).checkOut(snapshot);
    expect(sh(copy.dir, "ls; cat edited")).toBe("edited\nstaged\nuntracked\n2");
    expect(sh(copy.dir, "git rev-parse HEAD~")).toBe(repo.head());
  });

  test("works before the first commit", async () => {
    const repo = gitRepo();
    sh(repo.dir, "touch a");
    await using copy = await mirrorOf(repo).checkOut(await snapshotWorkingTree(repo.dir));
    expect(sh(copy.dir, "ls")).toBe("a");
  });
});

describe("watching refs", () => {
  function watch(dir: string) {
    const onChange = jest.fn();
    const watcher = watchRefs(join(dir, ".git"), onChange);
    const notices = async (script: string) => {
      onChange.mockClear();
      sh(dir, script);
      await eventually(() => expect(onChange).toHaveBeenCalled());
    };
    return { notices, onChange, [Symbol.dispose]: () => watcher[Symbol.dispose]() };
  }

  test("notices every kind of move by file events alone", async () => {
    jest.useFakeTimers({ doNotFake: ["setTimeout", "clearTimeout", "Date", "nextTick", "performance"] });
    try {
      using watcher = watch(gitRepo({ a: "1" }).dir);
      await watcher.notices("git commit -q --allow-empty -m Two");
      await watcher.notices("git branch deep/er/branch HEAD~");
      await watcher.notices("git branch -f deep/er/branch HEAD");
      await watcher.notices("git tag v1; git pack-refs --all");
      await watcher.notices("git tag -d v1");
      await watcher.notices("git branch -f deep/er/branch HEAD~");
    } finally {
      jest.useRealTimers();
    }
  });

  test("survives the repository vanishing and coming back", async () => {
    using watcher = watch(gitRepo({ a: "1" }).dir);
    await watcher.notices("rm -rf .git");
    await watcher.notices("git init -q");
    await watcher.notices("git commit -q --allow-empty -m Again");
  });
});
