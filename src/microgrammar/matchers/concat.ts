import { Matcher } from "../engine/matcher.js";
import { MicrogrammarError } from "../errors.js";
import type { Definitions, FieldsOf, Given, StepFunction, ValuesOf } from "../types.js";
import { SkipTo } from "./break.js";
import { Custom, isMatchingLogic, withOverrides } from "./custom.js";
import { Literal } from "./literal.js";
import { isRegExp, Regex } from "./regex.js";
import { Sequence, type Spacing, type Step } from "./sequence.js";

/** Settings to spread into definitions. */
export const WhiteSpaceSensitive = { $consumeWhiteSpaceBetweenTokens: false } as const;
export const Skipper = { $skipGaps: true } as const;

/** How deep plain objects may nest in definitions. One that holds itself ends here too. */
const MAX_DEFINITION_DEPTH = 200;

const METHODS_OF_MATCHES = ["matchedStructure", "submatches"];

/** A sequence written as an object. */
export class Concat<T = unknown, F = T> extends Sequence<T, F> {
  /** @param path The names of the steps that lead here, for messages. */
  constructor(
    readonly definitions: Definitions,
    private readonly path: readonly string[] = [],
  ) {
    if (typeof definitions !== "object" || definitions === null) {
      throw new MicrogrammarError(
        "bad-grammar",
        `Definitions must be an object, not ${String(definitions)}.`,
      );
    }
    const names = Object.keys(definitions).filter((name) => !name.startsWith("$"));
    super(definitions.$id ?? `Concat{${names.join(",")}}`);
    if (!definitions.$lazy) this._init();
  }

  static of<T = never, const D extends Definitions = Definitions>(
    definitions: D,
  ): Concat<Given<T, ValuesOf<D>>, Given<T, FieldsOf<D>>> {
    return new Concat(definitions);
  }

  /** Reads `$lazy` definitions, which by now may refer to this Concat. */
  _init(): void {
    const spacing = spacingOf(this.definitions);
    const steps: Step[] = [];
    let skipGaps = false;
    for (const [name, term] of Object.entries(this.definitions)) {
      if (name === "$skipGaps") skipGaps = term === true;
      if (name.startsWith("$")) continue;
      const step = toStep(name, term, spacing, this.path);
      steps.push(skipGaps && "matcher" in step ? { ...step, matcher: new SkipTo(step.matcher) } : step);
    }
    this.define(steps);
  }
}

export function spacingOf(definitions: Definitions): Spacing {
  return definitions.$consumeWhiteSpaceBetweenTokens === false ? "none" : "all";
}

export function toStep(name: string, term: unknown, spacing: Spacing, parents: readonly string[] = []): Step {
  const path = [...parents, name];
  const subject = `The term "${path.join(".")}"`;
  if (METHODS_OF_MATCHES.includes(name))
    throw badTerm(subject, "has the name of a method of matches. Rename it.");
  if (path.length > MAX_DEFINITION_DEPTH) {
    throw new MicrogrammarError(
      "too-deep",
      `The term "${path[0]}" nests more than ${MAX_DEFINITION_DEPTH} deep. For recursion, use Concat.of with $lazy.`,
    );
  }
  if (typeof term !== "function") return { name, matcher: toMatcher(term, subject, path), spacing };
  if (term.prototype instanceof Matcher) throw badTerm(subject, `is a class. Write new ${term.name}(...).`);
  if (term.length === 0) {
    throw badTerm(
      subject,
      "is a function with no parameters. Call it if it makes a matcher, or let it take the values.",
    );
  }
  return { name, compute: term as StepFunction };
}

/** @param subject Names the term in a message. */
export function toMatcher(term: unknown, subject: string, path?: readonly string[]): Matcher {
  if (typeof term === "string") return new Literal(term);
  if (typeof term !== "object" || term === null) {
    const actual = typeof term === "function" ? "a function" : String(term);
    throw badTerm(
      subject,
      `is ${actual}. Use a string, a RegExp, a matcher, a grammar or an object of those.`,
    );
  }
  if (term instanceof Matcher) return withOverrides(term as Matcher);
  if (isRegExp(term)) return new Regex(term);
  if (isMatchingLogic(term)) return new Custom(term);
  if ("findMatches" in term && "matcher" in term && term.matcher instanceof Matcher)
    return term.matcher as Matcher;
  if (Object.keys(term).length === 0) {
    const kind = Object.prototype.toString.call(term).slice("[object ".length, -1);
    throw badTerm(
      subject,
      `is ${kind === "Object" ? "an empty object" : `a ${kind}`}, which has no steps to match.`,
    );
  }
  return new Concat(term as Definitions, path);
}

function badTerm(subject: string, problem: string): MicrogrammarError {
  return new MicrogrammarError("bad-grammar", `${subject} ${problem}`);
}
