import { expect, test } from "@jest/globals";
import fc from "fast-check";
import * as library from "../../src/microgrammar/index.js";
import { draftIn, fragmentOf, MAX_FRAGMENT, withValues } from "../../web/src/pages/explorer/draft.js";
import { examples } from "../../web/src/pages/explorer/examples.js";
import { explore, MAX_MATCHES, type Results } from "../../web/src/pages/explorer/grammar/explore.js";
import { NotationError, readTerms } from "../../web/src/pages/explorer/grammar/read-terms.js";
import { toTypeScript } from "../../web/src/pages/explorer/grammar/to-typescript.js";

const seeded = { seed: 8, numRuns: 300 };

function resultsOf(phrase: string, terms: string, text: string, chosen = 0): Results {
  const outcome = explore({ phrase, terms, text }, chosen);
  if (outcome.kind !== "results") throw new Error(JSON.stringify(outcome));
  return outcome;
}

/** Runs copied code, with only the names that it imports. */
function grammarIn<Values>(code: string): library.Microgrammar<Values> {
  const body = code
    .replace(/^import (.*) from "open-sdm\/microgrammar";/, "const $1 = library;")
    .replace("export const grammar =", "return");
  return new Function("library", body)(library);
}

function expectSameMatches({ code, text, matches, chosen }: Results) {
  const copied = grammarIn(code).findMatches(text);
  expect(matches.map(({ start, end }) => [start, text.slice(start, end)])).toEqual(
    copied.map((match) => [match.$offset, match.$matched]),
  );
  expect(chosen?.json).toBe(JSON.stringify(copied[0]?.$value, null, 2));
}

test.each(examples)("$title has matches and a near miss, and its copied code finds the same", ({ draft }) => {
  const results = resultsOf(draft.phrase, draft.terms, draft.text);
  expect(results.matches.length).toBeGreaterThan(0);
  expect(results.misses).toHaveLength(1);
  expectSameMatches(results);
});

const { terms } = fc.letrec<{ term: string; terms: string }>((tie) => ({
  term: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      '"a"',
      "'b'",
      String.raw`'\''`,
      String.raw`"\x61"`,
      String.raw`"\u{62}"`,
      "/[/a]+/",
      "/A\\/?/i",
    ),
    fc.constantFrom("Integer", "Float", 'new Span("ab")', "new Regex(/b+/)", "parenthesizedExpression()"),
    tie("terms").map((inner) => `{ ${inner} }`),
    fc.tuple(fc.constantFrom("skipTo", "atLeastOne"), tie("term")).map(([name, x]) => `${name}( ${x} )`),
    fc
      .tuple(fc.constantFrom("firstOf", "new Rep1Sep"), tie("term"), tie("term"))
      .map(([f, x, y]) => `${f}(${x}, ${y},)`),
  ),
  terms: fc
    .tuple(
      fc.constantFrom("", "...WhiteSpaceSensitive,", "$skipGaps: true,", "// c\n"),
      fc.array(tie("term"), { minLength: 1, maxLength: 3 }),
    )
    .map(
      ([first, all]) =>
        first + all.map((term, index) => `${["x", "'y'", "_z"][index]}: /* c */ ${term}`).join(",\n"),
    ),
}));

test("terms mean what they mean in TypeScript, as typed and as copied", () => {
  const text = fc.string({
    unit: fc.constantFrom("a", "b", "1", " ", "'", "/", "(", ")"),
    minLength: 20,
    maxLength: 40,
  });
  const property = fc.property(terms, text, (typed, sample) => {
    const results = resultsOf("", typed, sample);
    expectSameMatches(results);
    const imports = results.code.split("\n")[0];
    expectSameMatches({ ...results, code: `${imports} return microgrammar({ terms: {${typed}} })` });
  });
  fc.assert(property, seeded);
});

test("damaged terms are refused at a place, or are read as data", () => {
  const damage = fc.constantFrom(
    "",
    "`",
    "\\",
    "/",
    "*/",
    '"',
    "'",
    "\u2028",
    "\n",
    "(",
    ".",
    "=>",
    "${",
    "[",
    "}",
    "ran()",
  );
  const property = fc.property(terms, fc.nat(), fc.nat(3), damage, (typed, at, cut, added) => {
    const text = typed.slice(0, at % typed.length) + added + typed.slice((at % typed.length) + cut);
    let read;
    try {
      read = readTerms(text);
    } catch (error) {
      expect(error).toBeInstanceOf(NotationError);
      return expect((error as NotationError).offset).toBeLessThanOrEqual(text.length);
    }
    const written = /microgrammar\((.*)\);/s.exec(toTypeScript("", read))![1];
    expect(readTerms(written).entries[0]?.value ?? read).toEqual(read);
  });
  fc.assert(property, { ...seeded, numRuns: 1000 });
});

