import { describe, expect, test } from "@jest/globals";
import * as mg from "../../src/microgrammar/index.js";
import { offsets, texts, values } from "./helpers.js";

const { Concat, firstOf, Integer, microgrammar, optional, zeroOrMore } = mg;

class Hex extends mg.AbstractRegex<number> {
  constructor() {
    super(/0x[\da-f]+/);
  }
  toValue = (text: string) => parseInt(text, 16);
}

describe("matchers", () => {
  test.each<[string, mg.Term, string, unknown[]]>([
    ["Integer", Integer, "007 -12 12345678901234567890", [0, 0, 7, 12, Number("12345678901234567890")]],
    ["Float", mg.Float, "-5 +1.25 .5 1. 1e3", [-5, 1.25, 0.5, 1, 1, 3]],
    ["LowercaseBoolean", mg.LowercaseBoolean, "true False false", [true, false]],
    ["a subclass of AbstractRegex", new Hex(), "0xff", [255]],
    ["a RegExp that could be empty", /x*/, "axxb", ["xx"]],
    ["a lookbehind, which sees nothing before it", /(?<!a)b/, "ab", ["b"]],
    ["a Unicode RegExp, which never starts inside a character", /\P{Emoji}+/u, "😀x😀", ["x"]],
    ["a literal that is sought by its rare end", "import", "mport export xmport import", ["import"]],
    ["firstOf", firstOf("a", "ab", Integer), "ab 1", ["a", 1]],
    ["when", mg.when(Integer, (match) => match.$value > 5), "3 9", [9]],
    ["flatten", mg.flatten({ _at: "@", name: /\w+/ }), "a @b", ["b"]],
    ["Rep1Sep", new mg.Rep1Sep(Integer, ","), "1 , 2, x 3", [[1, 2], [3]]],
    ["Repetition", new mg.Repetition("a", 2), "a b a a a", [["a", "a", "a"]]],
    ["consumeWhiteSpace", mg.atLeastOne("a").consumeWhiteSpace(false), "aa a", [["a", "a"], ["a"]]],
    ["repeated lines", mg.atLeastOne(mg.RestOfLine), "a\r\nb\n", [["a\r", "b"]]],
    ["RestOfInput", mg.RestOfInput, " a\nb ", ["a\nb "]],
    ["butNotThat, which wins a tie", mg.yadaYadaThenThisButNotThat("ab", "a"), "x ab", ["ab"]],
    ["JavaBlock", mg.JavaBlock, "{ a {b} // }\n } { open", [{ block: "a {b} // }\n " }]],
    ["parentheses", mg.parenthesizedExpression(), `f( g(")"), don't)`, [{ block: `g(")"), don't` }]],
    ["a block's whole inside", mg.blockContaining(Integer), "{1 2} { 3 }", [{ block: 3 }]],
    ["a block's end", mg.blockContaining(mg.RestOfInput), "{a{b}c} d", [{ block: "a{b}c" }]],
    ["DelimitedLiteral", new mg.DelimitedLiteral("'"), "'a\\'b' 'open", ["'a\\'b'"]],
    ["regexLiteral", mg.regexLiteral(), "x = /a\\/b/g", ["/a\\/b/"]],
  ])("%s", (_name, term, input, expected) => {
    expect(values({ it: term }, input).map(({ it }) => it)).toEqual(expected);
  });

  test("a step that has matched is never retried", () => {
    expect(values({ a: /\w+/, b: "x" }, "abx")).toEqual([]);
  });

  test("a forbidden term stops a skip", () => {
    expect(offsets({ a: "<", b: mg.yadaYadaThenThisButNotThat("x", ">") }, "<a> x <x>")).toEqual([6]);
  });

  test("whitespace sensitivity is not inherited, and $skipGaps applies to later steps", () => {
    expect(texts({ ...mg.WhiteSpaceSensitive, a: "a", b: "b", c: { d: "d" } }, "a b d, ab d")).toEqual([
      "ab d",
    ]);
    expect(texts({ a: "a", b: "b", ...mg.Skipper, c: "c" }, "a - b - c, a b - c")).toEqual(["a b - c"]);
  });

  test("C-family source can be normalised and followed", () => {
    expect(new mg.CFamilyLangHelper().canonicalize('a  b; // c\n { f("x  //") /* d */ }')).toBe(
      'a b;{f("x  //")}',
    );
    const nesting = new mg.NestingDepthStateMachine();
    nesting.read(`{ "{" '{' /* { */ {{}`);
    expect(nesting.clone().depth).toBe(2);
  });
});

