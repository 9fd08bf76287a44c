import { ANY_CHAR, charSetWhere, type CharSet } from "./char-set.js";

/** One character, then perhaps any number of another class: `a`, `\w+`, `[A-Z]\w*`. */
export interface RunShape {
  readonly head: string;
  readonly tail?: string;
}

/** What can be learned from a regular expression's source. It may allow too much, never too little. */
export interface RegexShape {
  /** The characters that a non-empty match can start with. */
  readonly first: CharSet;
  /** The characters that it can move past, in lookaheads too. */
  readonly alphabet: CharSet;
  /** It has `^`, `\b`, `\B` or a lookbehind. */
  readonly looksBack: boolean;
  /** Its alternatives, if each is a plain run. */
  readonly runs?: readonly RunShape[];
}

const UNKNOWN_SHAPE: RegexShape = { first: ANY_CHAR, alphabet: ANY_CHAR, looksBack: true };

const CLASS = String.raw`\[(?:\\[^]|[^\]\\])*\]`;
const ESCAPE = String.raw`\\(?:c[A-Za-z]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|[^\dck])`;
const UNICODE_ESCAPE = String.raw`\\[upP]\{[^}]*\}|\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w`;
const ATOM = new RegExp(String.raw`${CLASS}|${ESCAPE}|[^\\(]`, "y");
const UNICODE_ATOM = new RegExp(String.raw`${UNICODE_ESCAPE}|${ATOM.source}`, "uy");
const QUANTIFIER = /(?:[*+?]|\{\d+(?:,\d*)?\})\??/y;

/** A part of the pattern: the atoms that it can start with, and whether it can be empty. */
interface Piece {
  readonly first: string[];
  readonly optional: boolean;
  readonly atom?: string;
  readonly quantifier?: string;
}

const ZERO_WIDTH: Piece = { first: [], optional: true };

class ShapeParser {
  readonly atoms: string[] = [];
  looksBack = false;
  /** False after a back-reference, or syntax that is newer than this parser. */
  understood = true;
  private offset = 0;

  constructor(
    private readonly source: string,
    private readonly atom: RegExp,
  ) {}

  alternatives(): Piece[][] {
    const alternatives: Piece[][] = [[]];
    while (this.understood && this.offset < this.source.length && !this.take(/\)/y)) {
      if (this.take(/\|/y)) alternatives.push([]);
      else alternatives.at(-1)!.push(this.quantified());
    }
    return alternatives;
  }

  private quantified(): Piece {
    const piece = this.piece();
    const quantifier = this.take(QUANTIFIER) ?? "";
    return { ...piece, quantifier, optional: piece.optional || /^(?:[*?]|\{0+[,}])/.test(quantifier) };
  }

  private piece(): Piece {
    if (this.take(/\$/y)) return ZERO_WIDTH;
    const lookaround = this.take(/\(\?<?[=!]|\^|\\[bB]/y);
    if (lookaround) {
      if (!/^\(\?[=!]/.test(lookaround)) this.looksBack = true;
      if (lookaround.startsWith("(")) this.alternatives();
      return ZERO_WIDTH;
    }
    if (this.take(/\(\?:|\(\?<[^>]+>|\((?!\?)/y)) return anyOf(this.alternatives());
    const atom = this.take(this.atom);
    if (atom === undefined) {
      this.understood = false;
      return ZERO_WIDTH;
    }
    this.atoms.push(atom);
    return { first: [atom], optional: false, atom };
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const taken = pattern.exec(this.source)?.[0];
    this.offset += taken?.length ?? 0;
    return taken;
  }
}

function anyOf(alternatives: Piece[][]): Piece {
  const first: string[] = [];
  let optional = false;
  for (const pieces of alternatives) {
    const required = pieces.findIndex((piece) => !piece.optional);
    if (required < 0) optional = true;
    for (const piece of required < 0 ? pieces : pieces.slice(0, required + 1)) first.push(...piece.first);
  }
  return { first, optional };
}

function toRun([head, tail, ...more]: Piece[]): RunShape | undefined {
  if (head?.atom === undefined || more.length > 0) return undefined;
  // `x*` acts as `x+` because an empty match counts as none.
  if (tail === undefined && /^[+*]$/.test(head.quantifier!)) return { head: head.atom, tail: head.atom };
  if (head.quantifier !== "") return undefined;
  if (tail === undefined) return { head: head.atom };
  return tail.atom !== undefined && tail.quantifier === "*"
    ? { head: head.atom, tail: tail.atom }
    : undefined;
}

/** The characters that any of these one-character patterns matches. */
export function charSetOfAtoms(atoms: readonly string[], flags: string): CharSet {
  const pattern = new RegExp([...new Set(atoms), "[]"].join("|"), flags);
  return charSetWhere((char) => pattern.test(char));
}

/** `flags` must have neither `g` nor `y`. */
export function shapeOf(source: string, flags: string): RegexShape {
  if (flags.includes("v")) return UNKNOWN_SHAPE;
  const parser = new ShapeParser(source, flags.includes("u") ? UNICODE_ATOM : ATOM);
  const alternatives = parser.alternatives();
  if (!parser.understood) return UNKNOWN_SHAPE;

  const runs = alternatives.map(toRun).filter((run) => run !== undefined);
  // An alternative that matches nothing hides those after it.
  const hidesOthers = alternatives.slice(0, -1).some(([head]) => head?.optional);
  return {
    first: charSetOfAtoms(anyOf(alternatives).first, flags),
    alphabet: charSetOfAtoms(parser.atoms, flags),
    looksBack: parser.looksBack,
    runs: runs.length === alternatives.length && !hidesOthers ? runs : undefined,
  };
}
