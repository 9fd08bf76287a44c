import { describe, expect, test } from "@jest/globals";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { projectAtCommit } from "../../src/project/commit-project.js";
import { folderProject } from "../../src/project/folder-project.js";
import { projectUtils } from "../../src/project/project-utils.js";
import type { Globs, Project } from "../../src/project/project.js";
import { mirrorOf, mirrorsIn, serveRepo } from "../git/fixtures.js";
import { gitRepo } from "../helpers/git-repo.js";
import { tempDir } from "../helpers/temp-dir.js";
import { ADD_SUBMODULE, allProjects, id, PNG, projectsFromGit } from "./fixtures.js";

const pathsOf = async (project: Project, globs?: Globs) =>
  (await project.getFiles(globs)).map((file) => file.path);
const textOf = async (project: Project, path: string) => (await project.findFile(path)).getContent();
const bytesOf = async (project: Project, path: string) => (await project.findFile(path)).getContentBuffer();
const invalid = { code: "invalid" };

describe.each(allProjects)("a project %s", (_, make) => {
  test("finds files and folders", async () => {
    const project = await make({ "src/größe.test.ts": "1", ".env": "2" });
    expect(project).toMatchObject({ name: "shop", id });
    const file = await project.findFile("./src//größe.test.ts");
    expect(file).toMatchObject({ path: "src/größe.test.ts", name: "größe.test.ts", extension: "ts" });
    expect([await file.getContent(), file.getContentSync(), await file.isBinary()]).toEqual([
      "1",
      "1",
      false,
    ]);
    expect(project.findFileSync(".env")?.extension).toBe("");
    for (const path of ["src", "gone", "gone/x", ".env/x", ".git/HEAD", ""]) {
      expect([await project.hasFile(path), project.fileExistsSync(path)]).toEqual([false, false]);
      expect(await project.getFile(path)).toBeUndefined();
    }
    await expect(project.findFile("gone")).rejects.toMatchObject({ code: "not-found" });
    const folders = await Promise.all(
      ["src", "src/", ".", "sr", ".env"].map((path) => project.hasDirectory(path)),
    );
    expect(folders).toEqual([true, true, true, false, false]);
  });

  test("matches globs, dotfiles too, but not what builds make", async () => {
    const visible = [".ci/a.ts", "a.ts", "app/[id]/p.tsx", "src/b.js", "src/target/c.ts", "src2/d.ts"];
    const hidden = ["node_modules/x.ts", "src/node_modules/y.ts", "target/z.ts"];
    const project = await make(Object.fromEntries([...hidden, ...visible].map((path) => [path, ""])));
    expect(await pathsOf(project)).toEqual(visible);
    expect(await project.totalFileCount()).toBe(6);
    expect(await pathsOf(project, "**/*.ts")).toEqual([".ci/a.ts", "a.ts", "src/target/c.ts", "src2/d.ts"]);
    expect(await pathsOf(project, ["src/**", "!**/*.js"])).toEqual(["src/target/c.ts"]);
    expect(await pathsOf(project, ["./*.ts", "src/*.{js,ts}"])).toEqual(["a.ts", "src/b.js"]);
    expect(await pathsOf(project, "!**/*.ts")).toEqual(["app/[id]/p.tsx", "src/b.js"]);
    expect(await pathsOf(project, "app/[id]/p.tsx")).toEqual(["app/[id]/p.tsx"]);
    for (const glob of ["target/**", "gone/**", "a.ts/*", "../**", "", []]) {
      expect(await pathsOf(project, glob)).toEqual([]);
    }
    expect(await project.hasFile("target/z.ts")).toBe(true);
  });

  test("adds, overwrites, moves and deletes", async () => {
    const project = await make({ "a/one": "1", "a/b/two": "2", "ab/three": "3", four: "4" });
    const handle = await project.findFile("four");
    await project.addFile("four", "new");
    project.addFileSync("c/d/five", Buffer.from("5"));
    expect(await handle.getContent()).toBe("new");
    await project.makeExecutable("four");
    await (await handle.setPath("bin/four")).rename("run");
    await handle.setContent("newer");
    expect([handle.path, await handle.isExecutable()]).toEqual(["bin/run", true]);
    await project.moveFile("c/d/five", "ab/three");
    await project.moveFile("ab/three", "ab/three");
    await project.deleteDirectory("a");
    await project.moveFile("gone", "x");
    await project.deleteFile("gone");
    await project.deleteFile("ab");
    await project.deleteDirectory("bin/run");
    expect(await pathsOf(project)).toEqual(["ab/three", "bin/run"]);
    expect([await textOf(project, "ab/three"), await project.hasDirectory("c")]).toEqual(["5", false]);
    await project.deleteFile("bin/run");
    await expect(handle.setContent("back")).rejects.toMatchObject({ code: "not-found" });
  });

  test("refuses paths outside itself, in .git, or in the way of another", async () => {
    const project = await make({ "src/a": "1" });
    for (const path of [
      "../x",
      "src/../../x",
      join(tempDir(), "x"),
      ".git/x",
      "a/.GIT/x",
      "",
      "src",
      "src/a/b",
    ]) {
      await expect(project.addFile(path, "")).rejects.toMatchObject(invalid);
      await expect(project.moveFile("src/a", path)).rejects.toMatchObject(invalid);
    }
    await expect(project.getFile("../x")).rejects.toMatchObject(invalid);
    await expect(project.deleteDirectory(".")).rejects.toMatchObject(invalid);
    expect(await pathsOf(project)).toEqual(["src/a"]);
  });

  test("keeps encodings, marks and line endings, and names what it cannot edit", async () => {
    const filesWith = (word: string) => ({
      crlf: Buffer.from(`a\r\n${word}\r\n`),
      mixed: Buffer.from(`a\r\n${word}\n`),
      bom: Buffer.from(`\uFEFFß ${word}`),
      latin1: Buffer.from(`größe=${word}\x80`, "latin1"),
      utf16le: Buffer.from(`\uFEFF€ ${word}\r\n`, "utf16le"),
      utf16be: Buffer.from(`\uFEFF€ ${word}`, "utf16le").swap16(),
    });
    const project = await make({ ...filesWith("old"), png: PNG, other: PNG.subarray(0, 12) });
    await projectUtils.doWithFiles(project, "**/*", (file) => file.replace(/o(ld)/, "né$1"));
    await (await project.findFile("latin1")).replaceAll("=", "→");
    for (const [path, bytes] of Object.entries({ ...filesWith("néld"), png: PNG })) {
      expect((await bytesOf(project, path)).toString("hex")).toBe(bytes.toString("hex"));
    }
    expect(project.skippedFiles).toEqual([
      { path: "png", reason: "it is a binary file" },
      { path: "latin1", reason: expect.stringContaining("→") },
    ]);
  });

  test("replaces plain text across lines, loses no concurrent edit, and shares no buffer", async () => {
    const project = await make({ a: "x.\r\ny x.\r\ny z\r\n" });
    const file = await project.findFile("a");
    (await file.getContentBuffer()).fill(0);
    await Promise.all([file.replaceAll("x.\ny", "$&\n"), file.replace(/z/, "Z")]);
    expect(await file.getContent()).toBe("$&\r\n $&\r\n Z\r\n");
    expect(file.setContentSync(Buffer.from("lf\n")).getContentSync()).toBe("lf\n");
  });

  test("works with projectUtils", async () => {
    const project = await make(
      Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`${n + 10}.txt`, `${n}`])),
    );
    const tens = async (file: { getContent(): Promise<string> }) => (await file.getContent()).endsWith("0");
    const gathered = await projectUtils.gatherFromFiles(
      project,
      "*",
      async (file) => (await tens(file)) && file.name,
    );
    expect(gathered).toEqual(["10.txt", "20.txt", "30.txt", "40.txt"]);
    expect((await projectUtils.fileIterator(project, "4*", tens).next()).value?.path).toBe("40.txt");
    expect(await projectUtils.fileExists(project, "*", (file) => file.name === "49.txt")).toBe(true);
    expect(await projectUtils.deleteFiles(project, "*", tens)).toBe(4);
    expect(await projectUtils.fileExists(project, "*", tens)).toBe(false);
    expect(await projectUtils.countFiles(project, "*.txt")).toBe(36);
    await expect(projectUtils.doWithFiles(project, "*", () => Promise.reject("no"))).rejects.toBe("no");
  });
});

