import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { parse as parseJsonc } from "jsonc-parser";
import { parse as parseYaml, stringify } from "yaml";
import { editJson, editYaml } from "../../src/project/edits/data-files.js";
import { addSyntaxLanguage } from "../../src/project/edits/syntax-languages.js";
import { findSyntax, rewriteSyntax } from "../../src/project/edits/syntax.js";
import { InMemoryProject } from "../../src/project/in-memory-project.js";

async function edited(editor, content, edit) {
  const project = InMemoryProject.of({ path: "file", content });
  await editor(project, "file", edit);
  return String(await (await project.findFile("file")).getContentBuffer());
}

describe("JSON", () => {
  test.each([
    [
      '\uFEFF{\r\n\t"a": 1.0,\r\n\t"b": "x"\r\n}',
      (d) => (d.b = "y"),
      '\uFEFF{\r\n\t"a": 1.0,\r\n\t"b": "y"\r\n}',
    ],
    [
      '{\r\n\t"a": 1 // one\r\n}',
      (d) => (d.b = [2]),
      '{\r\n\t"a": 1, // one\r\n\t"b": [\r\n\t\t2\r\n\t]\r\n}',
    ],
    [
      '{\n  "a": [1, 2], /* keep */\n  "b": 2,\n}',
      (d) => d.a.push(3),
      '{\n  "a": [1, 2, 3], /* keep */\n  "b": 2,\n}',
    ],
    ['{\n  "a": 1, // one\n  "b": 2 // two\n}', (d) => delete d.b, '{\n  "a": 1 // one\n}'],
    ['{\n    "a": {}\n}\n', (d) => (d.a.b = 1), '{\n    "a": {\n        "b": 1\n    }\n}\n'],
    ['{"a":1,"big":12345678901234567890}', (d) => (d.c = 2), '{"a":1,"big":12345678901234567890,"c":2}'],
    ["[\n  1, // a\n  2, // b\n  3 // c\n]", (d) => d.shift(), "[\n  2, // b\n  3 // c\n]"],
    ['{ "a": 1, "a": 2 }', (d) => (d.a = 3), '{ "a": 1, "a": 3 }'],
  ])("%j", async (before, edit, after) => expect(await edited(editJson, before, edit)).toBe(after));

  test("names the file and line that it cannot read, and a value that it cannot write", async () => {
    await expect(edited(editJson, '{\n"a" 1}', () => 0)).rejects.toThrow("file: line 2 is not valid JSON");
    await expect(edited(editJson, "{}", (d) => (d.a = NaN))).rejects.toThrow("JSON cannot hold NaN");
  });
});

describe("YAML", () => {
  test.each([
    [
      "# top\na:   '1'   # one\n\nb: [ x,y ]\n",
      (d) => (d.a = "2"),
      "# top\na:   '2'   # one\n\nb: [ x,y ]\n",
    ],
    ["\uFEFFa: 1\r\nb: 2\r\n", (d) => (d.c = "no"), '\uFEFFa: 1\r\nb: 2\r\nc: "no"\r\n'],
    ["a: [2, b: c]\n", (d) => (d.a[1].d = 1), "a: [2, {b: c, d: 1}]\n"],
    ["on: [push]\n", (d) => d.on.push("a, b"), 'on: [push, "a, b"]\n'],
    [
      "s:\n- a: 1 # x\n  b: 2\n# end\n",
      (d) => d.s.push({ c: [1] }),
      "s:\n- a: 1 # x\n  b: 2\n- c:\n  - 1\n# end\n",
    ],
    ["s:\n  - a: 1\n    b: 2\n", (d) => delete d.s[0].a, "s:\n  - b: 2\n"],
    ["run: |\n  a\n\nnext: 1\n", (d) => (d.run += "b\n"), "run: |\n  a\n  b\n\nnext: 1\n"],
    ["a: # why\nb: 1\n", (d) => (d.a = { c: 1 }), "a: # why\n  c: 1\nb: 1\n"],
    ["a: &x\n  n: 1\nb: *x\nc: !Ref d\n", (d) => (d.a.n = 2), "a: &x\n  n: 2\nb: *x\nc: !Ref d\n"],
    ["a: &x\n  k: 1\nb: *x\n", (d) => (d.b = { k: 2 }), "a: &x\n  k: 1\nb:\n  k: 2\n"],
    ["k: A\nn: 1\n---\nk: B\nn: 1\n---\n", (d) => d.k === "B" && d.n++, "k: A\nn: 1\n---\nk: B\nn: 2\n---\n"],
  ])("%j", async (before, edit, after) => expect(await edited(editYaml, before, edit)).toBe(after));

  test("names the line that it cannot read", async () => {
    await expect(edited(editYaml, "a: 1\na: 2\n", () => 0)).rejects.toThrow("line 2 is not valid YAML");
  });
});

