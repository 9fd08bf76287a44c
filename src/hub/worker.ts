import { messageOf, SdmError } from "../support/errors.js";
import type { Hub } from "./hub.js";

export interface Worker {
  wake(): void;
  /** Waits for the pass that is under way. */
  stop(): Promise<void>;
}

export interface Job {
  /** Completes "Cannot ...". */
  task: string;
  topics?: readonly string[];
  sweepMs: number;
  /** One pass. Returns true when there is more to do at once. */
  run(): Promise<boolean | void>;
}

/** Runs a job at start, on each notification of its topics, and every `sweepMs`; never twice at once. */
export function startWorker({ store, logger }: Hub, job: Job): Worker {
  let running: Promise<void> | undefined;
  let wanted = false;
  let stopped = false;
  let lastProblem: string | undefined;

  const work = async (): Promise<void> => {
    while (wanted) {
      // Lets sockets be served between passes, and notifications that come together share one.
      await new Promise(setImmediate);
      wanted = false;
      if (stopped) break;
      try {
        if (await job.run()) wanted = true;
        lastProblem = undefined;
      } catch (error) {
        // An outage would otherwise say the same thing on every sweep.
        if (messageOf(error) !== lastProblem) logFailure(logger, job.task, error);
        lastProblem = messageOf(error);
      }
    }
    running = undefined;
  };

  const wake = (): void => {
    wanted = true;
    running ??= work();
  };
  const timer = setInterval(wake, job.sweepMs);
  const listeners = (job.topics ?? []).map((topic) => store.listen(topic, wake));
  wake();

  return {
    wake,
    async stop() {
      stopped = true;
      clearInterval(timer);
      for (const listener of listeners) listener[Symbol.dispose]();
      await running;
    },
  };
}

/** Only a fault that we did not expect gets a stack trace. */
export function logFailure(logger: Hub["logger"], task: string, error: unknown): void {
  const fields = error instanceof SdmError ? undefined : { stack: (error as Error | undefined)?.stack };
  logger.error(`Cannot ${task}: ${messageOf(error)}`, fields);
}
