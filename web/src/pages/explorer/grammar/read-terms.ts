import { usageOf, vocabulary, type ArgumentKind, type Word } from "./vocabulary.js";

export type Notation =
  | { kind: "plain"; value: string | number | boolean }
  | { kind: "regex"; value: RegExp }
  | { kind: "word"; word: Word; args: Notation[] }
  | Terms;

export interface Terms {
  kind: "object";
  /** One with no name is spread. */
  entries: { name?: string; value: Notation }[];
}

export class NotationError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

const MAX_DEPTH = 50;

const SPACE = /\s+|\/\/.*|\/\*[^]*?\*\//y;
const NAME = /[\w$]+/y;
const NUMBER = /(?:0|[1-9]\d{0,8})\b/y;
const STRING = /"(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)*'/y;
const REGEX = /\/((?:(?![/\\[]).|\\.|\[(?:(?![\]\\]).|\\.)*\])+)\/(\w*)/y;
const ESCAPE = /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{([\da-fA-F]+)\}|(.))/g;
const ESCAPES = new Map(Object.entries({ n: "\n", r: "\r", t: "\t", b: "\b", f: "\f", v: "\v" }));
const SWITCHES = ["$skipGaps", "$consumeWhiteSpaceBetweenTokens"];

/** Reads the part of TypeScript that describes terms, with or without the outer braces. It runs nothing. */
export function readTerms(text: string): Terms {
  return new TermsReader(text).read();
}

class TermsReader {
  private offset = 0;
  private depth = 0;

  constructor(private readonly text: string) {}

  read(): Terms {
    const terms = this.object(this.take("{") ? "}" : "");
    if (!this.take("")) throw this.expected("nothing more");
    return terms;
  }

  private object(closer: string): Terms {
    const names = new Set<string>();
    const entries = this.listUpTo(closer, () => {
      if (this.take("...")) return { value: this.setting() };
      const start = this.offset;
      const name = this.string() ?? this.match(NAME)?.[0];
      if (name === undefined) throw this.expected("a name");
      if (names.has(name)) throw new NotationError(`"${name}" is here twice. Rename one.`, start);
      const isSetting = name === "$id" || SWITCHES.includes(name);
      if (!isSetting && (!/^\w+$/.test(name) || name === "__proto__"))
        throw new NotationError(`"${name}" cannot name a term. Use letters, digits and _.`, start);
      names.add(name);
      if (!this.take(":")) throw this.expected(`":" after ${name}`);
      return {
        name,
        value: SWITCHES.includes(name) ? this.boolean() : this.value(isSetting ? "text" : "term"),
      };
    });
    return { kind: "object", entries };
  }

  private value(kind: ArgumentKind): Notation {
    if (++this.depth > MAX_DEPTH)
      throw new NotationError(`Terms nest at most ${MAX_DEPTH} deep.`, this.offset);
    const value = kind === "term" ? this.term() : kind === "regex" ? this.regex() : this.plain(kind);
    if (!value) throw this.expected(kind === "text" ? "text in quotes" : `a ${kind}`);
    this.depth--;
    return value;
  }

  private term(): Notation {
    if (this.take("{")) return this.object("}");
    return this.plain("text") ?? this.regex() ?? this.word();
  }

  private plain(kind: "text" | "number"): Notation | undefined {
    const text = kind === "text" ? this.string() : this.match(NUMBER)?.[0];
    return text === undefined ? undefined : { kind: "plain", value: kind === "text" ? text : Number(text) };
  }

  private word(): Notation {
    const start = this.offset;
    const first = this.match(NAME)?.[0];
    if (first === undefined)
      throw this.expected(
        'a term, such as "text", /a regex/, { steps } or Integer (functions are not run here)',
      );
    const name = first === "new" ? (this.match(NAME)?.[0] ?? first) : first;
    const word = vocabulary.get(name);
    if (!word) {
      const alike = [...vocabulary.keys()].find((known) => known.toLowerCase() === name.toLowerCase());
      const advice = alike ? `Write ${alike}.` : "Put text in quotes, or use one of those listed below.";
      throw new NotationError(`${name} is not a matcher that the explorer knows. ${advice}`, start);
    }
    const misuse = new NotationError(`Write this as ${usageOf(word)}`, start);
    const isCalled = this.take("(");
    if (word.kind === "setting" || (first === "new") !== (word.kind === "class")) throw misuse;
    if (isCalled !== "takes" in word) throw misuse;
    if (!("takes" in word)) return { kind: "word", word, args: [] };
    const args = this.listUpTo(")", (index) => {
      if (index >= word.most) throw misuse;
      return this.value(word.takes[index] ?? "term");
    });
    if (args.length < word.least) throw misuse;
    return { kind: "word", word, args };
  }

  private setting(): Notation {
    const start = this.offset;
    const word = vocabulary.get(this.match(NAME)?.[0] ?? "");
    if (word?.kind === "setting") return { kind: "word", word, args: [] };
    throw new NotationError("Only WhiteSpaceSensitive and Skipper can be spread.", start);
  }

  private boolean(): Notation {
    const word = this.match(/(?:true|false)\b/y)?.[0];
    if (word === undefined) throw this.expected("true or false");
    return { kind: "plain", value: word === "true" };
  }

  private string(): string | undefined {
    const written = this.match(STRING)?.[0];
    if (written === undefined) {
      if (!/["']/.test(this.text.charAt(this.offset))) return undefined;
      throw new NotationError("This text has no closing quote on its line.", this.offset);
    }
    const start = this.offset - written.length + 1;
    return written
      .slice(1, -1)
      .replaceAll(ESCAPE, (escape, ...[x, u, point, char, at]: (string | undefined)[]) => {
        const code = parseInt(x ?? u ?? point ?? "", 16);
        if (code <= 0x10ffff) return String.fromCodePoint(code);
        if (char !== undefined && !/[\dxu]/.test(char)) return ESCAPES.get(char) ?? char;
        throw new NotationError(
          `${escape} is not an escape. For a backslash, write \\\\.`,
          start + Number(at),
        );
      });
  }

  private regex(): Notation | undefined {
    const found = this.match(REGEX);
    if (!found) {
      if (this.text[this.offset] !== "/") return undefined;
      throw new NotationError("This regular expression has no closing / on its line.", this.offset);
    }
    try {
      return { kind: "regex", value: new RegExp(found[1]!, found[2]) };
    } catch (error) {
      throw new NotationError(`${(error as Error).message}.`, found.index);
    }
  }

  /** Items with commas between them, and perhaps one after the last. */
  private listUpTo<Item>(closer: string, item: (index: number) => Item): Item[] {
    const items: Item[] = [];
    while (!this.take(closer)) {
      items.push(item(items.length));
      if (this.take(closer)) break;
      if (!this.take(",")) throw this.expected(closer ? `"," or "${closer}"` : '","');
    }
    return items;
  }

  /** The empty token is the end of the text. */
  private take(token: string): boolean {
    this.skipSpace();
    const isNext = token ? this.text.startsWith(token, this.offset) : this.offset === this.text.length;
    if (isNext) this.offset += token.length;
    return isNext;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    this.skipSpace();
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text);
    if (found) this.offset = pattern.lastIndex;
    return found;
  }

  private skipSpace(): void {
    for (SPACE.lastIndex = this.offset; SPACE.test(this.text);) this.offset = SPACE.lastIndex;
  }

  private expected(what: string): NotationError {
    const seen = /^.{0,20}/.exec(this.text.slice(this.offset))![0];
    return new NotationError(
      `Expected ${what}, but saw ${seen ? JSON.stringify(seen) : "the end"}.`,
      this.offset,
    );
  }
}
