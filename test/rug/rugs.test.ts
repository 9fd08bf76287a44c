import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { folderProject, InMemoryProject } from "../../src/index.js";
import { loadRugArchive } from "../../src/rug/index.js";
import { parsePath } from "../../src/rug/paths/parse.js";
import { sdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { archiveOf, editor, folderOf, IMPORTS, manifest } from "./archives.js";

const projectOf = (files) =>
  InMemoryProject.of(...Object.entries(files).map(([path, content]) => ({ path, content })));
const textsOf = async (project) =>
  Object.fromEntries((await project.getFiles()).map((file) => [file.path, file.getContentSync()]));

/** The files after an editor with this body has run on them. */
async function edited(body, files = {}, archiveFiles = {}) {
  const project = projectOf(files);
  await (await archiveOf({ ...editor("It", body), ...archiveFiles })).edit("It", project);
  return textsOf(project);
}

describe("an editor", () => {
  test("changes files with literals and Java's patterns, whatever their line ends", async () => {
    const body = String.raw`
      const file = project.findFile("a.txt");
      file.replace("1\nx", "$&\ny");
      file.regexpReplace("(?m)^(?<key>\\p{Lower})=\\Q2.\\E\n", "$" + "{key}:\\$$0");
      project.addFile("found", file.firstMatch("(?i)Y.") + file.firstMatch("none") + project.findFile("none") + "\\n");
      project.replace("old", "new");
      project.replaceInPath("old", "new");
      project.copyFile("none", "never");
      project.deleteDirectory("gone");`;
    expect(
      await edited(body, { "a.txt": "x=1\r\nx=2.\r\n", "old/old.md": "old old", bin: "old\0", "gone/a": "" }),
    ).toEqual({
      "a.txt": "x=$&\r\ny:$y=2.\r\n",
      found: "y:null\n",
      "new/new.md": "new new",
      bin: "old\0",
    });
  });

  test("renders templates, and copies backing files", async () => {
    const body = `
      project.mergeTemplates("tree", "out", { name: "a/<b>", dir: "d" });
      project.merge("old.vm", "old", { name: "x" });
      project.copyEditorBackingFileOrFailToDestination("LICENSE", "COPYING");`;
    const archiveFiles = {
      ".atomist/templates/tree/{{dir}}/a.txt_.mustache": "{{name}} {{{name}}}",
      ".atomist/templates/tree/plain.txt": "{{name}}",
      ".atomist/templates/old.vm": "$name ${name} $HOME",
      LICENSE: "Free",
    };
    expect(await edited(body, {}, archiveFiles)).toEqual({
      "out/d/a.txt": "a/&lt;b&gt; a/<b>",
      "out/plain.txt": "{{name}}",
      old: "x x $HOME",
      COPYING: "Free",
    });
    await expect(edited(body, { COPYING: "" }, archiveFiles)).rejects.toThrow("already has COPYING");
  });

  test("finds files by path expressions", async () => {
    const expressions = {
      "/docs//File()[@name='index.md']": "docs/a/index.md docs/index.md",
      "/*": "docs index.md",
      "//Directory()[/index.md and not(/b.md)]": "docs/a",
      "//File()[.contains('B') or @path=\"index.md\"]": "docs/b.md index.md",
      "/docs/File()[2]": "docs/index.md",
      "//*//index.md": "docs/a/index.md docs/index.md",
    };
    const body = `project.addFile("out", JSON.stringify(${JSON.stringify(Object.keys(expressions))}.map((each) =>
      project.context.pathExpressionEngine.evaluate(project, each).matches.map((node) => node.path).join(" "))));`;
    const { out } = await edited(body, {
      "index.md": "",
      "docs/index.md": "",
      "docs/b.md": "B",
      "docs/a/index.md": "",
    });
    expect(JSON.parse(out)).toEqual(Object.values(expressions));
  });

  test("edits a pom.xml and keeps its layout", async () => {
    const pom = (version, more) =>
      `<?xml version="1.0"?>\n<project a="b>">\n  <name>Größe 😀 &#38; &nbsp;</name>\n  <!-- <version>0</version> -->\n  <parent><version>9</version></parent>\n  <version>${version}</version>\n${more}</project>\n`;
    const body = `project.context.pathExpressionEngine.with(project, "/Pom()", (pom) => {
      pom.setVersion(pom.parentVersion() + ".1");
      pom.addOrReplaceProperty("flags", "a" + pom.projectName().split(" ")[2] + "b");
      pom.addOrReplaceDependencyOfVersion("g", "a", "1");
      pom.addOrReplaceDependencyOfVersion("g", "a", "2");
    });`;
    const added = [
      "<properties>",
      "  <flags>a&amp;b</flags>",
      "</properties>",
      "<dependencies>",
      "  <dependency>",
      "    <groupId>g</groupId>",
      "    <artifactId>a</artifactId>",
      "    <version>2</version>",
      "  </dependency>",
      "</dependencies>",
    ];
    expect(await edited(body, { "pom.xml": pom("1", ""), "sub/pom.xml": pom("1", "") })).toEqual({
      "pom.xml": pom("9.1", added.map((line) => `  ${line}\n`).join("")),
      "sub/pom.xml": pom("1", ""),
    });
  });

  test("has its parameters checked, also when another editor calls it", async () => {
    const fields = `@Parameter({ pattern: Pattern.java_class }) name: string;
      @Parameter({ pattern: "^a|b$", required: false }) side = "neither";`;
    const archive = await archiveOf({
      ...editor("Inner", 'project.addFile(this.name, this.side); this.side = "spoilt";', fields),
      ...editor(
        "Outer",
        'project.editWith("Inner", this);',
        "@Parameter({ pattern: Pattern.any }) name: string;",
      ),
    });
    const project = projectOf({});
    await expect(archive.edit("Inner", project, { side: "ab" })).rejects.toThrow(
      /name is required. side must match/,
    );
    await expect(archive.edit("Outer", project, { name: "1" })).rejects.toThrow(
      "name must be a valid java class",
    );
    await archive.edit("Inner", project, { name: "A", side: "b" });
    await archive.edit("Outer", project, { name: "B" });
    expect(await archive.edit("Outer", project, { name: "B" })).toEqual([]);
    expect(await textsOf(project)).toEqual({ A: "b", B: "neither" });
  });

  test("of the old style runs, and so do npm packages that use the Rug modules", async () => {
    const archive = await archiveOf({
      ".atomist/node_modules/kit/index.js":
        'exports.any = require("@atomist/rug/operations/RugOperation").Pattern.any;',
      ".atomist/editors/Old.ts": `import { any } from "kit"; // é→
        export let editor = { name: "Old", description: "", parameters: [{ name: "name", pattern: any, default: "!" }],
          edit(project, { name }) {
            project.addFile("b", project.findFile(project.files()[0].path()).content() + name + " é.content()");
          } };`,
    });
    const project = projectOf({ a: "A" });
    await archive.edit("Old", project);
    expect(await textsOf(project)).toEqual({ a: "A", b: "A! é.content()" });
  });

  test.each([
    ['throw new Error("No.");', "The editor It failed: No. (.atomist/editors/It.ts:8)"],
    ['project.addFile("../out", "");', '"../out" is not inside the project'],
    ['project.addFile(".git/hooks/x", "");', "is not inside the project"],
    ['project.addFile("link/x", "");', "link is a link"],
    ['project.addFile("new/x", "");', "new is a file"],
    ['project.editWith("It");', "over 50 deep"],
    ["project.blame();", "Project.blame is not supported"],
    [
      'project.context.pathExpressionEngine.with(project, "/Xml()", () => {});',
      "The type Xml() is not supported",
    ],
    ["return Promise.resolve();", "An async function is not supported"],
    ["for (;;);", "timed out"],
  ])("changes nothing when it fails: %s", async (body, message) => {
    const dir = folderOf({ kept: "1", deleted: "2" });
    symlinkSync(tempDir(), join(dir, "link"));
    const before =
      'project.addFile("new", ""); project.deleteFile("deleted"); project.findFile("kept").append("!");';
    const archive = await archiveOf(editor("It", before + body), {
      timeoutSeconds: body.startsWith("for") ? 0.05 : 60,
    });
    await expect(archive.edit("It", folderProject(dir))).rejects.toThrow(message);
    expect(await textsOf(folderProject(dir))).toEqual({ kept: "1", deleted: "2" });
  });
});

test("a path expression is read, or refused with a place", () => {
  const token = fc.constantFrom(
    "/",
    "//",
    "a",
    "File()",
    "*",
    "[",
    "]",
    "@b",
    "='c'",
    " and ",
    "not(",
    ")",
    "::",
    "1",
  );
  const holds = (tokens) => {
    let outcome;
    try {
      outcome = `${parsePath(tokens.join("")).length} steps`;
    } catch (error) {
      outcome = error.message;
    }
    expect(outcome).toMatch(/^[1-9]\d* steps$|at character \d+\.$/);
  };
  fc.assert(fc.property(fc.array(token), holds), { seed: 1, numRuns: 500 });
});

test("a broken Rug hides no other, and is refused by name", async () => {
  const archive = await archiveOf({
    ...manifest("a", "1", { excludes: { editors: ["Hid*"] } }),
    ...editor("Good", ""),
    ...editor("Hidden", ""),
    ...editor("Loose", "", '@Parameter({ pattern: "a" }) name: string;'),
    ...editor("Syntax", "let = = 1;"),
    ...editor("Twin", ""),
    ".atomist/editors/deep/Other.ts": Object.values(editor("Twin", ""))[0],
    ".atomist/editors/Dsl.rug": "editor Dsl",
    ".atomist/editors/Grammar.ts":
      'import { Microgrammar } from "@atomist/rug/tree/Microgrammars"; new Microgrammar();',
    ".atomist/mocha/Test.ts": "throw new Error();",
  });
  expect(archive.rugs.map(({ name }) => name)).toEqual(["Good"]);
  expect(archive.problems).toHaveLength(6);
  for (const [name, reason] of Object.entries({
    Hidden: "excludes Hidden",
    Loose: "must start with ^ and end with $",
    Syntax: ".atomist/editors/Syntax.ts:8:",
    Twin: "also has the editor Twin",
    Dsl: "The Rug DSL (.rug files) is not supported",
    Grammar: "The module @atomist/rug/tree/Microgrammars is not supported",
    Absent: "There are: Good.",
  })) {
    expect(() => archive.find(name, "editor")).toThrow(reason);
  }
});

test("a generator starts from the backing files, with their bytes and modes, but not those that git ignores", async () => {
  const logo = Buffer.from([0xff, 0, 0xfe, 1]);
  const seed = folderOf({
    ...manifest(),
    "logo.png": logo,
    "run.sh": "echo seed",
    "src/com/seed/SeedApp.java":
      'package com.seed;\n// class SeedNote\nclass SeedApp { SeedApp() { log("SeedApp"); } }',
    ".atomist/generators/New.ts": `${IMPORTS}@Generator("New", "") class New { populate(project: Project) {
      const engine = project.context.pathExpressionEngine;
      engine.with(project, "//JavaSource()[.pkg()='com.seed']", (source) => source.movePackage("org.shop"));
      engine.with(project, "//JavaType()", (type) => type.renameByReplace("Seed", "Shop"));
      project.replace("seed", project.name);
    } } export const rugs = [new New()];`,
  });
  execFileSync("git", ["init", "-q", seed]);
  folderOf({ ".git/info/exclude": ".env\nout/", ".env": "KEY=1", "out/a": "" }, seed);
  chmodSync(join(seed, "run.sh"), 0o755);
  const dir = join(folderOf({ "shop/.keep": "" }), "shop");
  await (await loadRugArchive(seed)).generate("New", folderProject(dir));
  expect(readdirSync(dir)).toEqual([".keep", "logo.png", "run.sh", "src"]);
  expect(readFileSync(join(dir, "logo.png"))).toEqual(logo);
  expect([readFileSync(join(dir, "run.sh"), "utf8"), statSync(join(dir, "run.sh")).mode & 0o100]).toEqual([
    "echo shop",
    0o100,
  ]);
  expect(readFileSync(join(dir, "src/org/shop/ShopApp.java"), "utf8")).toBe(
    'package org.shop;\n// class SeedNote\nclass ShopApp { ShopApp() { log("SeedApp"); } }',
  );
});

test("a reviewer comments, and cannot change the project", async () => {
  const archive = await archiveOf({
    ".atomist/reviewers/Look.ts": `${IMPORTS}@Reviewer("Look", "") class Look { review(project: Project) {
      project.deleteFile("a");
      return ReviewResult.empty("").add(new ReviewComment("Bad", Severity.Broken, "a", 3)).add(new ReviewComment("Hm", Severity.Polish));
    } } export const rug = new Look();`,
  });
  const project = projectOf({ a: "" });
  expect((await archive.review("Look", project)).comments).toEqual([
    { severity: "error", category: "Look", detail: "Bad", sourceLocation: { path: "a", lineFrom1: 3 } },
    { severity: "info", category: "Look", detail: "Hm" },
  ]);
  expect(project.fileExistsSync("a")).toBe(true);
});

test("features pass and fail for the right reasons", async () => {
  const archive = await archiveOf({
    ...editor(
      "Add",
      'if (this.name === "boom") throw new Error("Boom"); project.addFile(this.name, "hi");',
      '@Parameter({ pattern: "^[a-z]+$" }) name: string;',
    ),
    ".atomist/handlers/Hello.ts": `${IMPORTS}@CommandHandler("Hello", "") class Hello {
      handle() { return CommandPlan.ofMessage(new ResponseMessage("hi")); } } export const rug = new Hello();`,
    ".atomist/tests/handlers/command/Steps.ts": `import { When, Then } from "@atomist/rug/test/handler/Core";
      When("it is greeted", (world) => world.invokeHandler(world.commandHandler("Hello")));
      Then("it says (.*)", (world, text) => world.plan().messages[0].body === text);`,
    ".atomist/tests/handlers/command/Hello.feature":
      "Feature: Hello\nScenario: greets\nWhen it is greeted\nThen it says hi",
    ".atomist/tests/project/Steps.ts": `import { When, Then } from "@atomist/rug/test/project/Core";
      import { Result } from "@atomist/rug/test/Result";
      When("adding (.*)", (project, world, name) => world.editWith(world.editor("Add"), { name }));
      Then("it objects", () => Result.Failure("Objection"));`,
    ".atomist/tests/project/Add.feature": `\ufeffFeature: Add
      Scenario Outline: adds <name>
        When adding <name>
        Then parameters were valid
        And file at <name> should contain hi
        And file at a should exist
        Examples:
          | name |
          | a    |
          | b    |
          | 1    |
          | boom |
      Scenario: aborts
        Given nothing
        When adding boom
        Then the scenario aborted
        And no changes were made
      Scenario: objects
        Then it objects
      Scenario: is lost
        Given nothing known`.replaceAll("\n", "\r\n"),
    ".atomist/tests/project/Bad.feature": "Not Gherkin",
  });
  expect((await archive.test()).map(({ scenario, failure }) => [scenario, failure])).toEqual([
    ["greets", undefined],
    ["adds a", undefined],
    ["adds b", "Then file at a should exist: this is not so."],
    ["adds 1", "Then parameters were valid: name must match /^[a-z]+$/."],
    ["adds boom", "When adding boom: The editor Add failed: Boom (.atomist/editors/Add.ts:8)"],
    ["aborts", undefined],
    ["objects", "Then it objects: Objection"],
    ["is lost", "Given nothing known: no module in .atomist/tests defines this step."],
    [undefined, expect.stringContaining("got 'Not Gherkin'")],
  ]);
  expect(await archive.test("hello")).toEqual([
    { file: ".atomist/tests/handlers/command/Hello.feature", scenario: "greets" },
  ]);
});

test("sdm rug makes an archive whose editor and test run", async () => {
  const [cwd, target] = [tempDir(), tempDir()];
  expect((await sdm(["rug", "init"], { cwd })).code).toBe(0);
  folderOf(
    {
      ".atomist/generators/Fails.ts":
        'export const rug = { name: "Fails", populate() { throw new Error("No"); } };',
    },
    cwd,
  );
  const [tested, changed, failed] = await Promise.all([
    sdm(["rug", "test"], { cwd }),
    sdm(["rug", "edit", "AddReadme", "summary=a=b & c", "--archive", cwd, "-C", target, "--json"]),
    sdm(["rug", "generate", "Fails", "new"], { cwd }),
  ]);
  expect(tested).toMatchObject({ code: 0, stdout: expect.stringContaining("1 passed, 0 failed") });
  expect(JSON.parse(changed.stdout).changes).toEqual([{ path: "README.md", change: "added" }]);
  expect(readFileSync(join(target, "README.md"), "utf8")).toMatch(/\n\na=b & c\n$/);
  expect([failed.code, existsSync(join(cwd, "new"))]).toEqual([1, false]);
});
