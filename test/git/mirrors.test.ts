import { describe, expect, test } from "@jest/globals";
import { buildSync } from "esbuild";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { tempDir } from "../helpers/temp-dir.js";
import { mirrorOf, mirrorsIn, remoteAt, serveRepo, setEnvironment, sh } from "./fixtures.js";

const ZEROS = "0".repeat(40);
const UNKNOWN = "1".repeat(40);

/** Puts a git on PATH that runs the script first. There, `$git` is the real one. */
function beforeEachFetch(script: string) {
  const bin = tempDir();
  const wrapper = `#!/bin/sh
    git="${sh(bin, "command -v git")}"
    if [ "$1" = fetch ]; then ${script}; fi
    exec "$git" "$@"`;
  writeFileSync(join(bin, "git"), wrapper, { mode: 0o755 });
  setEnvironment({ PATH: `${bin}:${process.env.PATH}` });
}

describe("getting a commit", () => {
  test("takes one fetch however many ask, and none when it is there", async () => {
    const repo = gitRepo({ a: "1" });
    const commits = [repo.head(), repo.commit({ a: "2" })];
    const server = await serveRepo(repo.dir);
    const dir = tempDir();
    const mirrors = mirrorsIn(dir);
    expect(readdirSync(dir)).toEqual([]);
    const wanted = [...commits, ...commits, ...commits];
    expect(await Promise.all(wanted.map((sha) => mirrors.of(server.remote).ensureCommit(sha)))).toEqual(
      wanted,
    );
    await mirrors.of(server.remote).ensureCommit(repo.head().toUpperCase());
    expect(server.fetches()).toBe(1);
  });

  test("waits for the tags of a fetch that has already stored the commit", async () => {
    const repo = gitRepo({ a: "1" });
    const [sha, gate] = [repo.head(), tempDir()];
    repo.git("tag", "v1");
    sh(gate, "mkfifo open");
    beforeEachFetch(`"$git" fetch -q "${repo.dir}" ${sha}; touch "${gate}/stored"; cat "${gate}/open"`);
    const mirror = mirrorOf(repo);
    const first = mirror.ensureCommit(sha);
    await eventually(() => expect(readdirSync(gate)).toContain("stored"));
    const second = mirror.checkOut(sha);
    // Git answers in order, so the second caller has seen the commit by now.
    await mirror.objects.tree(sha);
    sh(gate, ": > open");
    await first;
    expect(sh((await second).dir, "git tag")).toBe("v1");
  });

  test("peels an annotated tag, and fetches a new tag on a commit that it has", async () => {
    const repo = gitRepo({ a: "1" });
    const mirror = mirrorOf(repo);
    repo.git("tag", "-a", "v1.0.0", "-m", "One");
    expect(await mirror.ensureCommit(repo.git("rev-parse", "v1.0.0"))).toBe(repo.head());
    repo.git("tag", "v1.0.1");
    await mirror.ensureCommit(repo.head(), { ref: "refs/tags/v1.0.1" });
    await using copy = await mirror.checkOut(repo.head());
    expect(sh(copy.dir, "git tag")).toBe("v1.0.0\nv1.0.1");
  });

  test("finds commits on no branch: detached, forced away, or of a pull request", async () => {
    const repo = gitRepo({ a: "1" });
    const mirror = mirrorOf(repo);
    const forced = repo.commit({ a: "forced" });
    repo.git("reset", "--hard", "HEAD~");
    repo.git("checkout", "--detach");
    const pulled = repo.commit({ a: "pulled" });
    repo.git("update-ref", "refs/pull/7/head", pulled);
    expect(await mirror.ensureCommit(pulled)).toBe(pulled);
    expect(await mirror.ensureCommit(forced)).toBe(forced);
    const detached = repo.commit({ a: "detached" });
    expect(await mirror.ensureCommit(detached, { ref: "--upload-pack=false" })).toBe(detached);
  });

  test.each(["git checkout -q main", "git checkout -q --detach; git branch -D main"])(
    "works from a shallow clone after %s",
    async (setUp) => {
      const origin = gitRepo({ a: "1" });
      origin.commit({ a: "2" });
      const dir = tempDir();
      sh(
        dir,
        `git clone -q --depth 1 "file://${origin.dir}" .; ${setUp}; git commit -q --allow-empty -m Top`,
      );
      await using copy = await mirrorOf({ dir }).checkOut(sh(dir, "git rev-parse HEAD"));
      expect(sh(copy.dir, "git log --format=%s; cat a")).toBe("Top\nChange things\n2");
    },
  );

  test("follows a rename, and a branch that became a folder of branches", async () => {
    const repo = gitRepo({ a: "1" });
    const mirrors = mirrorsIn();
    repo.git("branch", "feat");
    await mirrors.of({ id: "7", url: repo.dir }).ensureCommit(repo.head());
    repo.git("branch", "-m", "feat", "feat/one");
    const next = repo.commit();
    sh(repo.dir, "mv ../shop ../store");
    const renamed = mirrors.of({ id: "7", url: join(repo.dir, "../store") });
    expect(await renamed.ensureCommit(next)).toBe(next);
    expect(sh(renamed.dir, "git branch --format='%(refname:short)'")).toBe("feat/one\nmain");
    expect(mirrors.of({ id: "a/b", url: "/" }).dir).not.toBe(mirrors.of({ id: "a-b", url: "/" }).dir);
  });

  test("tells a missing commit from a missing remote and from bad input", async () => {
    const mirror = mirrorOf(gitRepo({ a: "1" }));
    await expect(mirror.ensureCommit(UNKNOWN)).rejects.toMatchObject({ code: "not-found" });
    await expect(mirror.ensureCommit(ZEROS)).rejects.toMatchObject({ code: "not-found" });
    await expect(mirrorOf(gitRepo()).ensureCommit(UNKNOWN)).rejects.toMatchObject({ code: "not-found" });
    await expect(mirror.ensureCommit("--all")).rejects.toMatchObject({ code: "invalid" });
    const gone = mirrorOf({ dir: join(tempDir(), "gone") });
    await expect(gone.ensureCommit(UNKNOWN)).rejects.toMatchObject({ code: "unavailable" });
  });

  test("says so when git is missing", async () => {
    const repo = gitRepo({ a: "1" });
    const sha = repo.head();
    setEnvironment({ PATH: tempDir() });
    await expect(mirrorOf(repo).ensureCommit(sha)).rejects.toThrow(/Install git/);
  });

  test("says so when git finds the disk full", async () => {
    const repo = gitRepo({ a: "1" });
    beforeEachFetch('echo "fatal: write error: No space left on device" >&2; exit 128');
    await expect(mirrorOf(repo).ensureCommit(repo.head())).rejects.toMatchObject({ code: "disk-full" });
  });
});

