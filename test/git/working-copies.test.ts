import { expect, test } from "@jest/globals";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { tempDir } from "../helpers/temp-dir.js";
import { mirrorOf, mirrorsIn, remoteAt, setEnvironment, sh } from "./fixtures.js";

/** Every path with its kind, mode and content, and git's view of them. */
const stateOf = (dir: string) =>
  sh(
    dir,
    `find . -path ./.git -prune -o -exec ls -ld {} + | awk '{ print $1, $NF }' | sort
     find . -path ./.git -prune -o -type f -exec cksum {} + | sort
     ls .git; cat .git/config; git for-each-ref; git status --porcelain --ignored; git ls-files -v`,
  );

test("a working copy is a real repository, on a branch of any legal name", async () => {
  const repo = gitRepo({ a: "1" });
  repo.git("tag", "-a", "v1.0.0", "-m", "One");
  const sha = repo.commit({ a: "2" });
  const mirror = mirrorOf(repo);
  for (const branch of ["feat/größe#12+50%", '-q"x";y', "v1.0.0"]) {
    await using copy = await mirror.checkOut(sha, { branch });
    expect(sh(copy.dir, "git symbolic-ref HEAD")).toBe(`refs/heads/${branch}`);
    expect(sh(copy.dir, "git describe --tags")).toMatch(/^v1\.0\.0-1-g/);
    expect(sh(copy.dir, "git status --porcelain; git remote get-url origin")).toBe(repo.dir);
    expect(sh(copy.dir, "echo 3 > a; git commit -qam Third; git rev-list --count HEAD")).toBe("3");
  }
  await using detached = await mirror.checkOut(sha);
  expect(sh(detached.dir, "git branch --show-current; git rev-parse HEAD")).toBe(sha);
  await expect(mirror.checkOut(sha, { branch: "../x" })).rejects.toMatchObject({ code: "invalid" });
});

test("copies that are used at once are apart, and cannot move the mirror's refs", async () => {
  const repo = gitRepo({ a: "1" });
  repo.git("tag", "v1");
  const mirror = mirrorOf(repo);
  const [one, two] = await Promise.all([1, 2].map(() => mirror.checkOut(repo.head(), { branch: "main" })));
  const refs = sh(mirror.dir, "git for-each-ref");
  sh(one.dir, "echo 2 > a; git commit -qam Two; git tag -d v1; git branch other; git gc -q --prune=now");
  expect(sh(mirror.dir, "git fsck; git for-each-ref")).toBe(refs);
  expect(sh(two.dir, "cat a; git tag")).toBe("1v1");
});

test.each([
  ["edits, deletes and adds", "echo 9 > src/a; rm b; mkdir -p out/x empty; echo x > out/x/y; echo x > z.log"],
  ["hides an edit of the same size", "cp -p b ../b; printf 9 > b; touch -r ../b b; rm ../b"],
  ["tampers with the index", "git update-index --skip-worktree b; echo 9 > b; git rm -q --cached src/a"],
  ["tampers with .git", "git config x.y z; mkdir .git/hooks; git commit -q --allow-empty -m x; git tag x"],
  ["deletes .git", "rm -rf .git"],
  [
    "changes modes",
    "chmod 600 b; chmod +x src/a; chmod 555 src; mkdir -p ro/in; chmod 0 ro/in; chmod 555 ro",
  ],
  ["leaves what git clean misses", "git init -q src; mkfifo src/pipe; echo x > vendor/lib/x"],
  ["swaps folders and makes links", "mv src tmp; mv doc src; mv tmp doc; rm b; ln -s src b"],
  ["locks its folder", "chmod 500 ."],
  ["deletes its folder", 'rm -rf "$PWD"'],
])("nothing reaches the next goal from one that %s", async (_, mischief) => {
  const repo = gitRepo({ "src/a": "1", "doc/a": "2", b: "3", ".gitignore": "*.log", gone: "4" });
  sh(repo.dir, `git update-index --add --cacheinfo 160000,${repo.head()},vendor/lib; git commit -qm Sub`);
  const first = repo.head();
  sh(repo.dir, "git rm -q gone; git commit -qm Less");
  const mirror = mirrorOf(repo);
  await using fresh = await mirror.checkOut(repo.head(), { branch: "main" });
  const used = await mirror.checkOut(first, { branch: "other" });
  sh(used.dir, mischief);
  await used[Symbol.asyncDispose]();
  await used[Symbol.asyncDispose]();
  expect(existsSync(used.dir)).toBe(false);
  await using next = await mirror.checkOut(repo.head(), { branch: "main" });
  expect(stateOf(next.dir)).toBe(stateOf(fresh.dir));
});

