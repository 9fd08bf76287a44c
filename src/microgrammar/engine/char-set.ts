/** A flag for each ASCII character, and one for all others together, which means "perhaps". */
export type CharSet = Uint8Array;

export const NON_ASCII = 128;

export function charSetWhere(test: (char: string) => boolean): CharSet {
  return Uint8Array.from({ length: NON_ASCII + 1 }, (_, code) =>
    code === NON_ASCII || test(String.fromCharCode(code)) ? 1 : 0,
  );
}

export const ANY_CHAR = charSetWhere(() => true);
export const NO_CHAR: CharSet = new Uint8Array(NON_ASCII + 1);

export function charSetOf(code: number): CharSet {
  const set = NO_CHAR.slice();
  set[Math.min(code, NON_ASCII)] = 1;
  return set;
}

export function union(a: CharSet, b: CharSet): CharSet {
  return a.map((flag, code) => flag | b[code]!);
}

export function mayHold(set: CharSet, code: number): boolean {
  return set[code < NON_ASCII ? code : NON_ASCII] === 1;
}

/** The same as `\s`. */
export function isSpace(code: number): boolean {
  if (code <= 32) return code === 32 || (code >= 9 && code <= 13);
  return code >= 0xa0 && /\s/.test(String.fromCharCode(code));
}
