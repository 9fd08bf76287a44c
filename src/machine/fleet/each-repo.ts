import { availableParallelism } from "node:os";
import type { Mirrors } from "../../git/types.js";
import type { ProjectTools } from "./on-commit.js";
import type { RepoTarget } from "./target.js";

/** One run over many repositories. */
export interface FleetRun<Result> {
  targets: readonly RepoTarget[];
  mirrors: Mirrors;
  concurrency?: number;
  /** Where the output of a repository's programs goes. By default it is dropped. */
  logOf?(target: RepoTarget): ProjectTools["progressLog"];
  /** Called as each repository is done. */
  onResult?(result: Result): void;
}

/** Git mostly waits for the network, so even a small host gets several. */
const defaultConcurrency = (): number => Math.min(16, Math.max(4, availableParallelism() * 2));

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
