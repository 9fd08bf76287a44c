import { describe, expect, test } from "@jest/globals";
import {
  blockContaining,
  CFamilyStateMachine,
  Concat,
  flatten,
  Integer,
  isPatternMatch,
  JavaBlock,
  LowercaseBoolean,
  MatchFailureReport,
  matchPrefixSuccess,
  Microgrammar,
  microgrammar,
  RepSep,
  skipTo,
  Span,
  TerminalPatternMatch,
  when,
  WhiteSpaceSensitive,
  yadaYadaThen,
  yadaYadaThenThisButNotThat,
  type InputState,
  type MatchingLogic,
  type MatchPrefixResult,
} from "../../src/microgrammar/index.js";
import { offsets, streamOf, texts, values } from "./helpers.js";

function editable(definition, content) {
  return Microgrammar.updatableMatch(microgrammar(definition).firstMatch(content), content);
}

describe("what @atomist/microgrammar 1.2.1 gets wrong", () => {
  test("a RegExp keeps its flags, and g has no memory", () => {
    expect(texts({ a: /abc/i }, "ABC")).toEqual(["ABC"]);
    expect(texts({ a: /a.b/s }, "a\nb")).toEqual(["a\nb"]);
    expect(texts({ a: /\p{Lu}+/u }, "aÉΩb")).toEqual(["ÉΩ"]);
    expect(offsets({ a: /^abc/g }, "abc abc abc")).toEqual([0, 4, 8]);
  });

  test("every alternative of a RegExp is anchored", () => {
    expect(offsets({ a: /cat|dog/ }, "a dog")).toEqual([2]);
    expect(offsets({ a: /^b/m }, "a\nb")).toEqual([2]);
    expect(offsets({ a: LowercaseBoolean }, "x true")).toEqual([2]);
  });

  test("a RegExp sees as far as it needs", () => {
    const long = `"${"x".repeat(118)}"`;
    expect(texts({ a: /"[^"]*"/ }, long)).toEqual([long]);
    expect(texts({ a: /(abc)+/ }, "abc".repeat(50))).toEqual(["abc".repeat(50)]);
  });

  test("one leftover character fails an exact match", () => {
    const grammar = microgrammar({ a: "a" });
    expect(["a", "aX", "a\n"].map((input) => isPatternMatch(grammar.exactMatch(input)))).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("a final placeholder runs to the end of the line", () => {
    expect(values({ phrase: "k=${v}" }, "k=abc")).toEqual([{ v: "abc" }]);
    expect(values({ phrase: "k=${v}" }, "k= a b\r\nk=\nk=c\n")).toEqual([
      { v: "a b" },
      { v: "" },
      { v: "c" },
    ]);
  });

  test("a whitespace-sensitive phrase keeps the whitespace beside a placeholder", () => {
    expect(texts({ phrase: "k ${a};", terms: WhiteSpaceSensitive }, "kb; k a;")).toEqual(["k a;"]);
    expect(values({ phrase: "<${a} ${b}>", terms: WhiteSpaceSensitive }, "<x y>")).toEqual([
      { a: "x", b: "y" },
    ]);
  });

  test("a phrase cannot name a placeholder twice, and a function in it computes", () => {
    expect(() => microgrammar({ phrase: "${a}-${a};" })).toThrow('names "a" twice');
    const terms = { n: Integer, twice: ({ n }) => n * 2 };
    expect(values({ phrase: "<${n}${twice}>", terms }, "<4>")).toEqual([{ n: 4, twice: 8 }]);
  });

  test("a skip fails when its target is absent", () => {
    for (const b of [skipTo("z"), yadaYadaThen("z"), yadaYadaThenThisButNotThat("z", "q")]) {
      expect(values({ a: "a", b }, "a b c")).toEqual([]);
    }
    expect(values({ a: "a", $skipGaps: true, b: "z" }, "a b c")).toEqual([]);
  });

  test("Span gives its text, and flatten gives a nested value", () => {
    expect(values({ a: new Span("ab]^-") }, "x^ab-]y")).toEqual([{ a: "^ab-]" }]);
    expect(values({ a: flatten({ v: { x: Integer } }) }, "7")).toEqual([{ a: { x: 7 } }]);
  });

  test("blockContaining works anywhere in the input, and takes a grammar", () => {
    for (const inner of [Concat.of({ x: Integer }), microgrammar({ x: Integer })]) {
      const [match] = microgrammar({ b: blockContaining(inner) }).findMatches(`${"-".repeat(40)}{ 12 }`);
      expect([match.b.block.x, match.b.block.$offset]).toEqual([12, 42]);
    }
  });

  test.each(["{ c = '}'; }", '{ s = "a\\\\"; }', "{ /*/ } */ }", "{ c = '\"'; }", "{ c = '\\''; }"])(
    "JavaBlock takes the whole of %s",
    (block) => expect(texts({ b: JavaBlock }, `${block} }`)).toEqual([block]),
  );

  test("CFamilyStateMachine sees comments as a listener", () => {
    const x = when(
      "x",
      () => true,
      (is) => (is.listeners.c as CFamilyStateMachine).state.normal(),
    );
    const matches = microgrammar({ x }).findMatches(
      'x /* x */ x // x\n"x" x',
      {},
      { c: new CFamilyStateMachine() },
    );
    expect(matches.map((match) => match.$offset)).toEqual([0, 10, 21]);
  });

  test("an update is literal, may empty the content, and reaches a skip's target", () => {
    const word = editable({ a: /\w+/ }, "abc");
    word.a = "$&";
    expect(word.newContent()).toBe("$&");
    word.a = "";
    expect(word.newContent()).toBe("");
    const skipping = editable({ a: "a", n: skipTo(Integer) }, "a b 1 c");
    skipping.n = "2";
    expect(skipping.newContent()).toBe("a b 2 c");
  });

  test("an item of a repetition can be updated", () => {
    const match = editable({ list: new RepSep({ x: Integer }, ",") }, "1, 2, 3");
    match.list[0].x = "9";
    match.list[2] = "last";
    expect(match.newContent()).toBe("9, 2, last");
  });

  test("a parent set after its child wins, and its siblings stay settable", () => {
    const match = editable({ p: { x: Integer }, q: { y: Integer }, r: { z: Integer } }, "1 2 3");
    match.p.x = "child";
    match.p = "parent";
    match.q = "whole";
    match.r.z = "part";
    expect(match.newContent()).toBe("parent whole part");
  });

  test("a Separator node holds the separator", () => {
    const [report] = microgrammar({ list: new RepSep(Integer, ",") }).matchReportIterator("10,20");
    const separator = report.toParseTree().$children[0].$children[0].$children[1];
    expect(separator).toMatchObject({ $name: "Separator", $value: ",", $offset: 2 });
  });

  test("a stream that gives one character at a time matches as a string does", () => {
    const grammar = microgrammar({ phrase: "let ${name} = ${value};", terms: { name: /\w+/ } });
    const input = "let alpha = 1; let beta = two;".repeat(200);
    expect(grammar.findMatches(streamOf(input))).toHaveLength(400);
    expect(grammar.findMatches(streamOf(input))).toEqual(grammar.findMatches(input));
  });

  test("a matcher needs only matchPrefix", () => {
    class Keyword implements MatchingLogic {
      $id = "Keyword";
      constructor(public word: string) {}
      matchPrefix(is: InputState): MatchPrefixResult {
        return is.peek(this.word.length) === this.word
          ? matchPrefixSuccess(new TerminalPatternMatch(this.$id, this.word, is.offset, this.word))
          : new MatchFailureReport(this.$id, is.offset, {}, "not the keyword");
      }
      get requiredPrefix() {
        return this.word;
      }
    }
    const grammar = microgrammar({ k: new Keyword("if"), n: Integer });
    expect(grammar.findMatches("x if 1 if if 2").map((match) => match.$value)).toEqual([
      { k: "if", n: 1 },
      { k: "if", n: 2 },
    ]);
    expect(grammar.perfectMatch("do").toExplanationTree().$children[0].reason).toBe("not the keyword");
  });
});
