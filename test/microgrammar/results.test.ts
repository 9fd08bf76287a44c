import { describe, expect, test } from "@jest/globals";
import * as mg from "../../src/microgrammar/index.js";
import { streamOf, values } from "./helpers.js";

const { firstOf, Integer, Microgrammar, microgrammar, optional } = mg;

const assignment = microgrammar({ $id: "assignment", key: /[a-z]+/, _is: "=", to: { n: Integer } });

describe("matches", () => {
  test("everything is an own enumerable property", () => {
    const { to, ...copy } = assignment.firstMatch("- a = 1");
    expect(JSON.parse(JSON.stringify(copy))).toEqual({
      $matcherId: "assignment",
      $name: "assignment",
      $matched: "a = 1",
      $offset: 2,
      $value: { key: "a", to: { n: 1 } },
      $valueMatches: { key: { $matcherId: "Regex: [a-z]+", $matched: "a", $offset: 2, $value: "a" } },
      key: "a",
    });
    expect(copy.matchedStructure()).toEqual(copy.$value);
    expect(to).toMatchObject({ n: 1, $offset: 6, $matched: "1" });
  });

  test("all ways of searching agree, across many tapes", async () => {
    const input = Array.from({ length: 5000 }, (_, n) => `k = ${n}`).join(";");
    const expected = Array.from({ length: 5000 }, (_, n) => ({ key: "k", to: { n } }));
    expect(assignment.findMatches(input).map((match) => match.$value)).toEqual(expected);
    expect([...assignment.matchIterator(input)].map((match) => match.$value)).toEqual(expected);
    expect((await assignment.findMatchesAsync(input)).map((match) => match.$value)).toEqual(expected);
    expect(
      (await assignment.findMatchReportsAsync(input)).map((report) => report.toValueStructure()),
    ).toEqual(expected);
    expect([...mg.matchesIn(assignment, input)].map((report) => report.toPatternMatch().$value)).toEqual(
      expected,
    );
    expect(assignment.findMatches(input, {}, undefined, (match) => match.to.n === 2)).toHaveLength(3);
    expect(assignment.firstMatch("none")).toBeNull();
  });

  test("a stream is read only as far as needed", () => {
    const stream = streamOf("a = 1.5; ".repeat(100_000), 100);
    const [first] = microgrammar({ key: /\w+/, _is: "=", n: mg.Float }).matchIterator(stream);
    expect(first.n).toBe(1.5);
    expect(stream.offset).toBeLessThan(2000);
    expect(() => assignment.findMatches({ exhausted: () => false, read: () => "" })).toThrow(
      "must return text",
    );
  });

  test("two searches with one grammar do not disturb each other", () => {
    const grammar = microgrammar({ phrase: "<${a}>" });
    const [left, right] = [grammar.matchIterator("<a><bb>"), grammar.matchIterator("<cccccc><d>")];
    expect([right, left, right, left].map((each) => each.next().value.a)).toEqual(["cccccc", "a", "d", "bb"]);
  });
});

describe("a failed exact match", () => {
  const call = microgrammar({ name: /\w+/, _open: "(", args: new mg.RepSep(Integer, ","), _close: ")" });

  test.each([
    [assignment, "a\r\n =\r\n  x", 'Expected an integer for "n" at line 3, column 3, but saw "x".'],
    [assignment, "a = 1\n", 'Expected the end of the input at line 1, column 6, but saw "\\n".'],
    [call, "f(1, 2", 'Expected "," or ")" at line 1, column 7, but saw the end of the input.'],
    [microgrammar({ a: firstOf("x", /y/) }), "z", 'Expected "x" or /y/ at line 1, column 1, but saw "z".'],
    [
      microgrammar({ a: "a", _no: (_) => false }),
      "a",
      "Expected the approval of _no at line 1, column 2, but saw the end of the input.",
    ],
    [
      microgrammar({ a: "a", b: mg.skipTo("z") }),
      "ab",
      'Expected "z" further on for "b" at line 1, column 2, but saw "b".',
    ],
  ])("%#: says what it expected, and where", (grammar, input, description) => {
    const result = grammar.exactMatch(input);
    expect(mg.isPatternMatch(result)).toBe(false);
    expect(result.description).toBe(description);
  });

  test("explains itself with a tree that keeps the failed tries", () => {
    const report = microgrammar({ a: "a", o: optional("o"), b: { c: "c" } }).perfectMatch("a x");
    expect([mg.isFailedMatchReport(report), report.matched]).toEqual([true, "a "]);
    expect(mg.stringifyExplanationTree(report.toExplanationTree()).split("\n")).toEqual([
      "┬ ☹Concat Failed at step 'b'",
      "├─┬ ☻a [a]",
      "│ └── ☻Literal [a]",
      "├── ☻Whitespace [ ]",
      "├─┬ ☻o []",
      "│ └─┬ ☻Optional []",
      '│   └── ☹Literal Expected "o", saw "x"',
      "└─┬ ☹Concat Failed at step 'c'",
      '  └── ☹Literal Expected "c", saw "x"',
    ]);
    const leftover = assignment.perfectMatch("a=1 b").toExplanationTree();
    expect([leftover, ...leftover.$children].map((node) => node.$name)).toEqual([
      "ExactMatch",
      "Concat",
      "EndOfInput",
    ]);
  });
});

