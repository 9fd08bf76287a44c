import { setTimeout as pause } from "node:timers/promises";
import { RateLimitError } from "./errors.js";

/** Stops waiting for `work` when the signal aborts. The work itself goes on. */
export async function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  let onAbort = (): void => undefined;
  const aborted = new Promise<void>((resolve) => (onAbort = resolve)).then((): never => {
    throw signal.reason;
  });
  if (signal.aborted) onAbort();
  signal.addEventListener("abort", onAbort);
  try {
    return await Promise.race([aborted, work]);
  } finally {
    signal.removeEventListener("abort", onAbort);
  }
}

/** Waits until `work` succeeds or fails, but no longer than `ms`. */
export function settledWithin(work: Promise<unknown>, ms: number): Promise<void> {
  return new Promise((resolve) => {
    // After a stall, timers fire before waiting input is read. The immediate lets that input in first.
    const timer = setTimeout(() => setImmediate(resolve), ms);
    const settle = () => {
      clearTimeout(timer);
      resolve();
    };
    work.then(settle, settle);
  });
}

export interface Patience {
  signal?: AbortSignal;
  /** Called before each wait, such as to tell a person why nothing moves. */
  onWait?(this: void, limit: RateLimitError): void;
}

/** Makes a call that is safe to repeat, and after each rate limit waits as long as it is told to. */
export async function outlastRateLimits<T>(
  call: () => Promise<T>,
  { signal, onWait }: Patience = {},
): Promise<T> {
  for (;;) {
    signal?.throwIfAborted();
    try {
      return await call();
    } catch (error) {
      if (!(error instanceof RateLimitError)) throw error;
      onWait?.(error);
      await pause(error.retryAfterMs, undefined, { signal }).catch(() => undefined);
    }
  }
}
