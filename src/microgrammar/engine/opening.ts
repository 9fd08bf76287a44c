import { ANY_CHAR, charSetOf, NO_CHAR, union, type CharSet } from "./char-set.js";

/** What must be true of the text where a matcher matches. It may allow too much, never too little. */
export interface Opening {
  /** Whitespace may come before `literal` and `chars`. */
  readonly spaced: boolean;
  /** Text that comes first, or "" if that is not known. */
  readonly literal: string;
  /** The characters that a match can start with. */
  readonly chars: CharSet;
  /** A match may hold nothing, or only skipped whitespace. */
  readonly optional: boolean;
}

export const ANY_OPENING: Opening = { spaced: false, literal: "", chars: ANY_CHAR, optional: true };
export const EMPTY_OPENING: Opening = { spaced: false, literal: "", chars: NO_CHAR, optional: true };

export function literalOpening(literal: string): Opening {
  if (literal === "") return EMPTY_OPENING;
  return { spaced: false, literal, chars: charSetOf(literal.charCodeAt(0)), optional: false };
}

export function eitherOpening(a: Opening, b: Opening): Opening {
  let shared = 0;
  while (shared < a.literal.length && a.literal[shared] === b.literal[shared]) shared++;
  return {
    spaced: a.spaced || b.spaced,
    literal: a.literal.slice(0, shared),
    chars: union(a.chars, b.chars),
    optional: a.optional || b.optional,
  };
}