describe("phrases", () => {
  test.each<[mg.MicrogrammarDefinition, string, unknown[]]>([
    [{ phrase: "[${t}](${u})" }, "[ x ](u)", [{ t: "x ", u: "u" }]],
    [{ phrase: "[${t}](${u})" }, "[b] and [c](d)", [{ t: "b] and [c", u: "d" }]],
    [{ phrase: "<${a}> end" }, "<x\ny >end", [{ a: "x\ny" }]],
    [{ phrase: "a ... ${n};", terms: { n: Integer } }, "a b c 1;", [{ n: 1 }]],
    [{ phrase: "${ a} ${b-c}" }, "${a}${b-c}", [{}]],
    [
      { phrase: "#{a}~${b}", options: { componentPrefix: "#", ellipsis: "~" }, terms: { a: "x" } },
      "x y ${b}",
      [{ a: "x" }],
    ],
    [{ phrase: "<${constructor}>", terms: { unused: undefined } }, "<x>", [{ constructor: "x" }]],
  ])("%j on %j", (definition, input, expected) => expect(values(definition, input)).toEqual(expected));
});

describe("functions", () => {
  test("see earlier values, hidden ones too, and their changes reach the result", () => {
    const definition = {
      _n: Integer,
      inner: { x: Integer },
      word: /[a-z]+/,
      sum: (v) => v._n + v.inner.x,
      _change(v) {
        v.word = "changed";
        v.inner.x = 0;
      },
    };
    const match = microgrammar(definition).firstMatch("1 2 abc");
    expect(match.$value).toEqual({ inner: { x: 0 }, word: "changed", sum: 3 });
    expect(match).toMatchObject({ inner: { x: 0, $offset: 2 }, word: "changed", sum: 3 });
    expect(Object.keys(match.submatches())).toEqual(["inner", "word"]);
  });

  test("veto only with false, and run once for each try", () => {
    const seen = [];
    const grammar = microgrammar({ n: Integer, _veto: ({ n }) => (seen.push(n), n === 2 ? false : 0) });
    const reports = [...grammar.matchReportIterator("1 2 3")];
    expect(reports.map((report) => report.toParseTree().$value)).toEqual(["1", "3"]);
    expect(seen).toEqual([1, 2, 3]);
  });

  test("share a match context for each try, and the parse context throughout", () => {
    const parse = { counts: [] };
    microgrammar({
      inner: { a: "a", _count: (_, match) => (match.count = Number(match.count ?? 0) + 1) },
      _report: (_, match, context: typeof parse) => context.counts.push(match.count),
    }).findMatches("a a", parse);
    expect(parse.counts).toEqual([1, 1]);
  });
});

function nestedLists() {
  const definitions: mg.Definitions = { $lazy: true, _open: "(", items: undefined, _close: ")" };
  const list = Concat.of(definitions);
  definitions.items = zeroOrMore(firstOf(Integer, list));
  list._init();
  return microgrammar({ list });
}

describe("recursion", () => {
  test("a lazy Concat can hold itself", () => {
    expect(nestedLists().firstMatch("x (1 (2) ())").$value).toEqual({
      list: { items: [1, { items: [2] }, { items: [] }] },
    });
  });

  test("works up to the limit, trees and updates too, and is a clear error past it", () => {
    const nest = (depth: number) => "(".repeat(depth) + ")".repeat(depth);
    const grammar = nestedLists();
    expect(mg.stringifyExplanationTree(grammar.perfectMatch(nest(330)).toExplanationTree())).toContain(
      "☻Rep",
    );
    expect(mg.Microgrammar.updatableMatch(grammar.firstMatch(nest(330)), nest(330)).newContent()).toBe(
      nest(330),
    );
    expect(() => grammar.findMatches(nest(100_000))).toThrow(/more than 1000 deep at line 1, column 33\d/);
    expect(texts({ b: mg.parenthesizedExpression() }, nest(100_000))).toHaveLength(1);
  });

  test("left recursion is the same error, also through a custom matcher", () => {
    const definitions: mg.Definitions = { $lazy: true };
    const sum = Concat.of(definitions);
    Object.assign(definitions, { left: sum, plus: "+" });
    sum._init();
    expect(() => texts({ sum }, "1+1")).toThrow(expect.objectContaining({ code: "too-deep" }));
    const loop = Concat.of({ again: { matchPrefixReport: (...args) => loop.matchPrefixReport(...args) } });
    expect(() => texts({ loop }, "x")).toThrow(expect.objectContaining({ code: "too-deep" }));
  });
});

