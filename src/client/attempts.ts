import { randomUUID } from "node:crypto";
import { join } from "node:path";
import type { AttemptEnd, Call, GoalProgress } from "../protocol/frames.js";
import { SdmError, messageOf } from "../support/errors.js";
import type { Logger } from "../support/logger.js";
import { AttemptLog } from "./attempt-log.js";
import type { Refusal } from "./hub-link.js";

/** One try at one goal, as the code that runs it sees it. */
export interface Attempt {
  readonly number: number;
  /** Opens the hub's `/attempt/` routes for as long as the attempt runs. */
  readonly token: string;
  /** The result of the goal subscription. */
  readonly data: unknown;
  /** Aborts when the hub revokes the attempt, or the machine stops. */
  readonly signal: AbortSignal;
  readonly log: Pick<AttemptLog, "write" | "flush">;
  report(progress: GoalProgress): void;
}

export interface GoalRunner {
  /** The text of a subscription to `SdmGoal`, which gives `Attempt.data` its shape. */
  subscription: string;
  slots: number;
  /** Must return soon after the signal aborts, with the work stopped. */
  run(attempt: Attempt): Promise<AttemptEnd>;
}

interface Assignment {
  token: string;
  attempt: number;
  data: unknown;
}

interface Held {
  controller: AbortController;
  /** Resolves when the work has stopped. */
  worked: Promise<unknown>;
  /** Resolves when the hub has the log and the end as well. */
  reported: Promise<void>;
}

interface AttemptsOptions {
  runner: GoalRunner;
  spoolDir: string;
  logger: Logger;
  call: (call: Call) => Promise<Refusal>;
}

/** The attempts that this machine holds: each from its assignment until the hub has its end. */
export class Attempts {
  readonly #options: AttemptsOptions;
  readonly #held = new Map<string, Held>();

  constructor(options: AttemptsOptions) {
    this.#options = options;
  }

  get tokens(): string[] {
    return [...this.#held.keys()];
  }

  start(assignment: Assignment): void {
    this.#hold(assignment, (attempt) => this.#options.runner.run(attempt));
  }

  decline(assignment: Assignment): void {
    this.#hold(assignment, async () => ({ kind: "declined" }));
  }

  revoke(token: string, reason: string): void {
    this.#held.get(token)?.controller.abort(new SdmError("canceled", reason));
  }

  /** Stops all work, and resolves when it has stopped. */
  async interrupt(reason: string): Promise<void> {
    for (const token of this.#held.keys()) this.revoke(token, reason);
    await Promise.all([...this.#held.values()].map(({ worked }) => worked));
  }

  async allReported(): Promise<void> {
    while (this.#held.size > 0) await Promise.all([...this.#held.values()].map(({ reported }) => reported));
  }

  #hold({ token, attempt: number, data }: Assignment, run: GoalRunner["run"]): void {
    if (this.#held.has(token)) return;
    const { spoolDir, logger, call } = this.#options;
    const controller = new AbortController();
    const log = new AttemptLog(join(spoolDir, `${randomUUID()}.log`), (offset, chunk) =>
      call({ kind: "log", token, offset, data: chunk.toString("base64") }),
    );
    const progress = latestOnly((latest) => call({ kind: "progress", token, progress: latest }));

    const worked = run({
      number,
      token,
      data,
      signal: controller.signal,
      log,
      report: progress.report,
    }).catch((error: unknown): AttemptEnd => ({
      kind: "finished",
      state: "failure",
      description: messageOf(error),
    }));
    const reported = worked.then(async (end) => {
      await Promise.all([log.close(), progress.close()]);
      const refusal = await call({ kind: "end", token, end });
      this.#held.delete(token);
      if (refusal && !controller.signal.aborted)
        logger.debug(`A goal's result was not taken, or was taken already: ${refusal}`);
    });
    this.#held.set(token, { controller, worked, reported });
  }
}

/** Merges the reports made while one is on its way, so that they cannot pile up. */
function latestOnly(send: (progress: GoalProgress) => Promise<unknown>): {
  report: (progress: GoalProgress) => void;
  close: () => Promise<void>;
} {
  let waiting: GoalProgress | undefined;
  let sending: Promise<void> | undefined;
  let closed = false;
  const sendAll = async (): Promise<void> => {
    while (waiting) {
      const progress = waiting;
      waiting = undefined;
      await send(progress);
    }
    sending = undefined;
  };
  return {
    report: (progress) => {
      if (closed) return;
      waiting = { ...waiting, ...progress };
      sending ??= sendAll();
    },
    close: async () => {
      closed = true;
      await sending;
    },
  };
}
