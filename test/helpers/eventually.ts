import { setTimeout as pause } from "node:timers/promises";

/** Repeats `check` until it stops throwing, and returns its result. */
export async function eventually<T>(check: () => T | Promise<T>, timeoutMs = 40_000): Promise<T> {
  const began = Date.now();
  for (;;) {
    try {
      return await check();
    } catch (error) {
      const waited = Date.now() - began;
      if (waited > timeoutMs) throw error;
      // Asking all the time would take the processor from what is being waited for.
      await pause(Math.min(250, 15 + waited / 8));
    }
  }
}