describe("a mirror's folder", () => {
  test.each([
    ["stale locks", "touch refs/heads/main.lock packed-refs.lock shallow.lock objects/pack/tmp_pack_x"],
    ["half of its files", "rm -r refs objects; : > HEAD; echo '[co' > config"],
    ["an empty ref", ": > refs/heads/main"],
    ["a pack cut short", "chmod u+w objects/pack/*; for f in objects/pack/*.pack; do echo PACK > $f; done"],
  ])("is mended when a crash left %s", async (_, damage) => {
    const repo = gitRepo({ a: "1", b: "kept" });
    const dir = tempDir();
    const first = mirrorsIn(dir);
    await first.of(remoteAt(repo.dir)).ensureCommit(repo.head());
    await first[Symbol.asyncDispose]();
    const mirror = mirrorsIn(dir).of(remoteAt(repo.dir));
    sh(mirror.dir, damage);
    await using copy = await mirror.checkOut(repo.commit({ a: "2" }));
    expect(sh(copy.dir, "cat a b; git rev-parse origin/main")).toBe(`2kept${repo.head()}`);
  });

  test("comes back when it is deleted under us", async () => {
    const repo = gitRepo({ a: "1" });
    const mirror = mirrorOf(repo);
    await mirror.ensureCommit(repo.head());
    rmSync(mirror.dir, { recursive: true });
    await using copy = await mirror.checkOut(repo.head());
    expect(sh(copy.dir, "cat a")).toBe("1");
  });

  test("is repacked without losing a forced-away commit that a working copy uses", async () => {
    const repo = gitRepo({ a: "1" });
    const mirror = mirrorOf(repo);
    await using copy = await mirror.checkOut(repo.commit({ a: "forced away" }));
    repo.git("reset", "--hard", "HEAD~");
    sh(repo.dir, "seq 60 | sed 's|.*|create refs/tags/v& HEAD|' | git update-ref --stdin");
    for (let push = 0; push < 25; push++) {
      await mirror.ensureCommit(sh(repo.dir, `git commit -q --allow-empty -m ${push}; git rev-parse HEAD`));
    }
    await eventually(() =>
      expect(sh(mirror.dir, "git count-objects -v")).toMatch(/^count: 0$.*^packs: \d$/ms),
    );
    expect(readdirSync(join(mirror.dir, "refs/tags"))).toEqual([]);
    expect(sh(copy.dir, "git fsck --no-dangling; git show HEAD:a")).toBe("forced away");
    await using later = await mirror.checkOut(repo.head());
    expect(sh(later.dir, "git tag | wc -l")).toBe("60");
  });
});

