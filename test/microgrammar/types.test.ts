import { expect, test } from "@jest/globals";
import { buildSync } from "esbuild";
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import ts from "typescript";

const pathOf = (path: string) => fileURLToPath(new URL(path, import.meta.url));

test("types are inferred, and the library needs nothing from Node or the DOM", () => {
  const program = ts.createProgram([pathOf("inference.ts")], {
    strict: true,
    noUncheckedIndexedAccess: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    lib: ["lib.es2023.d.ts"],
    types: [],
    skipLibCheck: true,
    noEmit: true,
  });
  const host = { getCanonicalFileName: String, getCurrentDirectory: process.cwd, getNewLine: () => "\n" };
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).toBe("");
});

test("the library runs where there is no Node and eval is forbidden", () => {
  const { outputFiles, metafile } = buildSync({
    entryPoints: [pathOf("../../src/microgrammar/index.ts")],
    bundle: true,
    globalName: "mg",
    metafile: true,
    write: false,
  });
  expect(Object.keys(metafile.inputs).filter((input) => !input.includes("src/microgrammar/"))).toEqual([]);
  const use = 'mg.microgrammar({ phrase: "<${n}>", terms: { n: mg.Integer } }).firstMatch("a <42>").n';
  const policy = { contextCodeGeneration: { strings: false, wasm: false } };
  expect(runInNewContext(`${outputFiles[0].text};${use}`, {}, policy)).toBe(42);
});