describe.each(projectsFromGit)("a project %s", (_, make) => {
  test("reads through links inside it, and never writes through one", async () => {
    const outside = tempDir();
    writeFileSync(join(outside, "key"), "old");
    const links = `ln -s docs/real link; ln -s docs folder; ln -s loop loop; ln -s .git/HEAD head
      ln -s "${outside}" out; ln -s "../../../../../../../../../..${outside}/key" docs/up; git add -A`;
    const project = await make({ "docs/real": "old" }, links);
    expect(await pathsOf(project, ["**", "folder/*"])).toEqual(["docs/real"]);
    expect([await textOf(project, "link"), await textOf(project, "folder/real")]).toEqual(["old", "old"]);
    for (const path of ["out/key", "docs/up", "loop", "head"])
      expect(await project.hasFile(path)).toBe(false);

    await (await project.findFile("link")).setContent("new");
    expect(project.skippedFiles).toEqual([{ path: "link", reason: "it is a link to docs/real" }]);
    for (const path of ["link", "docs/up", "out/key", "out/new"]) {
      await expect(project.addFile(path, "new")).rejects.toMatchObject(invalid);
    }
    await expect(project.deleteFile("out/key")).rejects.toMatchObject(invalid);
    await project.deleteFile("link");
    await project.deleteFile("out");
    await project.deleteDirectory("folder");
    expect([await project.hasFile("link"), await textOf(project, "docs/real")]).toEqual([false, "old"]);
    expect([readdirSync(outside), readFileSync(join(outside, "key"), "utf8")]).toEqual([["key"], "old"]);
  });

  test("sees a submodule as a folder that it cannot enter", async () => {
    const project = await make({ "vendor/a": "1" }, ADD_SUBMODULE);
    expect(await pathsOf(project, "**/*")).toEqual([".gitmodules", "vendor/a"]);
    await project.deleteFile("vendor/a");
    expect([await project.hasFile("vendor/lib"), await project.hasDirectory("vendor/lib")]).toEqual([
      false,
      true,
    ]);
    await expect(project.addFile("vendor/lib/x", "")).rejects.toThrow(/is a submodule/);
  });
});

