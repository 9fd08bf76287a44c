import type { PushRow } from "./tables.js";

export type Move = Pick<PushRow, "before" | "sha">;
export type EarlierPush = Pick<PushRow, "before" | "sha" | "madeUp">;

export type Placement =
  /** It continues from where the ref is. */
  | "next"
  /** It is new and nothing shows it to be old, but pushes are missing in between. */
  | "probably-next"
  /** It is new, but a push that followed it came first. */
  | "late"
  | "probably-late"
  | "duplicate"
  /** It repeats an earlier push, and the ref has since gone back to where that began. Only git can tell. */
  | "ambiguous";

/**
 * Where a webhook's push belongs in the history of its ref. Webhooks come late, twice, or never, so
 * this goes by how `before` and `sha` chain up, and never by time.
 *
 * @param head Where the ref is: null if it was deleted, undefined if we have never seen it.
 */
export function placePush(move: Move, head: string | null | undefined, earlier: EarlierPush[]): Placement {
  const { before, sha } = move;
  const sameEnd = earlier.filter((push) => push.sha === sha);
  if (head === undefined) return "next";
  if (sha === head) return sameEnd.length > 0 ? "duplicate" : "next";

  const repeats = sameEnd.some((push) => push.before === before || push.madeUp);
  if (repeats) return before === head && leadsTo(earlier, sha, before) ? "ambiguous" : "duplicate";
  if (before === head) return "next";

  if (sha !== null && earlier.some((push) => push.before === sha)) return "late";
  const startsInThePast = before === null || earlier.some((push) => push.before === before);
  return startsInThePast ? "probably-late" : "probably-next";
}

function leadsTo(pushes: readonly Move[], from: string | null, to: string | null): boolean {
  const reached = new Set([from]);
  for (const commit of reached) {
    for (const { before, sha } of pushes) if (before === commit) reached.add(sha);
  }
  return reached.has(to);
}

/** The one push that no other continues, once late webhooks have closed every gap. */
export function endOfChain<Push extends Move>(pushes: readonly Push[]): Push | undefined {
  const continued = new Set(pushes.map(({ before }) => before));
  const ends = pushes.filter(({ sha }) => !continued.has(sha));
  return ends.length === 1 ? ends[0] : undefined;
}