describe("history", () => {
  test("lists commits, newest first, and knows their order", async () => {
    const repo = gitRepo({ a: "1" });
    const [first, second, third] = [repo.head(), repo.commit(), repo.commit({}, "Größe 🎉\n\nWhy.")];
    const mirror = mirrorOf(repo);
    const person = { name: "Test Author", email: "author@example.com" };
    const timestamp = expect.stringMatching(/^\d{4}-\d\d-\d\dT/);
    expect(await mirror.log(third, { exclude: [first, UNKNOWN, ZEROS, "--all"], limit: 10 })).toEqual([
      {
        sha: third,
        parents: [second],
        message: "Größe 🎉\n\nWhy.",
        timestamp,
        author: person,
        committer: person,
      },
      expect.objectContaining({ sha: second }),
    ]);
    expect(await mirror.log(second, { limit: 1 })).toHaveLength(1);
    expect(await mirror.log(first, { limit: 5 })).toMatchObject([{ parents: [] }]);
    expect(await mirror.isAncestor(first, third)).toBe(true);
    expect(await mirror.isAncestor(third, third)).toBe(true);
    expect(await mirror.isAncestor(third, first)).toBe(false);
    expect(await mirror.isAncestor(UNKNOWN, first)).toBe(false);
  });

  test("changed files cover every commit of a long push, and both paths of a rename", async () => {
    const repo = gitRepo({ "old.txt": "moved" });
    const before = repo.head();
    repo.commit({ "api/größe\n.ts": "x", "old.txt": null, "new.txt": "moved" });
    sh(repo.dir, "for i in $(seq 29); do git commit -q --allow-empty -m $i; done");
    const changed = await mirrorOf(repo).changedFiles({ before, after: repo.head() });
    expect(changed).toEqual(["api/größe\n.ts", "new.txt", "old.txt"]);
  });

  test("changed files of a merge and of a force push compare the two ends", async () => {
    const repo = gitRepo({ a: "1" });
    repo.git("checkout", "-b", "side");
    repo.commit({ one: "1" });
    const side = repo.commit({ two: "2" });
    repo.git("checkout", "main");
    const before = repo.commit({ main: "1" });
    repo.git("merge", "side", "-m", "Merge");
    const merged = repo.head();
    repo.git("reset", "--hard", side);
    const mirror = mirrorOf(repo);
    expect(await mirror.changedFiles({ before: merged, after: side })).toEqual(["main"]);
    expect(await mirror.changedFiles({ before, after: merged })).toEqual(["one", "two"]);
    expect(await mirror.changedSinceMergeBase(before, side)).toEqual(["one", "two"]);
    expect(await mirror.changedSinceMergeBase(UNKNOWN, side)).toBeUndefined();
  });

  test.each([undefined, ZEROS, UNKNOWN])("with before %s, unknown never means unchanged", async (before) => {
    const repo = gitRepo({ a: "1" });
    repo.git("checkout", "-b", "side");
    const side = repo.commit({ side: "1" });
    repo.git("checkout", "main");
    const main = repo.commit({ main: "1" });
    const mirror = mirrorOf(repo);
    expect(await mirror.changedFiles({ before, after: side, defaultBranch: "main" })).toEqual(["side"]);
    expect(await mirror.changedFiles({ before, after: main, defaultBranch: "main" })).toBeUndefined();
    expect(await mirror.changedFiles({ before, after: side, defaultBranch: "gone" })).toBeUndefined();
    expect(await mirror.changedFiles({ before, after: side })).toBeUndefined();
  });
});

