import { LRUCache } from "lru-cache";
import { Masker } from "./masking.js";

// One for the process, like the standard error that it guards: a promise that a goal forgot can be
// rejected, and logged, long after that goal has ended.
const known = new LRUCache<string, true>({ max: 1000 });
let masker: Masker | undefined;

/** From now on, the process's own log masks these values. */
export function keepOutOfProcessLog(values: Iterable<string>): void {
  for (const value of values) {
    if (known.get(value)) continue;
    known.set(value, true);
    masker = undefined;
  }
}

export function maskForProcessLog(text: string): string {
  return (masker ??= new Masker(known.keys())).text(text);
}
