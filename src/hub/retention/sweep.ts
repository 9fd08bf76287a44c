import { setTimeout as pause } from "node:timers/promises";
import type { Hub } from "../hub.js";
import { logFailure, startWorker, type Worker } from "../worker.js";
import type { Lengths } from "./periods.js";
import { rules } from "./rules.js";

/** Rests this many times as long as it worked, so that it takes a fifth of the store's time at most. */
const REST = 4;
const MAX_REST_MS = 1_000;

/** Applies every rule once, yielding between batches. One that fails does not stop the others. */
export async function* sweep(hub: Hub, lengths: Lengths, now: number): AsyncGenerator<unknown> {
  for (const rule of rules) {
    try {
      yield* rule.sweep(hub, now - lengths[rule.period]);
    } catch (error) {
      logFailure(hub.logger, `remove old ${rule.what}`, error);
    }
  }
}

export function startRetention(hub: Hub, lengths: Lengths): Worker {
  let steps: AsyncGenerator<unknown> | undefined;
  return startWorker(hub, {
    task: "remove what is old",
    sweepMs: 60 * 60_000,
    async run() {
      const start = performance.now();
      steps ??= sweep(hub, lengths, Date.now());
      if ((await steps.next()).done) steps = undefined;
      else await pause(Math.min(MAX_REST_MS, REST * (performance.now() - start)));
      return steps !== undefined;
    },
  });
}