test("reads objects of any size from more mirrors than it keeps processes for", async () => {
  const contents = [Buffer.alloc(0), Buffer.from("\n"), Buffer.alloc(300_000, "ab\n\0")];
  const repo = gitRepo(Object.fromEntries(contents.entries()));
  const sha = repo.head();
  const mirrors = mirrorsIn();
  const read = async (id: number) => {
    const mirror = mirrors.of({ id: String(id), url: repo.dir });
    const tree = await mirror.objects.tree(await mirror.ensureCommit(sha));
    const blobs = await Promise.all([...tree.values()].map((entry) => mirror.objects.blob(entry.id)));
    return blobs.map((blob, at) => blob.equals(contents[at]));
  };
  const results = await Promise.all(Array.from({ length: 18 }, (_, id) => read(id)));
  expect(results).toEqual(Array(18).fill([true, true, true]));
});

test("a mirror that nothing has used for long is removed, unless it has a working copy, and comes back on use", async () => {
  const repo = gitRepo({ a: "1" });
  const dir = tempDir();
  const mirrors = mirrorsIn(dir);
  const mirror = mirrors.of(remoteAt(repo.dir));
  const left = async (before: number) => {
    await mirrors.removeUnused(before);
    return readdirSync(join(dir, "repos")).length;
  };
  const copy = await mirror.checkOut(repo.head());
  expect(await left(Date.now() + 60_000)).toBe(1);
  await copy[Symbol.asyncDispose]();
  expect(await left(Date.now() - 60_000)).toBe(1);
  await eventually(async () => expect(await left(Date.now() + 60_000)).toBe(0));
  await using again = await mirror.checkOut(repo.commit({ a: "2" }));
  expect(sh(again.dir, "cat a; git log --oneline | wc -l")).toMatch(/^2\s*2$/);
});

test("a program that never closes its mirrors still gets its answers, and ends", () => {
  const repo = gitRepo({ a: "kept" });
  const dir = tempDir();
  const contents = `import { openMirrors } from "./src/git/mirrors.ts";
    const mirror = openMirrors(".").of(${JSON.stringify(remoteAt(repo.dir))});
    mirror.checkOut("${repo.head()}").then(async (copy) => {
      await copy[Symbol.asyncDispose]();
      const tree = await mirror.objects.tree("${repo.head()}");
      console.log(String(await mirror.objects.blob(tree.get("a").id)));
      setImmediate(() => console.log(process.getActiveResourcesInfo().includes("ProcessWrap")));
    });`;
  const stdin = { contents, resolveDir: process.cwd() };
  buildSync({ stdin, bundle: true, platform: "node", target: "node20", outfile: join(dir, "main.cjs") });
  expect(sh(dir, `"${process.execPath}" main.cjs`)).toBe("kept\nfalse");
});
