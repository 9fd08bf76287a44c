import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { existsSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { InMemoryProject } from "../../src/index.js";
import { parseVersionRange } from "../../src/rug/archive/ranges.js";
import { compareVersions } from "../../src/rug/archive/versions.js";
import { loadRugArchive } from "../../src/rug/index.js";
import { gitRepo } from "../helpers/git-repo.js";
import { tempDir } from "../helpers/temp-dir.js";
import { archiveOf, editor, folderOf, manifest } from "./archives.js";

describe("versions", () => {
  test("are in Maven's order", () => {
    const ascending =
      "0.9 1-alpha 1-a2 1-beta-1 1.0.0-m4 1-rc1 1-SNAPSHOT 1 1-sp1 1-b 1.0.0-m.4 1.0.0-m.10 1.0.1 1.2 1.10 1.9007199254740992 1.9007199254740993";
    expect(ascending.split(" ").reverse().sort(compareVersions).join(" ")).toBe(ascending);
    for (const same of ["1.0.0", "1-GA", "1_final", "01."]) expect(compareVersions("1", same)).toBe(0);
    expect(compareVersions("1-cr1", "1.0.RC.1")).toBe(0);
  });

  test.each([
    ["1.4.0", "1.4.1", false],
    ["[1.4]", "1.4.0", true],
    ["[1.0,2.0)", "1.0.0", true],
    ["[1.0,2.0)", "2.0.0", false],
    ["[1.0,2.0)", "2.0.0-rc1", true],
    ["[1.0,2.0)", "1.0.0-rc1", false],
    ["(1.0,2.0]", "1.0", false],
    ["[1.5,)", "1.10", true],
    ["(,1.0]", "1.0-sp1", false],
    ["(,1.0],[1.2,)", "1.1", false],
    ["(,1.1),(1.1,)", "1.1.1", true],
    ["[1.2.*]", "1.2.9", true],
    ["[1.2.*]", "1.3-alpha", false],
    ["[0.13.0, 1.0.0)", "1.0.0-m.4", false],
    ["[1.0.0-m.4,2.0.0)", "1.0.0-m.10", true],
    ["[1.0.0-m.4,2.0.0)", "1.0.0", false],
    ["^1.0.0-m.4", "1.0.0-m.7", true],
    ["^1.2.0", "2.0.0-rc1", false],
    ["1.x", "1.9", true],
  ])("%s includes %s: %s", (range, version, expected) => {
    expect(parseVersionRange(range).includes(version)).toBe(expected);
  });

  test.each(["(1.0)", "[1.0,2.0", "[2.0,1.0]", "[1,2,3]", "", "[]", "[1,2)[3,4)"])(
    "%j is no range",
    (text) => {
      expect(() => parseVersionRange(text)).toThrow("is not a version range");
    },
  );

  test("have a total order, which ranges follow", () => {
    const part = fc.tuple(
      fc.constantFrom(".", "-", "_", ""),
      fc.constantFrom("0", "1", "10", "a", "m", "rc", "ga", "sp", "x"),
    );
    const version = fc.array(part, { maxLength: 5 }).map((parts) => `1${parts.flat().join("")}`);
    const holds = (versions) => {
      const [low, middle, high] = versions.sort(compareVersions);
      expect(compareVersions(low, high)).toBeLessThanOrEqual(0);
      expect(compareVersions(low, middle) + compareVersions(middle, low)).toBe(0);
      expect(parseVersionRange(`[${low},${high}]`).includes(middle)).toBe(true);
      const isOutside = parseVersionRange(`(,${low}],[${high},)`).includes(middle);
      expect(parseVersionRange(`(${low},${high})`).includes(middle)).toBe(!isOutside);
    };
    fc.assert(fc.property(fc.tuple(version, version, version), holds), { seed: 1, numRuns: 500 });
  });
});

describe("a manifest", () => {
  test("merges manifest.yml with a nameless package.json, as Windows saves them", async () => {
    const yaml =
      "group: acme\r\nartifact: old\r\nversion: 1.10\r\nrequires: '[0.8.0,1.0.0)'\r\ndependencies:\r\nextensions:\r\n  - com.acme:tools:[1,2)\r\n";
    const archive = await archiveOf({
      ".atomist/manifest.yml": Buffer.from(`\ufeff${yaml}`, "utf16le"),
      ".atomist/package.json": '\ufeff{ "description": "Old" }',
    });
    expect(archive.manifest).toMatchObject({ id: "acme:old", version: "1.10", description: "Old" });
    expect(archive.warnings).toEqual([
      expect.stringContaining("requires Rug [0.8.0,1.0.0), but this runtime is 1.0.0-m.7"),
      expect.stringContaining("needs the extension com.acme:tools [1,2), which no installed npm package"),
    ]);
  });

  test.each([
    [{ "README.md": "" }, "there is no .atomist/package.json"],
    [{ ".atomist/package.json": "{" }, ".atomist/package.json cannot be read"],
    [{ ".atomist/package.json": '{"name": "a", "version": "1"}' }, "has no requires"],
    [manifest("a", "1", { requires: "[2,1]" }), 'requires: "[2,1]" is not a version range'],
    [manifest("a", "1", { dependencies: { b: "1" } }), '"b" must be a group and an artifact'],
  ])("says what is wrong with %j", async (files, message) => {
    await expect(loadRugArchive(folderOf(files))).rejects.toThrow(message);
  });
});

describe("dependencies", () => {
  const stamp = (text) => editor("Stamp", `project.addFile("stamp", "${text}");`);
  const needing = (dependencies) => manifest("app", "1.0.0", { dependencies });
  const shelf = tempDir();
  folderOf(manifest("web", "2.0.0", { dependencies: { "acme:base": "[1,1.10)" } }), join(shelf, "web"));
  folderOf(manifest("db", "1.0.0", { dependencies: { "acme:base": "[2,)" } }), join(shelf, "db"));
  folderOf({ ".atomist/package.json": "{" }, join(shelf, "broken"));
  const base = gitRepo();
  for (const version of ["1.2.0", "1.9.0", "1.10.0", "2.0.0"]) {
    base.commit({ ...manifest("base", version), ...stamp(version) });
    base.git("tag", `v${version}`);
  }
  const sources = [shelf, `file://${base.dir}`];
  process.env.XDG_CACHE_HOME = tempDir();

  test("are cloned once for each place of a tag, and dropped after a month without use", async () => {
    const cache = join(process.env.XDG_CACHE_HOME, "open-sdm/rugs");
    const repo = gitRepo();
    const release = (text) => {
      repo.commit({ ...manifest("base", "3.0.0"), ...stamp(text) });
      repo.git("tag", "--force", "v3.0.0");
      return join(cache, repo.git("rev-parse", "v3.0.0"));
    };
    const stamped = async () => {
      const project = InMemoryProject.of();
      const archive = await archiveOf(needing({ "acme:base": "3.0.0" }), { sources: [`file://${repo.dir}`] });
      await archive.edit("Stamp", project);
      return project.findFileSync("stamp").getContentSync();
    };
    const first = release("first");
    expect(await stamped()).toBe("first");
    folderOf(stamp("from the cache"), first);
    expect(await stamped()).toBe("from the cache");

    utimesSync(first, 0, 0);
    const second = release("moved");
    expect(await stamped()).toBe("moved");
    expect([existsSync(first), existsSync(second)]).toEqual([false, true]);
  });

  test("take the highest tag within every range, and lend their editors", async () => {
    const archive = await archiveOf(
      {
        ...needing({ "acme:base": "[1,2)", "acme:web": "2.0.0" }),
        ...editor("Own", 'project.editWith("acme:base:Stamp");'),
      },
      { sources },
    );
    expect(archive.dependencies).toEqual({ "acme:base": "1.9.0", "acme:web": "2.0.0" });
    expect(archive.warnings).toEqual([expect.stringMatching(/^Skipped .*broken/)]);
    const project = InMemoryProject.of();
    await archive.edit("Own", project);
    expect(project.findFileSync("stamp").getContentSync()).toBe("1.9.0");
  });

  test("of dependencies are loaded, but their editors are not in reach", async () => {
    const archive = await archiveOf(needing({ "acme:db": "[1,)" }), { sources: [shelf, base.dir] });
    expect(archive.dependencies).toEqual({ "acme:db": "1.0.0", "acme:base": "2.0.0" });
    expect(() => archive.find("Stamp")).toThrow("has no Rug named Stamp");
  });

  test("name the chains of a conflict and of a miss", async () => {
    await expect(archiveOf(needing({ "acme:web": "[1,)", "acme:db": "[1,)" }), { sources })).rejects.toThrow(
      "\n  acme:app 1.0.0 -> acme:web 2.0.0 -> acme:base [1,1.10)\n  acme:app 1.0.0 -> acme:db 1.0.0 -> acme:base [2,)",
    );
    await expect(archiveOf(needing({ "acme:db": "[1,)" }), { sources: [shelf] })).rejects.toThrow(
      "Cannot find acme:app 1.0.0 -> acme:db 1.0.0 -> acme:base [2,). No source has it.",
    );
  });
});

test("an npm package supplies an extension, if its version fits", async () => {
  const files = (range) => ({
    ...manifest("a", "1", { extensions: { "acme:lines": range } }, { dependencies: { lines: "*" } }),
    ".atomist/node_modules/lines/package.json":
      '{ "version": "1.2.0", "atomist": { "extension": "acme:lines" } }',
    ".atomist/node_modules/lines/index.js":
      'export const types = { Line: (file) => file.content.split("\\n").map((text) => ({ text })) };',
    ...editor(
      "Second",
      'project.addFile("b", project.context.pathExpressionEngine.scalar(project, "/a/Line()[2]").text);',
    ),
  });
  const project = InMemoryProject.of({ path: "a", content: "one\ntwo" });
  await (await archiveOf(files("[1,2)"))).edit("Second", project);
  expect(project.findFileSync("b").getContentSync()).toBe("two");

  const unfit = await archiveOf(files("[2,3)"));
  expect(unfit.warnings).toEqual([expect.stringContaining("but lines is at 1.2.0")]);
  await expect(unfit.edit("Second", project)).rejects.toThrow("The type Line() is not supported");
});
