import {
  atLeastOne,
  blockContaining,
  DelimitedLiteral,
  firstOf,
  flatten,
  Float,
  Integer,
  JavaBlock,
  Literal,
  LowercaseBoolean,
  optional,
  parenthesizedExpression,
  Regex,
  regexLiteral,
  Rep1Sep,
  RepSep,
  Repetition,
  RestOfInput,
  RestOfLine,
  Skipper,
  skipTo,
  Span,
  takeUntil,
  WhiteSpaceSensitive,
  yadaYadaThenThisButNotThat,
  zeroOrMore,
} from "../../../../../src/microgrammar/index.js";

export type ArgumentKind = "term" | "text" | "regex" | "number";

interface Signature {
  takes: readonly ArgumentKind[];
  least: number;
  most: number;
}

/** One of the library's exports. */
export type Word = { name: string } & (
  | { kind: "matcher" | "setting"; value: object }
  | ({ kind: "function"; value: (...args: never[]) => unknown } & Signature)
  | ({ kind: "class"; value: new (...args: never[]) => unknown } & Signature)
);

const taking = (takes: ArgumentKind[], least = takes.length, most = takes.length): Signature => ({
  takes,
  least,
  most,
});

const list: Word[] = [
  ...Object.entries({ Integer, Float, LowercaseBoolean, RestOfLine, RestOfInput, JavaBlock }).map(
    ([name, value]) => ({ kind: "matcher" as const, name, value }),
  ),
  ...Object.entries({ optional, zeroOrMore, atLeastOne, takeUntil, skipTo, flatten, blockContaining }).map(
    ([name, value]) => ({ kind: "function" as const, name, value, ...taking(["term"]) }),
  ),
  { kind: "function", name: "firstOf", value: firstOf, ...taking(["term"], 1, Infinity) },
  {
    kind: "function",
    name: "parenthesizedExpression",
    value: parenthesizedExpression,
    ...taking(["term"], 0),
  },
  { kind: "function", name: "regexLiteral", value: regexLiteral, ...taking([]) },
  {
    kind: "function",
    name: "yadaYadaThenThisButNotThat",
    value: yadaYadaThenThisButNotThat,
    ...taking(["term", "term"]),
  },
  { kind: "class", name: "RepSep", value: RepSep, ...taking(["term", "term"]) },
  { kind: "class", name: "Rep1Sep", value: Rep1Sep, ...taking(["term", "term"]) },
  { kind: "class", name: "Repetition", value: Repetition, ...taking(["term", "number", "term"], 2) },
  { kind: "class", name: "Span", value: Span, ...taking(["text"]) },
  { kind: "class", name: "DelimitedLiteral", value: DelimitedLiteral, ...taking(["text", "text"], 1) },
  { kind: "class", name: "Literal", value: Literal, ...taking(["text"]) },
  { kind: "class", name: "Regex", value: Regex, ...taking(["regex"]) },
  { kind: "setting", name: "WhiteSpaceSensitive", value: WhiteSpaceSensitive },
  { kind: "setting", name: "Skipper", value: Skipper },
];

/** All that terms can name. None of these takes a function. */
export const vocabulary: ReadonlyMap<string, Word> = new Map(list.map((word) => [word.name, word]));

/** How a word is written, such as `new RepSep(term, term)`. */
export function usageOf(word: Word): string {
  if (!("takes" in word)) return word.kind === "setting" ? `...${word.name}` : word.name;
  const parts = word.takes.map((kind, index) => (index < word.least ? kind : `${kind}?`));
  if (word.most === Infinity) parts.push("…");
  return `${word.kind === "class" ? "new " : ""}${word.name}(${parts.join(", ")})`;
}