test.each([
  ["a: alert(1)", "column 4: alert is not a matcher"],
  ["a: constructor('x')", "column 4: constructor is not a matcher"],
  ["a: (values) => 1", "column 4: Expected a term"],
  ["a: `${x}`", "column 4: Expected a term"],
  ["a: Integer.constructor", 'column 11: Expected ","'],
  ["__proto__: 'x'", 'column 1: "__proto__" cannot name a term'],
  ["$lazy: true", 'column 1: "$lazy" cannot name a term'],
  ["...globalThis", "column 4: Only WhiteSpaceSensitive"],
  ["a: 'x',\n b: /(/", "line 2, column 5: Invalid regular expression"],
  ["a: integer", "Write Integer."],
  ["a: RepSep(Integer)", "column 4: Write this as new RepSep(term, term)"],
  ["a: new Span(Integer)", "column 13: Expected text in quotes"],
  ["a: 'x', a: 'y'", 'column 9: "a" is here twice'],
  ["a: 'x", "column 4: This text has no closing quote"],
  ['a: "x\\u{110000}"', "column 6: \\u{110000} is not an escape"],
  ["a:{".repeat(5000), "Terms nest at most 50 deep"],
  [" ".repeat(20_001), "The terms can have 20,000 characters at most"],
])("refusal %# gives its place and its cause", (typed, message) => {
  expect(explore({ phrase: "", terms: typed, text: "" })).toMatchObject({
    message: expect.stringContaining(message),
  });
});

test("editing values gives what an updatable match gives", () => {
  const { phrase, terms, text } = examples.find(({ title }) => title === "Lists of ports")!.draft;
  const { chosen, code } = resultsOf(phrase, terms, text);
  expect(chosen!.values.map(({ name }) => name)).toEqual([
    "ports[0].number",
    "ports[0].protocol",
    "ports[1].number",
    "ports[1].protocol",
  ]);
  const grammar = grammarIn<{ ports: Record<string, string>[] }>(code);
  const match = library.Microgrammar.updatableMatch(grammar.firstMatch(text)!, text);
  [match.ports[0].number, match.ports[0].protocol, match.ports[1].protocol] = ["8080", "/udp", ""];
  expect(withValues(text, chosen!.values, { 0: "8080", 1: "/udp", 3: "" })).toBe(match.newContent());
});

test("a near miss says what was expected where, and a word that merely starts like one is none", () => {
  const { misses } = resultsOf(
    "${key} = ${value}",
    "key: /\\w+/, value: Integer",
    "a = 1\njust words\nb = many",
  );
  expect(misses).toMatchObject([
    {
      line: 3,
      text: "b = many",
      why: 'Expected an integer for "value" at line 3, column 5, but saw "many".',
    },
  ]);
});

test("matches past the limit are left out, and are no near misses", () => {
  const results = resultsOf("n${n}", "n: Integer", "n1\n".repeat(MAX_MATCHES + 5), MAX_MATCHES + 2);
  expect(results.matches).toHaveLength(MAX_MATCHES);
  expect([results.hasMore, results.misses, results.chosen?.index]).toEqual([true, [], MAX_MATCHES - 1]);
});

test("a link gives its draft back, unless it is cut short, too long or not a draft", () => {
  const part = fc.string({ unit: "binary" }).map((text) => text.replaceAll("\r", ""));
  const property = fc.property(part, part, part, (phrase, terms, text) => {
    const fragment = fragmentOf({ phrase, terms, text })!;
    expect(new URL(`http://host/${fragment}`).hash).toBe(fragment);
    expect(draftIn(fragment)).toEqual({ phrase, terms, text });
    expect(draftIn(fragment.slice(0, -2))).toBeUndefined();
  });
  fc.assert(property, { ...seeded, numRuns: 100 });
  expect(fragmentOf({ phrase: "", terms: "", text: "x".repeat(MAX_FRAGMENT) })).toBeUndefined();
  expect(draftIn(`#v1.${btoa('[{},"",""]')}`)).toBeUndefined();
});