test("a Unicode RegExp gives no half of a character after a rejected try", () => {
  expect(texts({ a: /\S{1,2}/u, _veto: ({ a }) => a !== "😀x" }, "😀x")).toEqual(["x"]);
});

test.each<[string, mg.Term, [number, string]]>([
  ["a repetition starts after the whitespace it skips", mg.atLeastOne(Integer), [3, "1 2"]],
  ["when() starts where its term would", mg.when({ a: "1", b: "2" }, () => true), [3, "1 2"]],
  ["a skip starts where its text does", mg.skipTo(/2/), [0, "x  1 2"]],
])("the report of %s", (_name, term, expected) => {
  expect([...mg.matchesIn(term, "x  1 2")].map(({ offset, matched }) => [offset, matched])).toEqual([
    expected,
  ]);
});

test.each(["matchPrefix", "matchPrefixReport"])(
  "a subclass of a built-in matcher can override %s",
  (method) => {
    class Later extends mg.Literal {
      [method](state, ...contexts) {
        return state.offset > 0 ? super[method](state, ...contexts) : new mg.Literal("?")[method](state);
      }
    }
    expect(offsets({ a: new Later("a") }, "a a")).toEqual([2]);
  },
);

describe("a bad grammar", () => {
  const cyclic = {};
  Object.assign(cyclic, { self: cyclic });

  test.each<[() => unknown, string]>([
    [() => microgrammar({ a: { b: undefined } }), 'The term "a.b" is undefined'],
    [() => microgrammar({ a: 3 }), 'The term "a" is 3'],
    [() => microgrammar({ a: () => 1 }), 'The term "a" is a function with no parameters'],
    [() => microgrammar({ a: mg.parenthesizedExpression }), 'The term "a" is a function with no parameters'],
    [() => microgrammar({ a: mg.Literal }), 'The term "a" is a class. Write new Literal(...)'],
    [() => microgrammar({ a: Promise.resolve("a") }), 'The term "a" is a Promise'],
    [() => microgrammar({ a: { b: {} } }), 'The term "a.b" is an empty object'],
    [() => microgrammar({ phrase: "<${a}>", terms: { a: null } }), 'The term "a" is null'],
    [() => microgrammar({ phrase: "<${submatches}>" }), 'The term "submatches" has the name of a method'],
    [() => microgrammar({ phrase: "${a} ${b};" }), "nothing between ${a} and ${b}"],
    [() => microgrammar({ phrase: "...${b};" }), "nothing between ... and ${b}"],
    [() => microgrammar({ phrase: " " }), "has nothing to match"],
    [() => microgrammar(Integer), "Write { name: matcher }"],
    [() => microgrammar(cyclic), 'The term "self" nests more than 200 deep'],
    [() => firstOf("a", undefined), "Term 2 of firstOf() is undefined"],
    [() => new mg.RepSep("a", undefined), "The separator of RepSep is undefined"],
    [() => mg.when("a", undefined), "must be functions"],
    [() => texts({ a: zeroOrMore(optional("a")) }, "a a"), "Opt[Literal[a]] matched the empty string"],
    [() => texts({ _a: mg.flatten({ x: "x", y: "y" }) }, "xy"), "binds [x, y]"],
    [() => texts({ a: Concat.of({ $lazy: true, x: "x" }) }, "x"), "call its _init()"],
    [
      () => texts({ a: { $id: "Mine", matchPrefixReport: () => undefined } }, "x"),
      "Mine must return a report",
    ],
    [() => texts({ a: "a" }, Buffer.from("a")), "Decode bytes"],
  ])("%#: is named in the error", (build, message) => expect(build).toThrow(message));
});
