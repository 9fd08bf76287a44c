const MIN_PAUSE_MS = 250;

/**
 * Runs `work` when asked, never twice at once. Between runs it rests for longer than the last one took, so
 * that a busy hub, which hints the most, is asked the least.
 */
export function paced(work: () => Promise<void>, signal: AbortSignal): () => void {
  let isBusy = false;
  let isWanted = false;
  const run = async (): Promise<void> => {
    isBusy = true;
    while (isWanted && !signal.aborted) {
      isWanted = false;
      const start = performance.now();
      await work();
      const pause = Math.min(5_000, Math.max(MIN_PAUSE_MS, 3 * (performance.now() - start)));
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
    isBusy = false;
  };
  return () => {
    isWanted = true;
    if (!isBusy) void run();
  };
}
