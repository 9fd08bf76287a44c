import { once } from "node:events";
import { HEARTBEAT_MS, type EventFrame, type MachineFrame } from "../protocol/frames.js";
import type { RegisteredSkill } from "../protocol/skills.js";
import { messageOf } from "../support/errors.js";
import type { Logger } from "../support/logger.js";
import { settledWithin } from "../support/waiting.js";
import { Attempts, type GoalRunner } from "./attempts.js";
import { CommandRuns, type CommandRunner } from "./command-runs.js";
import type { EventHandler } from "./event-handler.js";
import { HubLink, type LinkTiming } from "./hub-link.js";
import { MessageQueue } from "./messages/message-queue.js";

const DEFAULT_GRACE_MS = 20_000;
const defaultTiming: ClientTiming = {
  heartbeatMs: HEARTBEAT_MS,
  startTimeoutMs: 15_000,
  firstRetryMs: 100,
  maxRetryMs: 3_000,
  lastReportMs: 5_000,
};

export interface ClientTiming extends LinkTiming {
  /** How long a machine that is stopping waits for the hub to take its last logs and results. */
  lastReportMs: number;
}

export interface ClientOptions {
  hubUrl: string;
  apiKey: string;
  workspace: string;
  name: string;
  version: string;
  policy: "durable" | "ephemeral";
  labels?: string[];
  events: readonly EventHandler[];
  ingesters?: string[];
  commands?: readonly CommandRunner[];
  skills?: RegisteredSkill[];
  messages?: MessageQueue;
  goals: GoalRunner;
  /** An existing folder, for logs that the hub does not have yet. */
  spoolDir: string;
  logger: Logger;
  timing?: Partial<ClientTiming>;
}

export interface RunningClient {
  /** Takes no more work, lets what runs finish for `graceMs`, and deregisters. Call again to hurry. */
  stop(options?: { graceMs?: number }): Promise<void>;
  /** Resolves after `stop`. Rejects, with all work stopped, if the hub refuses the machine for good. */
  done: Promise<void>;
}

/** Authenticates, registers and listens. Resolves once the hub answers on the socket. */
export async function startClient(options: ClientOptions): Promise<RunningClient> {
  const { events, commands = [], messages = new MessageQueue(), goals, logger } = options;
  const timing = { ...defaultTiming, ...options.timing };
  const handling = new Set<Promise<void>>();
  let draining = false;

  const attempts = new Attempts({ ...options, runner: goals, call: (call) => link.call(call) });
  const runs = new CommandRuns(commands, (call) => link.call(call));
  messages.connect((call) => link.call(call));
  const link: HubLink = new HubLink({
    ...options,
    timing,
    registration: {
      name: options.name,
      version: options.version,
      policy: { name: options.policy },
      team_ids: [options.workspace],
      events: events.map(({ subscription, plans }) => ({ subscription, plans })),
      commands: commands.map(({ registered }) => registered),
      skills: options.skills,
      ingesters: options.ingesters,
      labels: options.labels,
      goals: { subscription: goals.subscription },
    },
    heartbeat: () => ({ slots: goals.slots, tokens: attempts.tokens, commands: runs.ids, draining }),
    onFrame(frame, answer) {
      if ("assign" in frame) {
        if (draining) attempts.decline(frame.assign);
        else attempts.start(frame.assign);
      } else if ("revoke" in frame) {
        attempts.revoke(frame.revoke.token, frame.revoke.reason);
        runs.abort(frame.revoke.reason, frame.revoke.token);
      } else if ("command" in frame) {
        runs.start(frame);
      } else if ("data" in frame) {
        const handled = handleEvent(events, frame, logger).then(answer);
        handling.add(handled);
        void handled.then(() => handling.delete(handled));
      }
    },
  });

  let linked!: Promise<void>;
  await new Promise<void>((resolve, reject) => {
    linked = link.run(resolve);
    linked.catch(reject);
  });

  const done = linked.catch(async (error: unknown) => {
    runs.abort(messageOf(error));
    await attempts.interrupt(messageOf(error));
    throw error;
  });
  // A caller that never looks at `done` must not be ended by it.
  const over = done.catch(() => undefined);

  const hurry = new AbortController();
  const allReported = (): Promise<unknown> =>
    Promise.all([attempts.allReported(), runs.allReported(), messages.allSent()]);
  const idle = async (): Promise<void> => {
    while (handling.size > 0 || attempts.tokens.length > 0 || runs.ids.length > 0) {
      await Promise.all([...handling, allReported()]);
    }
  };
  const shutDown = async (graceMs: number): Promise<void> => {
    draining = true;
    link.beat();
    const running = attempts.tokens.length;
    if (running > 0) logger.info(`Waiting up to ${graceMs / 1000} s for running goals: ${running}`);
    await settledWithin(Promise.race([idle(), once(hurry.signal, "abort")]), graceMs);
    runs.abort("Its machine was shut down.");
    await attempts.interrupt("Its machine was shut down.");
    await settledWithin(allReported(), timing.lastReportMs);
    link.close();
    await Promise.all([over, attempts.allReported()]);
  };

  let stopping: Promise<void> | undefined;
  return {
    done,
    stop({ graceMs = DEFAULT_GRACE_MS } = {}) {
      if (stopping) hurry.abort();
      return (stopping ??= shutDown(graceMs));
    },
  };
}

async function handleEvent(
  handlers: readonly EventHandler[],
  { data, extensions }: EventFrame,
  logger: Logger,
): Promise<MachineFrame> {
  const { operationName, correlation_id, replan = 0 } = extensions;
  try {
    const handler = handlers.find(({ name }) => name === operationName);
    if (!handler) throw new Error("This machine has no such subscription.");
    await handler.handle({ data, correlationId: correlation_id, replan });
    return { correlation_id, status: { code: 0 } };
  } catch (error) {
    const reason = messageOf(error).slice(0, 2000);
    logger.warn(`${operationName} failed, and the hub will send the event again: ${reason}`);
    return { correlation_id, status: { code: 1, reason } };
  }
}
