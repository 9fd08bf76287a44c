import { expect, test } from "@jest/globals";
import { Integer, microgrammar } from "../../src/microgrammar/index.js";
import { InMemoryProject } from "../../src/project/in-memory-project.js";
import { findMatches, updateMatches } from "../../src/project/matches.js";

const version = microgrammar({ phrase: "version = ${value}" });
const projectOf = (content: Buffer) => InMemoryProject.of().addFile("file", content);
const bytesOf = async (project) => (await project.findFile("file")).getContentBuffer();

test("matches come with their path, line and column, in order", async () => {
  const project = InMemoryProject.of(
    { path: "b.conf", content: "\uFEFFport 1\r\n\r\n  port 2\rport 3" },
    { path: "a/a.conf", content: "x\n\tport 4" },
    { path: "binary.conf", content: "\0port 5" },
    { path: "other.txt", content: "port 6" },
  );
  const found = await findMatches(project, "**/*.conf", microgrammar({ _port: "port", n: Integer }));
  expect(found.map(({ path, line, column, match }) => `${path}:${line}:${column}:${match.n}`)).toEqual([
    "a/a.conf:2:2:4",
    "b.conf:1:1:1",
    "b.conf:3:3:2",
    "b.conf:4:1:3",
  ]);
});

test.each<[string, (value: string) => Buffer]>([
  ["a byte order mark and CRLF", (v) => Buffer.from(`\uFEFF# é\r\nversion = ${v}\r\n`)],
  ["mixed line endings", (v) => Buffer.from(`a\r\nb\nversion = ${v}\r\nversion = ${v}\rc`)],
  ["Latin-1", (v) => Buffer.from(`# é\xff\x80\nversion = ${v}`, "latin1")],
  ["UTF-16", (v) => Buffer.from(`\uFEFF😀\r\nversion = ${v}\r\n`, "utf16le")],
])("an update leaves every other byte of a file with %s", async (_name, file) => {
  const project = await projectOf(file("1"));
  await updateMatches(
    project,
    "*",
    version,
    async (editable, { match }) => (editable.value = `${match.value}.$&`),
  );
  expect(await bytesOf(project)).toEqual(file("1.$&"));
});

test("files that cannot take the update are left alone", async () => {
  for (const [bytes, skipped] of [
    [Buffer.from("\0\nversion = 1"), 0],
    [Buffer.from("é\nversion = 1", "latin1"), 1],
  ] as const) {
    const project = await projectOf(bytes);
    await updateMatches(project, "*", version, (editable) => (editable.value = "→"));
    expect([await bytesOf(project), project.skippedFiles.length]).toEqual([bytes, skipped]);
  }
});
