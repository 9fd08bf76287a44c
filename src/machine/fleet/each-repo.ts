import { availableParallelism } from "node:os";

/** Git mostly waits for the network, so even a small host gets several. */
export const defaultConcurrency = (): number => Math.min(16, Math.max(4, availableParallelism() * 2));

/** Visits several at a time, and starts none after an abort or an error. Gives the results in the given order. */
export async function eachRepo<Target, Result>(
  targets: readonly Target[],
  options: { concurrency?: number; signal: AbortSignal },
  visit: (target: Target) => Promise<Result>,
): Promise<Result[]> {
  const { concurrency = defaultConcurrency(), signal } = options;
  const results: Result[] = [];
  const faults: unknown[] = [];
  let next = 0;
  const work = async (): Promise<void> => {
    while (next < targets.length && !signal.aborted && faults.length === 0) {
      const index = next++;
      results[index] = await visit(targets[index]!);
    }
  };
  await Promise.all(Array.from({ length: concurrency }, () => work().catch((error) => faults.push(error))));
  if (faults.length > 0) throw faults[0];
  return results;
}
