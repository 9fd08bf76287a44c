import { createHash } from "node:crypto";

/** Gives a whole number below its argument. */
export type Random = (below: number) => number;

export function seeded(seed: string): Random {
  let draws = 0;
  return (below) => createHash("sha1").update(`${seed}:${draws++}`).digest().readUInt32BE() % below;
}

const KINDS = [
  "kill machine",
  "kill hub",
  "stop hub",
  "freeze machine",
  "freeze hub",
  "cut sockets",
  "restart database",
  "forge 500",
  "forge 429",
] as const;

export interface Fault {
  kind: (typeof KINDS)[number];
  /** It comes with the push of this number. */
  atPush: number;
  /** Picks the hub or machine. */
  target: number;
  freezeMs: number;
}

export interface Size {
  pushes: number;
  /** How often each kind of fault comes. */
  rounds: number;
  pushGapMs: number;
  longestFreezeMs: number;
  settleMs: number;
}

/** Each round has every kind once, in an order of its own. */
export function scheduleFaults(random: Random, size: Size, hasDatabase: boolean): Fault[] {
  const kinds = Array.from({ length: size.rounds }, () => {
    const left = KINDS.filter((kind) => hasDatabase || kind !== "restart database");
    return [...left].map(() => left.splice(random(left.length), 1)[0]);
  }).flat();
  return kinds.map((kind, index) => ({
    kind,
    atPush: Math.floor(((index + 1) * size.pushes) / (kinds.length + 1)),
    target: random(6),
    freezeMs: size.longestFreezeMs / 3 + random((size.longestFreezeMs * 2) / 3),
  }));
}
