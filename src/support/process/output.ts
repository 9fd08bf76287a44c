import type { Readable } from "node:stream";

/** If it returns a promise, the next chunk waits for it, and so in the end does the program. */
export type OutputListener = (chunk: Buffer) => unknown;

export interface OutputRelay {
  /** Rejects when the listener throws. */
  readonly failed: Promise<never>;
  /** Reads what is left in the pipe without waiting for the listener. Resolves when the pipe closes. */
  drain(): Promise<void>;
  /** Stops reading. Resolves when the listener has taken all that was read. */
  close(): Promise<void>;
}

/** Far more than a pipe holds, so only a process that outlives the program can reach it. */
const MAX_DRAINED_BYTES = 8 * 1024 * 1024;

export function relayOutput(stream: Readable | null, listener: OutputListener | undefined): OutputRelay {
  let delivered: Promise<unknown> = Promise.resolve();
  let backlog = 0;
  let backlogLimit = 0;
  let fail: (error: unknown) => void;
  const failed = new Promise<never>((_, reject) => (fail = reject));
  const closed = new Promise<void>((resolve) => (stream ? stream.once("close", resolve) : resolve()));

  stream?.on("error", (error) => fail(error));
  stream?.on("data", (chunk: Buffer) => {
    backlog += chunk.length;
    if (backlog > backlogLimit) stream.pause();
    delivered = delivered.then(async () => {
      await listener?.(chunk);
      backlog -= chunk.length;
      if (backlog <= backlogLimit) stream.resume();
    });
    delivered.catch(fail);
  });

  return {
    failed,
    drain() {
      backlogLimit = MAX_DRAINED_BYTES;
      stream?.resume();
      return closed;
    },
    async close() {
      stream?.destroy();
      await delivered;
    },
  };
}
