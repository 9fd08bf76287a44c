import type { InputState } from "./engine/input-state.js";
import type { MatchPrefixResult } from "./results/prefix-result.js";
import type { MatchExplanationTreeNode, Match, PatternMatch } from "./results/types.js";

/** The least that `matchPrefixReport` must return. Every built-in matcher's report fits. */
export interface CustomMatchReport<T = unknown> {
  readonly successful: boolean;
  /** The text consumed. Needed on success. */
  readonly matched?: string;
  readonly offset?: number;
  readonly endingOffset?: number;
  readonly matcher?: unknown;
  /** The value comes from the first of these two that exists, or else is the matched text. */
  toValueStructure?(): T;
  toPatternMatch?(): Pick<PatternMatch<T>, "$value">;
  toParseTree?(): unknown;
  toExplanationTree?(): Partial<MatchExplanationTreeNode>;
}

/** A matcher of your own. It needs one of `matchPrefixReport` and `matchPrefix`. */
export interface MatchingLogic<T = unknown> {
  readonly $id?: string;
  /** Text that every match starts with, so that a search can jump to it. */
  readonly requiredPrefix?: string;
  matchPrefixReport?(is: InputState, matchContext: object, parseContext: object): CustomMatchReport<T>;
  matchPrefix?(is: InputState, matchContext: object, parseContext: object): MatchPrefixResult<T>;
  /** Never consulted. */
  canStartWith?(char: string): boolean;
}

type Values = Record<string, unknown>;

/** A computed value or, under a name that starts with `_`, a veto. You may narrow its parameters' types. */
export type StepFunction = {
  // Declared as a method because only a method's parameters can be narrowed.
  call(values: Values, matchContext: Values, parseContext: Values): unknown;
}["call"];

/** A built-in matcher or a grammar. */
interface Typed<V = unknown, F = V> {
  readonly "~types": { value: V; field: F };
}

/** Anything that can match text. */
export type Term = string | RegExp | Typed | MatchingLogic | Definitions;

/** Steps in key order. Keys that start with `$` are settings. */
export interface Definitions {
  $id?: string;
  $consumeWhiteSpaceBetweenTokens?: boolean;
  $skipGaps?: boolean;
  $lazy?: boolean;
  [name: string]: Term | StepFunction | boolean | undefined;
}

export type TermsDefinition<T = unknown> = Definitions & { [K in keyof T]?: Term | StepFunction };

export interface PhraseOptions {
  /** What comes before `{name}`. Default `$`. */
  readonly componentPrefix?: string;
  /** The placeholder with no name. Default `...`. */
  readonly ellipsis?: string;
}

export interface MicrogrammarDefinition<T = unknown> {
  /** Text that looks like what you want to match, with `${name}` for each part that varies. */
  readonly phrase?: string;
  readonly terms?: TermsDefinition<T>;
  readonly options?: PhraseOptions;
}

/** The plain value that a term gives. */
export type ValueOf<X> = X extends string | RegExp
  ? string
  : X extends Typed<infer V, unknown>
    ? V
    : X extends (...args: never[]) => infer Result
      ? Result
      : X extends { matchPrefixReport: unknown } | { matchPrefix: unknown }
        ? X extends MatchingLogic<infer V>
          ? V
          : unknown
        : ValuesOf<X>;

/** The property that a term gives a match: its value or, for a sequence, a nested match. */
export type FieldOf<X> =
  X extends Typed<unknown, infer F>
    ? F
    : X extends
          | string
          | RegExp
          | ((...args: never[]) => unknown)
          | { matchPrefixReport: unknown }
          | { matchPrefix: unknown }
      ? ValueOf<X>
      : Match<ValuesOf<X>, FieldsOf<X>>;

type Bound<Name> = Exclude<Name, `_${string}` | `$${string}`>;

// `& {}` makes editors and errors show the properties instead of the alias.
export type ValuesOf<D> = string extends keyof D
  ? Values
  : { -readonly [K in keyof D as Bound<K>]: ValueOf<D[K]> } & {};

export type FieldsOf<D> = string extends keyof D
  ? Values
  : { -readonly [K in keyof D as Bound<K>]: FieldOf<D[K]> } & {};

type CharsOf<S, Found = never> = S extends `${infer C}${infer Rest}` ? CharsOf<Rest, Found | C> : Found;
type Letter = CharsOf<"abcdefghijklmnopqrstuvwxyz">;
type NameChar = Letter | Uppercase<Letter> | CharsOf<"0123456789_">;

/** The name at the start of `S`, if a closing brace ends it. */
type LeadingName<S, Name extends string = ""> = S extends `}${string}`
  ? Exclude<Name, "">
  : S extends `${infer C extends NameChar}${infer Rest}`
    ? LeadingName<Rest, `${Name}${C}`>
    : never;

type Placeholders<P, Prefix extends string, Found = never> = P extends `${string}${Prefix}{${infer Rest}`
  ? Placeholders<Rest, Prefix, Found | LeadingName<Rest>>
  : Found;

type PrefixOf<O> = O extends { componentPrefix: infer Prefix extends string } ? Prefix : "$";

/** A phrase as definitions: each placeholder with its term, or else text. */
export type PhraseSteps<P, D, O> = string extends P | PrefixOf<O>
  ? Definitions
  : { [K in Placeholders<P, PrefixOf<O>>]: K extends keyof D ? D[K] : string };

type Property<D, K> = K extends keyof D ? D[K] : unknown;

/** The steps of anything that `microgrammar()` takes. */
export type StepsOf<D> = D extends { phrase: infer P extends string }
  ? PhraseSteps<P, Property<D, "terms">, Property<D, "options">>
  : D extends { terms: infer Terms extends Definitions }
    ? Terms
    : MicrogrammarDefinition extends D
      ? Definitions
      : D;

/** An explicit type argument if there is one, and else what was inferred. */
export type Given<T, Inferred> = [T] extends [never] ? Inferred : NoInfer<T>;
