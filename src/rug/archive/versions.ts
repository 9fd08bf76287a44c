/** A number, or a word's rank among the known words followed by the word itself if it is not one of them. */
type Part = { value: bigint | number; word?: string };

const RANKS = new Map(
  Object.entries({
    alpha: -5,
    beta: -4,
    milestone: -3,
    rc: -2,
    cr: -2,
    snapshot: -1,
    ga: 0,
    final: 0,
    release: 0,
    sp: 1,
  }),
);
const OTHER_WORD = 2;
const SHORT_WORDS = new Map(Object.entries({ a: "alpha", b: "beta", m: "milestone" }));
/** As the last part, these stand below and above every number. */
const EXTREMES = new Map(Object.entries({ min: -Infinity, max: Infinity }));
const PADDING: Part = { value: 0 };

/** Runs of numbers and runs of words in turn, starting with numbers: `1.0-rc.2` is `[1, 0]`, `[rc]`, `[2]`. */
function runsOf(version: string): Part[][] {
  const runs: Part[][] = [[]];
  const add = (isWord: boolean, part: Part): void => {
    if (isWord !== (runs.length % 2 === 0)) runs.push([]);
    runs.at(-1)?.push(part);
  };
  const tokens = version
    .toLowerCase()
    .split(/[._-]/)
    .flatMap((segment) => [...(segment || "0").matchAll(/\d+|\D+/g)]);
  for (const token of tokens) {
    const [text] = token;
    const extreme = token === tokens.at(-1) ? EXTREMES.get(text) : undefined;
    const isBeforeDigit = token.index + text.length < token.input.length;
    const rank = RANKS.get((isBeforeDigit && SHORT_WORDS.get(text)) || text);
    if (/^\d/.test(text) || extreme) add(false, { value: extreme ?? BigInt(text) });
    else add(true, rank === undefined ? { value: OTHER_WORD, word: text } : { value: rank });
  }
  return runs;
}

const order = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);

/** Orders two versions as Maven does: negative if `a` is the lower, and 0 if they are the same version. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [runsOf(a), runsOf(b)];
  for (let run = 0; run < Math.max(left.length, right.length); run++) {
    const [these = [], those = []] = [left[run], right[run]];
    for (let index = 0; index < Math.max(these.length, those.length); index++) {
      const [one = PADDING, other = PADDING] = [these[index], those[index]];
      const difference = order(one.value, other.value) || order(one.word, other.word);
      if (difference !== 0) return difference;
    }
  }
  return 0;
}
