import { expect, test } from "@jest/globals";
import fc from "fast-check";
import picomatch from "picomatch";
import { folderProject } from "../../src/project/folder-project.js";
import { selectionOf } from "../../src/project/globs.js";
import { InMemoryProject } from "../../src/project/in-memory-project.js";
import type { Project } from "../../src/project/project.js";
import { decode, encodeLike } from "../../src/project/text.js";
import { tempDir } from "../helpers/temp-dir.js";

const joined = (parts: string[], separator: string, maxLength: number) =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength }).map((chosen) => chosen.join(separator));

test("any bytes that are not binary survive decoding and encoding", () => {
  const pieces = ["efbbbf", "fffe", "feff", "0d0a", "0a", "0d", "61", "00", "c3a9", "e9", "00d8", "f09f8e89"];
  const survives = (hex: string) => {
    const decoded = decode(Buffer.from(hex, "hex"));
    const encoded = encodeLike(decoded, decoded.text);
    return "reason" in encoded ? hex.includes("00") : encoded.toString("hex") === hex;
  };
  fc.assert(fc.property(joined(pieces, "", 6), survives), { seed: 1, numRuns: 2000 });
});

test("the shortcuts in glob matching change no answer", () => {
  const segment = joined(
    ["a", "b", ".ts", "*", "?", "{a,b}", "{a,b/a}", "[ab]", "+(a|b)", "!(a)", "\\*"],
    "",
    2,
  );
  const glob = fc.array(fc.oneof(segment, fc.constantFrom("**", "a")), { minLength: 1, maxLength: 3 });
  const agrees = (parts: string[], path: string) => {
    const { folder, matches } = selectionOf(parts.join("/"));
    const expected = picomatch.isMatch(path, parts.join("/"), { dot: true });
    expect(matches(path)).toBe(expected);
    if (expected) expect(`${path}/`.startsWith(folder && `${folder}/`)).toBe(true);
  };
  fc.assert(fc.property(glob, joined(["a", "b", "ab", "a.ts", ".ts"], "/", 3), agrees), {
    seed: 1,
    numRuns: 2000,
  });
});

test("memory and disk agree after any changes", async () => {
  const path = joined(["a", "b"], "/", 3);
  const method = fc.constantFrom(
    "addFile",
    "addFile",
    "moveFile",
    "deleteFile",
    "deleteDirectory",
    "makeExecutable",
  );
  const replay = async (project: Project, steps: [keyof Project, string, string][]) => {
    const seen = [];
    for (const [name, one, other] of steps) {
      const call = project[name] as (...args: string[]) => Promise<unknown>;
      seen.push(
        await call.call(project, one, other).then(() => "done", String),
        await project.hasDirectory(other),
      );
    }
    for (const file of await project.getFiles())
      seen.push(file.path, await file.getContent(), await file.isExecutable());
    return seen;
  };
  const agree = fc.asyncProperty(
    fc.array(fc.tuple(method, path, path), { maxLength: 20, size: "max" }),
    async (steps) => {
      expect(await replay(InMemoryProject.of(), steps)).toEqual(
        await replay(folderProject(tempDir()), steps),
      );
    },
  );
  await fc.assert(agree, { seed: 1, numRuns: 60 });
});
