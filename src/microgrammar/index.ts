export { inputStateFromString, type InputState, type Skipped } from "./engine/input-state.js";
export type { InputListener, Listeners } from "./engine/listeners.js";
export type { Matcher } from "./engine/matcher.js";
export type { Input, InputStream } from "./engine/source.js";
export { MicrogrammarError, MicrogrammarParseError, type MicrogrammarErrorCode } from "./errors.js";
export { Microgrammar, microgrammar, type Grammar } from "./grammar.js";
export {
  blockContaining,
  JavaBlock,
  JavaParenthesizedExpression,
  parenthesizedExpression,
  type Block,
} from "./lang/blocks.js";
export {
  CFamilyLangHelper,
  CFamilyStateMachine,
  NestingDepthStateMachine,
  type LangState,
} from "./lang/c-family.js";
export { DelimitedLiteral, regexLiteral } from "./lang/delimited.js";
export { RestOfInput, RestOfLine } from "./matchers/break.js";
export { Alt, firstOf, Opt, optional } from "./matchers/choice.js";
export { Concat, Skipper, WhiteSpaceSensitive } from "./matchers/concat.js";
export { flatten } from "./matchers/flatten.js";
export { isLiteral, Literal } from "./matchers/literal.js";
export {
  AbstractRegex,
  Float,
  Integer,
  LowercaseBoolean,
  MatchFloat,
  MatchInteger,
  MatchLowercaseBoolean,
  Regex,
  Span,
} from "./matchers/regex.js";
export { atLeastOne, Rep, Rep1, Rep1Sep, Repetition, RepSep, zeroOrMore } from "./matchers/repetition.js";
export { skipTo, takeUntil, yadaYadaThenThisButNotThat } from "./matchers/skips.js";
export { when } from "./matchers/when.js";
export { matchesIn, MatchingMachine } from "./matching-machine.js";
export { positionsIn, type TextPosition } from "./position.js";
export { isPatternMatch, TerminalPatternMatch } from "./results/match.js";
export {
  isSuccessfulMatch,
  MatchFailureReport,
  matchPrefixSuccess,
  type MatchPrefixResult,
} from "./results/prefix-result.js";
export { isFailedMatchReport, isSuccessfulMatchReport } from "./results/report.js";
export { stringifyExplanationTree } from "./results/trees.js";
export type {
  DismatchReport,
  FailedMatchReport,
  Match,
  MatchExplanationTreeNode,
  MatchReport,
  PatternMatch,
  SuccessfulMatchReport,
  TreeNode,
  TreePatternMatch,
} from "./results/types.js";
export type {
  CustomMatchReport,
  Definitions,
  FieldOf,
  MatchingLogic,
  MicrogrammarDefinition,
  PhraseOptions,
  StepFunction,
  Term,
  TermsDefinition,
  ValueOf,
} from "./types.js";
export { Updatable, type Editable, type UpdatableMatch } from "./updatable.js";

// Older spellings.
export { microgrammar as simpleMicrogrammar } from "./grammar.js";
export { blockContaining as javaBlockContaining } from "./lang/blocks.js";
export { skipTo as yadaYadaThen } from "./matchers/skips.js";
