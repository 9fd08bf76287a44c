/* eslint-disable @typescript-eslint/no-explicit-any -- the peer has no types here */
import { expect, test } from "@jest/globals";
import { createRequire } from "node:module";
import * as ours from "../../src/microgrammar/index.js";
import { Generator, Random, type Library } from "./generate.js";

const GRAMMARS = Number(process.env.MICROGRAMMAR_SEEDS ?? 2000);
const INPUTS = 6;

function loadPeer(path = ""): any {
  try {
    return createRequire(new URL("../peers/microgrammar/package.json", import.meta.url))(
      `@atomist/microgrammar${path}`,
    );
  } catch (cause) {
    throw new Error("The peer is missing. Run: npm ci --ignore-scripts --prefix test/peers/microgrammar", {
      cause,
    });
  }
}

/** The peer, except that a skip fails when its target is absent, as ours does on purpose. */
function mended(peer: any): Library {
  class Mended {
    $id: string;
    constructor(private skip: any) {
      this.$id = skip.$id;
    }
    get requiredPrefix() {
      return this.skip.requiredPrefix;
    }
    matchPrefixReport(...args: unknown[]) {
      const report = this.skip.matchPrefixReport(...args);
      const absent = report.successful && report.toExplanationTree().$children.length === 0;
      return absent ? new peer.Literal("\0").matchPrefixReport(...args) : report;
    }
  }
  return {
    ...peer,
    skipTo: (x: unknown) => new Mended(peer.skipTo(x)),
    yadaYadaThenThisButNotThat: (x: unknown, y: unknown) => new Mended(peer.yadaYadaThenThisButNotThat(x, y)),
  };
}

// At the end of the input the peer reports an offset one past it.
const offsetOf = (node: any, input: string) => Math.min(node.$offset, input.length);

function describeMatch(match: any, input: string): unknown {
  const base = { matched: match.$matched, offset: offsetOf(match, input), value: match.$value };
  if (!match.submatches) return base;
  const submatches = match.submatches();
  const names = Object.keys(match).filter(
    (name) => !name.startsWith("$") && typeof match[name] !== "function",
  );
  const fields = names.sort().map((name) => ({
    name,
    field: match[name]?.submatches ? "nested" : match[name],
    submatch: submatches[name] && describeMatch(submatches[name], input),
  }));
  return { ...base, fields };
}

function describeTree(node: any, input: string): unknown {
  // The peer gives a separator the text of the item before it.
  if (node.$name === "Separator") return node.$name;
  const children = node.$children.map((child: unknown) => describeTree(child, input));
  return [node.$name, offsetOf(node, input), node.$value, ...children];
}

const THREW = "threw";

function outcome(observe: () => unknown): string {
  try {
    return JSON.stringify(observe() ?? null, (_, value) => (value === undefined ? "(undefined)" : value));
  } catch {
    return THREW;
  }
}

const OBSERVATIONS: Record<string, (grammar: any, input: string, library: any) => unknown> = {
  matches: (grammar, input) =>
    grammar.findMatches(input).map((match: unknown) => describeMatch(match, input)),
  trees: (grammar, input) =>
    [...grammar.matchReportIterator(input)].map((report) => describeTree(report.toParseTree(), input)),
  whole(grammar, input) {
    const report = grammar.perfectMatch(input);
    // The peer lets one character be left over.
    return report.successful && report.matched === input && report.toValueStructure();
  },
  updated(grammar, input, library) {
    const matches = grammar.findMatches(input);
    const updatable = library.Microgrammar.updatable(matches, input);
    matches.forEach((match: any, index: number) => {
      for (const [name, { $matched, $value }] of Object.entries<any>(match.$valueMatches)) {
        // Leaves out skips, whose updates the peer ignores.
        if ($matched === $value && $matched !== "") updatable.matches[index][name] = `[${name}]`;
      }
    });
    return updatable.updated();
  },
};

test("generated grammars give the same results as the peer", () => {
  const peer = mended(loadPeer());
  const differences: unknown[] = [];
  const withMatches: Record<string, number> = { matches: 0, trees: 0, whole: 0, updated: 0 };

  for (let seed = 1; seed <= GRAMMARS; seed++) {
    const generator = new Generator(new Random(seed));
    const recipe = generator.grammar();
    const [ourGrammar, theirGrammar] = [recipe.build(ours), recipe.build(peer)];
    for (let i = 0; i < INPUTS; i++) {
      const input = generator.input(recipe);
      for (const [name, observe] of Object.entries(OBSERVATIONS)) {
        const expected = outcome(() => observe(theirGrammar, input, peer));
        if (expected === THREW) continue;
        const actual = outcome(() => observe(ourGrammar, input, ours));
        if (!["[]", "false", JSON.stringify(input)].includes(expected)) withMatches[name]++;
        if (actual !== expected)
          differences.push({ seed, grammar: recipe.source, input, name, expected, actual });
      }
    }
  }

  expect(differences.slice(0, 3)).toEqual([]);
  // Agreeing that nothing matches would prove little.
  for (const count of Object.values(withMatches)) expect(count).toBeGreaterThan(GRAMMARS / 2);
});

test("generated terms, sought by themselves, give the same reports as the peer", () => {
  const peer = mended(loadPeer());
  const differences: unknown[] = [];
  let withMatches = 0;

  for (let seed = 1; seed <= GRAMMARS; seed++) {
    const generator = new Generator(new Random(seed));
    const recipe = generator.term(2);
    const input = generator.input(recipe);
    const [actual, expected] = [ours, peer].map((library) =>
      outcome(() =>
        [...library.matchesIn(recipe.build(library), input)].map((report) => [
          report.offset,
          report.matched,
          report.toValueStructure(),
        ]),
      ),
    );
    if (expected === THREW) continue;
    if (expected !== "[]") withMatches++;
    if (actual !== expected) differences.push({ seed, term: recipe.source, input, expected, actual });
  }

  expect(differences.slice(0, 3)).toEqual([]);
  expect(withMatches).toBeGreaterThan(GRAMMARS / 2);
});

test("every export of the peer is here", () => {
  expect(Object.keys(loadPeer()).filter((name) => !(name in ours))).toEqual([]);
});

test("generated source is normalised as the peer does it", () => {
  const { CFamilyLangHelper } = loadPeer("/lib/matchers/lang/cfamily/CFamilyLangHelper");
  const [theirs, helper] = [new CFamilyLangHelper(), new ours.CFamilyLangHelper()];
  const random = new Random(1);
  const tokens = [
    "a",
    "1",
    ";",
    "{",
    "}",
    "(",
    ".",
    "@",
    "=",
    " ",
    " ",
    "\n",
    '"s  t"',
    " /* c */ ",
    " // d\n",
  ];
  for (let i = 0; i < 500; i++) {
    const source = random.several(0, 10, () => random.pick(tokens)).join("");
    expect([source, helper.canonicalize(source)]).toEqual([source, theirs.canonicalize(source)]);
  }
});