describe("updates", () => {
  test("can be made in any order; the last write wins and reads back", () => {
    const content = "a = 1, b = 2.";
    const updatable = Microgrammar.updatable(assignment.findMatches(content).reverse(), content);
    const [second, first] = updatable.matches;
    second.replaceAll("gone");
    first.to.n = 5;
    first.to.n = "six";
    expect([first.key, first.to.n, updatable.updated()]).toEqual(["a", "six", "a = six, gone."]);
  });

  test("insert where a term was empty, in the order of the terms", () => {
    const grammar = microgrammar({ a: "a", b: optional("b"), c: optional("c"), size: (_) => 1 });
    const match = Microgrammar.updatableMatch(grammar.firstMatch("a"), "a");
    match.c = "C";
    match.b = "B";
    expect([match.newContent(), Object.keys(match)]).toEqual(["aBC", ["a", "b", "c"]]);
  });

  test("reach through when, flatten and blocks", () => {
    const grammar = microgrammar({
      w: mg.when({ x: Integer }, () => true),
      f: mg.flatten({ _open: "[", list: mg.atLeastOne(Integer) }),
      b: mg.blockContaining({ y: Integer }),
    });
    const match = Microgrammar.updatableMatch(grammar.firstMatch("1 [2 3 { 4 }"), "1 [2 3 { 4 }");
    match.w.x = match.f[1] = match.b.block.y = 0;
    expect(match.newContent()).toBe("0 [2 0 { 0 }");
  });

  test("refuse what would lose an edit or damage the text", () => {
    const found = assignment.firstMatch("a = 1");
    expect(() => Microgrammar.updatableMatch(found, "b = 1")).toThrow(
      "Pass the text that the match was found in",
    );
    expect(() => Microgrammar.updatableMatch({ ...found }, "a = 1")).toThrow("not a copy");
    const updatable = Microgrammar.updatable([found, found], "a = 1");
    const [match, again] = updatable.matches;
    expect(() => (match.key = undefined)).toThrow('Set "key" to text');
    match.replaceAll("x");
    expect(() => (match.key = "k")).toThrow("already replaced whole");
    again.key = "k";
    expect(() => updatable.updated()).toThrow("overlaps another edit");
  });
});

describe("custom matchers", () => {
  test("may return a report of their own, or a built-in matcher's", () => {
    const digits = {
      matchPrefixReport(is: mg.InputState) {
        const { skipped } = is.skipWhile((char) => /\d/.test(char), 1);
        return { successful: skipped !== "", matched: skipped, toValueStructure: () => [...skipped] };
      },
    };
    expect(values({ digits }, "a12")).toEqual([{ digits: ["1", "2"] }]);

    const passOn = { matchPrefixReport: (...args) => assignment.matcher.matchPrefixReport(...args) };
    const found = microgrammar({ _let: "let", it: passOn }).firstMatch("let a = 1");
    expect(found.it).toMatchObject({ key: "a", $offset: 4 });
    const match = Microgrammar.updatableMatch(found, "let a = 1");
    match.it.to.n = 2;
    expect(match.newContent()).toBe("let a = 2");
  });

  test("get an immutable state", () => {
    const start = mg.inputStateFromString("ab;c");
    const { skipped, state } = start.skipTo(";");
    expect([skipped, state.offset, start.offset, start.advance().peek(9)]).toEqual(["ab", 2, 0, "b;c"]);
    expect(state.consume(";c").exhausted()).toBe(true);
    expect(() => state.consume("x", "why")).toThrow('Cannot consume "x" (why)');
    expect([start, state].map((is) => mg.isSuccessfulMatch(new mg.Literal(";").matchPrefix(is)))).toEqual([
      false,
      true,
    ]);
  });

  test("get listeners that have read exactly the text before them", () => {
    const recorder = (heard = "") => ({
      heard: () => heard,
      read: (text) => void (heard += text),
      clone: () => recorder(heard),
    });
    const input = "abc x ".repeat(150);
    const x = mg.when(
      "x",
      () => true,
      (is) => is.listeners.all.heard() === input.slice(0, is.offset),
    );
    expect(microgrammar({ x }).findMatches(input, {}, { all: recorder() })).toHaveLength(150);
  });
});

test("a MatchingMachine changes its term, observes between matches, and stops", () => {
  const log = [];
  class Machine extends mg.MatchingMachine {
    onMatch(match) {
      log.push(match.$matched);
      return match.$matched === "end" ? undefined : log.length < 4 ? this.matcher : "end";
    }
    observeMatch(match) {
      log.push(match.$value);
    }
  }
  new Machine(/a\d/, Integer).consume("1 a2 end 33 a4 a5 end 6");
  expect(log).toEqual([1, "a2", 33, "a4", 5, "end"]);
});