test.each([
  ["only adds", (dir) => writeFileSync(join(dir, "new"), "x")],
  ["deletes", (dir) => rmSync(join(dir, "z"))],
  ["edits", (dir) => writeFileSync(join(dir, "z"), "9")],
  ["swaps two folders", (dir) => sh(dir, "mv src tmp; mv doc src; mv tmp doc")],
  ["changes a mode", (dir) => chmodSync(join(dir, "z"), 0o600)],
  ["makes a file executable", (dir) => chmodSync(join(dir, "z"), 0o755)],
])("the next goal of the same commit gets nothing from one that at once %s", async (_, mischief) => {
  const repo = gitRepo({ "src/a": "1", "doc/a": "3", z: "2" });
  const [mirror, sha] = [mirrorOf(repo), repo.head()];
  await using fresh = await mirror.checkOut(sha, { branch: "main" });
  // Often enough that some change falls within the clock's tick in which git wrote the file.
  for (let turn = 0; turn < 7; turn++) {
    await using used = await mirror.checkOut(sha, { branch: "other" });
    expect([readFileSync(join(used.dir, "z"), "utf8"), statSync(join(used.dir, "z")).mode]).toEqual([
      "2",
      statSync(join(fresh.dir, "z")).mode,
    ]);
    mischief(used.dir);
  }
  await using next = await mirror.checkOut(sha, { branch: "main" });
  expect(stateOf(next.dir)).toBe(stateOf(fresh.dir));
  expect(sh(next.dir, "printf 7 > z; git status --porcelain")).toBe("M z");
});

test("a copy is reused, unless new attributes would change its files", async () => {
  const repo = gitRepo({ "src/a.txt": "1\n", "src/.gitattributes": "" });
  const mirror = mirrorOf(repo);
  const inspect = async (sha: string) => {
    await using copy = await mirror.checkOut(sha);
    return { folder: statSync(join(copy.dir, "src")).ino, size: statSync(join(copy.dir, "src/a.txt")).size };
  };
  const first = await inspect(repo.head());
  expect(await inspect(repo.commit({ b: "" }))).toEqual(first);
  const changed = await inspect(repo.commit({ "src/.gitattributes": "*.txt eol=crlf" }));
  expect(changed.size).toBe(3);
  expect(changed.folder).not.toBe(first.folder);
});

test("spare copies are bounded, and closing removes them all", async () => {
  const repo = gitRepo({ a: "1" });
  const sha = repo.head();
  const mirrors = mirrorsIn();
  const mirror = mirrors.of(remoteAt(repo.dir));
  const copies = await Promise.all(Array.from({ length: 15 }, () => mirror.checkOut(sha)));
  const work = dirname(copies[0].dir);
  for (const copy of copies) await copy[Symbol.asyncDispose]();
  await eventually(() => expect(readdirSync(work)).toHaveLength(12));
  await mirrors[Symbol.asyncDispose]();
  expect(readdirSync(work)).toEqual([]);
  await expect(mirror.checkOut(sha)).rejects.toMatchObject({ code: "canceled" });
});

test("copies that a crash left are removed on opening", async () => {
  const repo = gitRepo({ a: "1" });
  const dir = tempDir();
  const abandoned = await mirrorsIn(dir).of(remoteAt(repo.dir)).checkOut(repo.head());
  sh(abandoned.dir, "mkdir -p ro/in; chmod 555 ro");
  mirrorsIn(dir);
  await eventually(() => expect(existsSync(abandoned.dir)).toBe(false));
});

test("the user's git settings and variables change nothing", async () => {
  const repo = gitRepo({ a: "1\n" });
  const sha = repo.head();
  const home = tempDir();
  sh(home, "mkdir -p hooks .config/git; echo '* eol=crlf' > .config/git/attributes");
  writeFileSync(join(home, "hooks/reference-transaction"), "#!/bin/sh\nexit 1\n", { mode: 0o755 });
  writeFileSync(join(home, ".gitconfig"), `[core]\nautocrlf = true\nhooksPath = ${home}/hooks\n`);
  setEnvironment({ HOME: home, GIT_DIR: home, GIT_INDEX_FILE: home, GIT_OBJECT_DIRECTORY: home });
  await using copy = await mirrorOf(repo).checkOut(sha);
  expect(sh(copy.dir, "wc -c < a; git rev-parse origin/main")).toBe(`2\n${sha}`);
});
