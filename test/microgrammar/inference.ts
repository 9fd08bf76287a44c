// Compiled, never run, by types.test.ts.
import {
  Concat,
  firstOf,
  flatten,
  Float,
  Integer,
  isPatternMatch,
  JavaBlock,
  LowercaseBoolean,
  Microgrammar,
  microgrammar,
  optional,
  RepSep,
  simpleMicrogrammar,
  skipTo,
  TerminalPatternMatch,
  when,
  WhiteSpaceSensitive,
  zeroOrMore,
  type Grammar,
  type InputState,
  type MatchingLogic,
  type MatchPrefixResult,
  type MicrogrammarDefinition,
  type TermsDefinition,
} from "../../src/microgrammar/index.js";

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

/** `is<T>()(value, true)` compiles only if `value` has exactly the type `T`. */
declare function is<Expected>(): <Actual>(value: Actual, same: Same<Actual, Expected>) => void;
declare function valueOf<T, F>(grammar: Microgrammar<T, F>): T;

const predicate = microgrammar({ phrase: "@${name}='${value}'" });
is<{ name: string; value: string }>()(valueOf(predicate), true);
is<string>()(predicate.findMatches("")[0]!.name, true);
// @ts-expect-error -- there is no such placeholder
void predicate.firstMatch("")?.other;

const withTerms = microgrammar({
  phrase: "${a} ${_b} ${c-d} ${} ${e};",
  terms: { a: Integer, _b: "b", unused: Float },
});
is<{ a: number; e: string }>()(valueOf(withTerms), true);
is<{ a: string }>()(valueOf(microgrammar({ phrase: "#{a} ${b}", options: { componentPrefix: "#" } })), true);
is<{ a: string }>()(valueOf(microgrammar({ phrase: "${a};", terms: WhiteSpaceSensitive })), true);
is<{ a: number; b: string }>()(valueOf(Microgrammar.fromString("${a} ${b};", { a: Integer })), true);
is<{ a: string }>()(valueOf(Microgrammar.fromString("${a};")), true);
is<{ a: boolean }>()(valueOf(microgrammar({ terms: { a: LowercaseBoolean } })), true);
is<{ a: { b: number } }>()(valueOf(microgrammar({ a: microgrammar({ b: Integer }) })), true);
is<Record<string, unknown>>()(valueOf(microgrammar({ phrase: "" as string })), true);
is<Record<string, unknown>>()(valueOf(microgrammar({} as MicrogrammarDefinition)), true);

const everything = microgrammar({
  $id: "everything",
  _hidden: "x",
  text: /\w+/,
  maybe: optional({ n: Integer }),
  either: firstOf(Integer, "none"),
  list: new RepSep({ n: Float }, ","),
  words: zeroOrMore(/\w+/),
  flat: flatten({ _open: "<", n: Integer }),
  big: when(Integer, (match) => match.$value > 9),
  later: skipTo(predicate),
  body: JavaBlock,
  size: (values: { text: string }) => values.text.length,
  keys: (values) => Object.keys(values),
  _veto: (values) => values.text !== "",
});
is<{
  text: string;
  maybe: { n: number } | undefined;
  either: number | string;
  list: { n: number }[];
  words: string[];
  flat: number;
  big: number;
  later: { name: string; value: string };
  body: { block: string };
  size: number;
  keys: string[];
}>()(valueOf(everything), true);

const match = everything.firstMatch("")!;
is<number | undefined>()(match.maybe?.$offset, true);
is<string>()(match.later.$matched, true);
// @ts-expect-error -- the items of a repetition are plain values
void match.list[0]?.$offset;

const editable = Microgrammar.updatableMatch(match, "");
editable.big = "10";
editable.list[0]!.n = 1;
editable.body.replaceAll("{}");
// @ts-expect-error -- there is no such term
editable.other = "";

const exact = predicate.exactMatch("");
if (isPatternMatch(exact)) is<string>()(exact.name, true);
else is<number>()(exact.line, true);

interface Predicate {
  name: string;
  value: string;
}
is<Predicate>()(
  valueOf(microgrammar<Predicate>({ phrase: "@${name}='${value}'", terms: { name: /[a-z]+/ } })),
  true,
);
is<Predicate>()(valueOf(simpleMicrogrammar<Predicate>({ name: /a/, value: (values) => values.name })), true);
is<Predicate>()(valueOf(Microgrammar.fromStringAs<Predicate>("${name}=${value};", { name: /a/ })), true);
is<{ p: Predicate }>()(valueOf(microgrammar({ p: Concat.of<Predicate>({ name: "a", value: "b" }) })), true);
const terms: TermsDefinition<Predicate> = { name: /a/, _is: "=", value: /b/ };
export const declared: Grammar<Predicate>[] = [predicate, microgrammar<Predicate>(terms)];
export const withNested: Grammar<{ a: { b: number } }> = microgrammar({ a: { b: Integer } });
// @ts-expect-error -- the phrase has no `value`
export const wrong: Grammar<Predicate> = microgrammar({ phrase: "@${name};" });
// @ts-expect-error -- a number is not a term
microgrammar({ a: 3 });

class Today implements MatchingLogic<Date> {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- as older matchers declare it
  matchPrefix(state: InputState, _matchContext: {}, _parseContext: {}): MatchPrefixResult<Date> {
    return new TerminalPatternMatch("Today", "today", state.offset, new Date());
  }
}
is<{ day: Date }>()(valueOf(microgrammar({ day: new Today() })), true);
