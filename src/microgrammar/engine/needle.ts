import type { Source } from "./source.js";

/** The commonest characters of code and prose, roughly in order. */
const COMMON = " etnriaoslcdpumfhg";

function rarity(char: string): number {
  const rank = COMMON.indexOf(char);
  return rank < 0 ? COMMON.length : rank;
}

/**
 * Text to search for. `indexOf` races to each copy of a short text's first character and stops there to
 * compare, so it is several times faster to start from a rare one: to find `import` by its `mport`.
 */
export class Needle {
  private readonly head: string;
  private readonly tail: string;

  constructor(text: string) {
    let rarest = 0;
    // A tail of under three characters would be found too often.
    for (let i = 1; i <= text.length - 3; i++) if (rarity(text[i]!) > rarity(text[rarest]!)) rarest = i;
    this.head = text.slice(0, rarest);
    this.tail = text.slice(rarest);
  }

  /** Like `indexOf`. */
  find(source: Source, from: number): number {
    const { head, tail } = this;
    let found = source.indexOf(tail, from + head.length);
    while (found >= 0 && !source.startsWith(head, found - head.length))
      found = source.indexOf(tail, found + 1);
    return found < 0 ? found : found - head.length;
  }
}
