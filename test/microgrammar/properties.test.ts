import { expect, test } from "@jest/globals";
import * as mg from "../../src/microgrammar/index.js";
import { Generator, Random } from "./generate.js";
import { streamOf } from "./helpers.js";

const SEEDS = Number(process.env.MICROGRAMMAR_SEEDS ?? 300);

function outcome(search: () => mg.PatternMatch[]): string {
  try {
    return JSON.stringify(search().map(({ $offset, $matched, $value }) => [$offset, $matched, $value]));
  } catch (error) {
    if (error instanceof mg.MicrogrammarError) return error.code;
    throw error;
  }
}

/** The search with no short cuts: a try at every offset. */
function tryEverywhere(matcher: mg.Matcher, input: string): mg.PatternMatch[] {
  const matches = [];
  let state = mg.inputStateFromString(input);
  while (!state.exhausted()) {
    if (matcher.requiredPrefix) state = state.skipTo(matcher.requiredPrefix).state;
    if (matcher.skipsLeadingSpace()) state = state.skipWhile((char) => /\s/.test(char)).state;
    const report = matcher.matchPrefixReport(state);
    const matched = report.successful && report.matched !== "";
    if (matched) matches.push(report.toPatternMatch());
    state = matched ? state.consume(report.matched) : state.advance();
  }
  return matches;
}

test("short cuts, reports and streams never change what is found", () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = new Random(seed);
    const generator = new Generator(random);
    const recipe = generator.grammar();
    const grammar = recipe.build(mg);
    const input = generator.input(recipe);
    const check = (actual: string, expected: string) =>
      expect([recipe.source, input, actual]).toEqual([recipe.source, input, expected]);

    const found = outcome(() => grammar.findMatches(input));
    const plain = outcome(() => tryEverywhere(grammar.matcher, input));
    if (plain !== "bad-grammar") check(found, plain);
    check(
      outcome(() => [...grammar.matchReportIterator(input)].map((report) => report.toPatternMatch())),
      found,
    );

    // The padding puts the end of the stream's first read inside the input.
    const padded = " ".repeat(1024 - random.below(input.length + 1)) + input;
    check(
      outcome(() => grammar.findMatches(streamOf(padded, 7))),
      outcome(() => grammar.findMatches(padded)),
    );
  }
});

test("a RegExp step matches as the RegExp would at the start of the rest", () => {
  const atoms =
    String.raw`a b A é 😀 . \w \d \s \W [ab] [^a] [\]a] \x61 \u0062 \/ \b \B ^ $ \1 (?=a) (?!b) (?<!a) {`.split(
      " ",
    );
  const quantifiers = ["", "", "", "*", "+", "?", "+?", "{0,2}", "{2}"];
  const random = new Random(1);
  const pattern = (depth: number): string =>
    random
      .several(1, 2, () =>
        random
          .several(
            1,
            2,
            () =>
              (depth > 0 && random.below(5) === 0 ? `(${pattern(depth - 1)})` : random.pick(atoms)) +
              random.pick(quantifiers),
          )
          .join(""),
      )
      .join("|");

  let matching = 0;
  for (let i = 0; i < SEEDS * 10; i++) {
    let regex: RegExp;
    try {
      regex = new RegExp(pattern(1), random.pick(["y", "y", "iy", "uy", "msy"]));
    } catch {
      continue;
    }
    const input = random.several(0, 10, () => random.pick([..."aabA1 é😀]/{\n"])).join("");
    const expected = [];
    for (let offset = 0; offset < input.length;) {
      regex.lastIndex = 0;
      const text = regex.exec(input.slice(offset))?.[0];
      if (text) expected.push([offset, text]);
      offset += text?.length || (regex.unicode && input.codePointAt(offset) > 0xffff ? 2 : 1);
    }
    if (expected.length > 0) matching++;
    const actual = [...mg.matchesIn(regex, input)].map((report) => [report.offset, report.matched]);
    expect([regex, input, actual]).toEqual([regex, input, expected]);
  }
  expect(matching).toBeGreaterThan(SEEDS);
});
