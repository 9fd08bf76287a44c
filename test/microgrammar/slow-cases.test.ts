import { expect, test } from "@jest/globals";
import {
  Integer,
  JavaBlock,
  Microgrammar,
  microgrammar,
  skipTo,
  when,
} from "../../src/microgrammar/index.js";
import { texts } from "./helpers.js";

// Nothing is timed here; bench/ does that. At this size quadratic work would take hours.
const SIZE = 400_000;

test.each([
  ["links that never open", { phrase: "[${a}](${b})" }, "[a] ".repeat(SIZE / 4) + ")", 0],
  ["links that never close", { phrase: "[${a}](${b}) !" }, "[a](".repeat(SIZE / 4) + "!", 0],
  ["a leading placeholder", { phrase: "${k}=${v};" }, "abc;".repeat(SIZE / 4), 0],
  ["a word, then the wrong text", { a: /\w+/, b: "=" }, "a".repeat(SIZE) + "-=", 0],
  ["the same beyond ASCII", { a: /\p{L}+/u, b: "=" }, "é".repeat(SIZE) + "-=", 0],
  ["the same with a veto", { a: /\w+/, b: "=", _ok: (_) => true }, "a".repeat(SIZE), 0],
  ["digits, then the wrong text", { a: Integer, b: "=" }, "1".repeat(SIZE) + "-=", 0],
  ["one long word", { a: /\w+/ }, "a".repeat(SIZE), 1],
  ["spaces inside a value", { phrase: "<${a}> end" }, `<a${" ".repeat(SIZE)}>${" ".repeat(SIZE)}x> end`, 1],
  ["a target that is absent", { a: "a", b: skipTo(when("z", () => true)) }, "a".repeat(SIZE), 0],
  ["blocks that never close", { b: JavaBlock }, "{".repeat(SIZE / 4) + '"}"', 0],
  [
    "nested blocks, then the wrong text",
    { b: JavaBlock, c: "!" },
    `${"{".repeat(SIZE / 4)}${"}".repeat(SIZE / 4)}-!`,
    0,
  ],
])("finishes on %s", (_name, definition, input, count) => {
  expect(texts(definition, input)).toHaveLength(count);
});

test("edits 40,000 matches", () => {
  const content = "key = 1;\n".repeat(40_000);
  const updatable = Microgrammar.updatable(
    microgrammar({ phrase: "key = ${v};" }).findMatches(content),
    content,
  );
  for (const match of updatable.matches.toReversed()) match.v = "22";
  expect(updatable.updated() === "key = 22;\n".repeat(40_000)).toBe(true);
});
