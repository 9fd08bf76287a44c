import type { InputListener } from "../engine/listeners.js";

const STRING = String.raw`"[^"\\]*(?:\\[^]?[^"\\]*)*"?`;
const CHARACTER = String.raw`'(?:[^'\\\n]|\\[^\n]\w{0,4})'`;
const COMMENT = String.raw`\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)`;

/** The length of the longest character literal, `'\u0041'`. */
export const LONGEST_CHARACTER = 8;

/** A string, character literal or comment. One that is not closed runs to the end. */
export const NOT_CODE = `${STRING}|${CHARACTER}|${COMMENT}`;

/** Normalises source in Java, C, JavaScript and the like, so that it can be compared. */
export class CFamilyLangHelper {
  stripComments(source: string): string {
    return source.replace(new RegExp(NOT_CODE, "g"), (found) => (found.startsWith("/") ? "" : found));
  }

  /** Outside strings, turns each run of whitespace into one space, or none next to `; { } . @` or before a string. */
  stripWhitespace(source: string): string {
    return source
      .trim()
      .replace(new RegExp(String.raw`${STRING}|\s+`, "g"), (found, offset: number, text: string) => {
        if (found.startsWith('"')) return found;
        const [before, after] = [text.charAt(offset - 1), text.charAt(offset + found.length)];
        return /[;{}.@]/.test(before + after) || after === '"' ? "" : " ";
      });
  }

  canonicalize(source: string): string {
    return this.stripWhitespace(this.stripComments(source));
  }
}

export interface LangState {
  readonly comment: boolean;
  readonly stringLiteral: boolean;
  normal(): boolean;
}

const CODE: LangState = { comment: false, stringLiteral: false, normal: () => true };
const IN_COMMENT: LangState = { comment: true, stringLiteral: false, normal: () => false };
const IN_LITERAL: LangState = { comment: false, stringLiteral: true, normal: () => false };

type Mode = keyof typeof MODES;

/** For each mode: how it looks from outside, and the mode that each character leads to. */
const MODES = {
  code: { state: CODE, on: { "/": "slash", '"': "string", "'": "character" }, otherwise: "code" },
  slash: {
    state: CODE,
    on: { "/": "line", "*": "block", '"': "string", "'": "character" },
    otherwise: "code",
  },
  line: { state: IN_COMMENT, on: { "\n": "code" }, otherwise: "line" },
  block: { state: IN_COMMENT, on: { "*": "star" }, otherwise: "block" },
  star: { state: IN_COMMENT, on: { "/": "code", "*": "star" }, otherwise: "block" },
  string: { state: IN_LITERAL, on: { '"': "code", "\\": "escape" }, otherwise: "string" },
  escape: { state: IN_LITERAL, on: {}, otherwise: "string" },
  character: { state: IN_LITERAL, on: { "\\": "characterEscape", "'": "code" }, otherwise: "characterEnd" },
  characterEscape: { state: IN_LITERAL, on: {}, otherwise: "characterEnd" },
  characterEnd: { state: IN_LITERAL, on: { "/": "slash", '"': "string" }, otherwise: "code" },
} as const;

/** A listener that knows whether the text so far ends in code, a comment or a literal. */
export class CFamilyStateMachine implements InputListener {
  private mode: Mode = "code";

  get state(): LangState {
    return MODES[this.mode].state;
  }

  read(text: string): void {
    for (const char of text) {
      const { on, otherwise }: { on: Partial<Record<string, Mode>>; otherwise: Mode } = MODES[this.mode];
      this.mode = on[char] ?? otherwise;
    }
  }

  clone(): CFamilyStateMachine {
    const copy = new CFamilyStateMachine();
    copy.mode = this.mode;
    return copy;
  }
}

/** A listener that counts open braces, or parentheses, outside comments and literals. */
export class NestingDepthStateMachine implements InputListener {
  depth = 0;
  private language = new CFamilyStateMachine();

  constructor(private readonly kind: "block" | "parens" = "block") {}

  read(text: string): void {
    const [open, close] = this.kind === "block" ? "{}" : "()";
    for (const char of text) {
      this.language.read(char);
      if (!this.language.state.normal()) continue;
      if (char === open) this.depth++;
      else if (char === close) this.depth--;
    }
  }

  clone(): NestingDepthStateMachine {
    const copy = new NestingDepthStateMachine(this.kind);
    copy.depth = this.depth;
    copy.language = this.language.clone();
    return copy;
  }
}
