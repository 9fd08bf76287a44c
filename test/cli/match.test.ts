import { expect, test } from "@jest/globals";
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { tempDir } from "../helpers/temp-dir.js";

const MAIN = resolve("dist/cli/main.js");

function folderWith(files: Record<string, string | Buffer>) {
  const cwd = tempDir();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), content, { mode: 0o755 });
  }
  return {
    cwd,
    read: (path: string) => readFileSync(join(cwd, path)),
    match: (...args: string[]) =>
      spawnSync(process.execPath, [MAIN, "match", ...args], { cwd, encoding: "utf8" }),
  };
}

test("the session in docs/microgrammar.md prints what it shows", () => {
  const { cwd } = folderWith({ "api/Dockerfile": "# API\nFROM node:18 AS build\n" });
  const [, transcript] = /```console\n(.*?)```/s.exec(readFileSync("docs/microgrammar.md", "utf8"));
  for (const step of transcript.split("$ sdm ").slice(1)) {
    const [command, ...output] = step.split("\n");
    const { stdout } = spawnSync("sh", ["-c", `"$0" "$1" ${command}`, process.execPath, MAIN], {
      cwd,
      encoding: "utf8",
    });
    expect(stdout).toBe(output.join("\n"));
  }
});

test("files, folders and globs give each file once, as JSON", () => {
  const { match, cwd } = folderWith({
    "[id].txt": "x\r\n <a\nb>",
    "src/b.txt": "<c>",
    "src/node_modules/d.txt": "<d>",
  });
  symlinkSync("src/b.txt", join(cwd, "link"));
  const { stdout, status } = match("<${v}>", "[id].txt", "src", "src/*.txt", "link", "--json");
  expect([status, JSON.parse(stdout)]).toEqual([
    0,
    {
      matches: [
        { path: "[id].txt", line: 2, column: 2, text: "<a\nb>", values: { v: "a\nb" } },
        { path: "src/b.txt", line: 1, column: 1, text: "<c>", values: { v: "c" } },
      ],
      changed: [],
      skipped: [],
    },
  ]);
});

test("--set changes only the placeholder's bytes, and only in text files", () => {
  const filesWith = (value: string) => ({
    bom: Buffer.from(`\uFEFFv=${value}\r\né\r\n`),
    latin1: Buffer.from(`é\xff\nv=${value}`, "latin1"),
    utf16: Buffer.from(`\uFEFFv=${value}\r\n`, "utf16le"),
    binary: Buffer.from("\0\nv=1\n"),
    same: Buffer.from("v=$&=2\n"),
  });
  const { match, read, cwd } = folderWith(filesWith("1"));
  const { stdout } = match("v=${v}", "--set", "v=$&=2", "--json");
  expect(JSON.parse(stdout).changed).toEqual(["bom", "latin1", "utf16"]);
  for (const [path, bytes] of Object.entries(filesWith("$&=2"))) expect(read(path)).toEqual(bytes);
  expect(statSync(join(cwd, "bom")).mode & 0o100).toBe(0o100);
});

test("a file that cannot hold the value is named and left, and the others are changed", () => {
  const latin1 = Buffer.from("é v=1", "latin1");
  const { match, read } = folderWith({ latin1, utf8: "v=1" });
  const { status, stderr } = match("v=${v}", "--set", "v=→");
  expect([status, read("latin1"), read("utf8").toString()]).toEqual([1, latin1, "v=→"]);
  expect(stderr).toMatch(/Skipped latin1: .*cannot hold "→"\nChanged 1 file\./);
});

test("a match is printed as one line with no control characters", () => {
  expect(folderWith({ a: "<x\n\u001b[31my>" }).match("<${v}>").stdout).toBe("a:1:1: <x y>\n");
});

test.each([
  [["w=${v}"], 1, "No match in 1 file."],
  [["v=${v}", "a", "missing", "--set", "v=2"], 2, "No file matches missing"],
  [["v=${v}", "--set", "w=2"], 2, "has no ${w}. It has: v."],
  [["v=", "--set", "v=2"], 2, "single quotes"],
  [["v=${v}", "--set", "v"], 2, 'has no "="'],
  [["v=${v}", "--term", "v=("], 2, "Invalid regular expression"],
  [["${a}${b}"], 2, "nothing between ${a} and ${b}"],
])("%j exits with %i and changes nothing", (args, code, message) => {
  const { match, read } = folderWith({ a: "v=1" });
  const { status, stderr } = match(...args);
  expect([status, stderr, read("a").toString()]).toEqual([code, expect.stringContaining(message), "v=1"]);
});

test("a phrase that starts with a dash goes after --", () => {
  const { match } = folderWith({ "ci.yml": "steps:\n  - name: Build\n" });
  expect(match("--", "- name: ${step}").stdout).toBe("ci.yml:2:3: - name: Build\n");
});