describe("any data", () => {
  const word = fc.constantFrom(
    "a",
    "b",
    "c d",
    "no",
    "1.10",
    "",
    "x: y",
    "#z",
    "é😀",
    "l1\nl2\n",
    "l1\nl2",
    "// c",
    "- d",
  );
  const key = fc.constantFrom("a", "b", "c d", "on", "x: y", "7");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(word, fc.integer(), fc.boolean(), fc.constant(null)),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(key, tie("value"), { maxKeys: 3, noNullPrototype: true }),
    ),
  }));
  const json = (indent) => (data) =>
    `// head\n${JSON.stringify(data, null, indent).replaceAll(",\n", ", // c\n")}\n`;
  const yaml = (options) => (data) => `# head\n${stringify(data, options)}`;

  test.each([
    ["JSON", editJson, json("\t"), parseJsonc],
    ["JSON on one line", editJson, json(0), parseJsonc],
    ["YAML", editYaml, yaml({}), parseYaml],
    ["YAML with lists not indented", editYaml, yaml({ indent: 4, indentSeq: false }), parseYaml],
    [
      "YAML in brackets",
      editYaml,
      yaml({ collectionStyle: "flow", defaultStringType: "QUOTE_DOUBLE" }),
      parseYaml,
    ],
  ])("is written as %s, and what is around it stays", async (_name, editor, print, parse) => {
    const property = fc.asyncProperty(value, value, async (old, wanted) => {
      const before = print({ first: "one", middle: old, last: "two" });
      expect(await edited(editor, before, () => 0)).toBe(before);
      const after = await edited(editor, before, (data) => (data.middle = wanted));
      expect(JSON.parse(JSON.stringify(parse(after)))).toEqual({ first: "one", middle: wanted, last: "two" });
      expect(after.split("middle")[0]).toBe(before.split("middle")[0]);
      expect(after.split("last")[1]).toBe(before.split("last")[1]);
    });
    await fc.assert(property, { seed: 7, numRuns: 80 });
  });
});

describe("syntax", () => {
  const source = '// é😀 log(1)\r\nif (a) {\r\n  log( "é", log(b) );\r\n  log();\r\n}\r\n';
  const project = () =>
    InMemoryProject.of({ path: "a.ts", content: source }, { path: "b.txt", content: "log(1)" });

  test("finds code, not comments or other files", async () => {
    const found = await findSyntax(project(), "**", "log($$$ARGS)");
    expect(found.map(({ path, line, column, values }) => [path, line, column, values.ARGS])).toEqual([
      ["a.ts", 3, 3, '"é", log(b)'],
      ["a.ts", 3, 13, "b"],
      ["a.ts", 4, 3, ""],
    ]);
  });

  test("rewrites with metavariables, indents, and keeps line endings", async () => {
    const p = project();
    await rewriteSyntax(p, "**", "log($$$ARGS)", "info($$$ARGS);\n$HOME()");
    await rewriteSyntax(p, "**", { rule: { pattern: "log($A)" } }, ({ values }) => values.A.toUpperCase());
    expect(await (await p.findFile("a.ts")).getContent()).toBe(
      '// é😀 log(1)\r\nif (a) {\r\n  info("é", B);\r\n  $HOME();\r\n  info();\r\n  $HOME();\r\n}\r\n',
    );
  });

  test("says how to add a language, and what is wrong with a pattern", async () => {
    await expect(findSyntax(project(), "**", "a", { language: "java" })).rejects.toThrow(
      "@ast-grep/lang-java",
    );
    await expect(findSyntax(project(), "**", { rule: { kind: "nope" } })).rejects.toThrow(
      "as a typescript pattern",
    );
    expect(() => addSyntaxLanguage("java", { libraryPath: "x", extensions: [] })).toThrow(
      "before the first search",
    );
  });
});

test("YAML with CR alone for line endings is not taken for one long comment", async () => {
  expect(await edited(editYaml, "# top\ra: 1\r", (d) => (d.b = 2))).toBe("# top\ra: 1\rb: 2\r");
});