describe("a project at a commit", () => {
  test("fetches on the first read, keeps the mirror's error code, and can try again", async () => {
    const repo = gitRepo({ "src/a": "1" });
    const server = await serveRepo(repo.dir, "made-up");
    let password = "wrong";
    const mirror = mirrorsIn().of({
      ...server.remote,
      credentials: async () => ({ username: "bot", password }),
    });
    const project = projectAtCommit(mirror, { ...id, sha: repo.head() });
    expect(() => project.fileExistsSync("src/a")).toThrow(/not been fetched/);
    expect(server.requests).toEqual([]);
    await expect(project.hasFile("src/a")).rejects.toMatchObject({ code: "forbidden" });
    password = "made-up";
    expect(await project.hasFile("other")).toBe(false);
    expect(project.findFileSync("src/a")?.getContentSync()).toBe("1");
  });

  test("keeps its changes to itself", async () => {
    const repo = gitRepo({ "src/a": "1" });
    const mirror = mirrorOf(repo);
    const [one, two] = [1, 2].map(() => projectAtCommit(mirror, { ...id, sha: repo.head() }));
    await (await one.addFile("src/b", "2")).deleteFile("src/a");
    expect([await pathsOf(one), await pathsOf(two)]).toEqual([["src/b"], ["src/a"]]);
  });
});

test("a folder that is missing is named", () => {
  expect(() => folderProject(join(tempDir(), "gone"))).toThrow(/no folder .*gone/);
});
