import { Matcher, type Traits } from "../engine/matcher.js";
import { Pattern } from "../engine/pattern.js";
import type { Run } from "../engine/run.js";
import type { Tape } from "../engine/tape.js";
import { MicrogrammarError } from "../errors.js";

/** Unlike `instanceof`, true for a RegExp from another frame or VM context too. */
export function isRegExp(value: unknown): value is RegExp {
  return Object.prototype.toString.call(value) === "[object RegExp]";
}

/** A regular expression whose text is converted. It must match right here, and match something. */
export abstract class AbstractRegex<V = unknown> extends Matcher<V> {
  /** @internal */
  readonly pattern: Pattern;

  constructor(
    readonly regex: RegExp,
    nodeName = "Regex",
  ) {
    if (!isRegExp(regex)) throw new MicrogrammarError("bad-grammar", "A Regex needs a regular expression.");
    super(`Regex: ${regex.source}`, nodeName);
    this.pattern = new Pattern(regex);
  }

  /** Called whenever the value is read, so perhaps more than once for a match. */
  protected abstract toValue(text: string): V;

  /** @internal */
  override scan(run: Run, offset: number): number {
    return this.pattern.end(run.source, offset);
  }

  /** @internal */
  override value(tape: Tape, node: number): V {
    return this.toValue(tape.text(node));
  }

  /** @internal */
  override sameOutcomeUntil(run: Run, offset: number): number {
    return this.pattern.isOneRun ? Math.max(this.scan(run, offset), offset + 1) : offset + 1;
  }

  /** @internal */
  protected override analyse(): Traits {
    return { opening: { spaced: false, literal: "", chars: this.pattern.shape.first, optional: false } };
  }

  /** @internal */
  override expectation(): string {
    return String(this.regex);
  }
}

export class Regex extends AbstractRegex<string> {
  protected override toValue(text: string): string {
    return text;
  }
}

/** Escapes every character, for a pattern with the `u` flag. */
export function escapeChars(chars: string): string {
  return Array.from(chars, (char) => `\\u{${char.codePointAt(0)!.toString(16)}}`).join("");
}

/** One or more of the given characters. */
export class Span extends Regex {
  constructor(readonly characters: string) {
    if (typeof characters !== "string" || characters === "") {
      throw new MicrogrammarError("bad-grammar", "A Span needs a string of at least one character.");
    }
    super(new RegExp(`[${escapeChars(characters)}]+`, "u"), `Span[${characters}]`);
    this.$id = this.nodeName;
  }

  /** @internal */
  override expectation(): string {
    return `one of ${JSON.stringify(this.characters)}`;
  }
}

const ZERO = "0".charCodeAt(0);
const EXACT_DIGITS = 15;

export class MatchInteger extends AbstractRegex<number> {
  constructor() {
    super(/0|[1-9]\d*/);
  }

  protected override toValue(text: string): number {
    if (text.length > EXACT_DIGITS) return Number(text);
    // Several times faster than Number() on a new string.
    let value = 0;
    for (let i = 0; i < text.length; i++) value = value * 10 + (text.charCodeAt(i) - ZERO);
    return value;
  }

  /** @internal */
  override expectation(): string {
    return "an integer";
  }
}

export class MatchFloat extends AbstractRegex<number> {
  constructor() {
    super(/[+-]?(?:\d+(?:\.\d+)?|\.\d+)/);
  }

  protected override toValue(text: string): number {
    return Number(text);
  }

  /** @internal */
  override expectation(): string {
    return "a number";
  }
}

export class MatchLowercaseBoolean extends AbstractRegex<boolean> {
  constructor() {
    super(/true|false/);
  }

  protected override toValue(text: string): boolean {
    return text === "true";
  }

  /** @internal */
  override expectation(): string {
    return "true or false";
  }
}

/** No sign and no leading zeros. */
export const Integer: MatchInteger = new MatchInteger();

/** An optional sign and fraction; no exponent. */
export const Float: MatchFloat = new MatchFloat();

export const LowercaseBoolean: MatchLowercaseBoolean = new MatchLowercaseBoolean();
