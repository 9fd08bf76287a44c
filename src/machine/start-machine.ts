import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { subscriptionText } from "../client/event-handler.js";
import { createGraphClient } from "../client/graph-client.js";
import type { PostMessage } from "../client/messages/message-client.js";
import { MessageQueue } from "../client/messages/message-queue.js";
import { startClient, type ClientTiming, type RunningClient } from "../client/start-client.js";
import type { Mirrors } from "../git/types.js";
import { RunGoalDocument } from "../protocol/generated/machine.js";
import type { MessageFrame } from "../protocol/chat/messages.js";
import { messageOf } from "../support/errors.js";
import type { Logger } from "../support/logger.js";
import type { AssembledMachine } from "./assemble.js";
import { outsideBuildHandlers } from "./built-in-goals/outside-build.js";
import { queueHandlers } from "./built-in-goals/queue.js";
import { commandRunners } from "./commands/command-runners.js";
import { removeLeftovers } from "./containers/leftovers.js";
import { preferencesOnHub } from "./context/preferences.js";
import { runGoal } from "./execution/run-goal.js";
import { subscribedHandlers } from "./handlers/event-registration.js";
import { listenerHandlers } from "./listeners/handlers.js";
import { notifyStartup } from "./listeners/timed-listeners.js";
import { votingHandlers } from "./listeners/voting.js";
import type { Plan } from "./planning/plan-goals.js";
import { planningHandlers } from "./planning/planning-handlers.js";
import { RecentPlans } from "./planning/recent-plans.js";
import type { Runtime } from "./runtime.js";
import type { Trigger } from "./triggers/trigger.js";

export interface MachineOptions {
  machine: AssembledMachine;
  hubUrl: string;
  apiKey: string;
  workspace: string;
  policy: "durable" | "ephemeral";
  /** How many goals it runs at once. */
  slots: number;
  /** Beside those of its configuration. */
  labels?: string[];
  mirrors: Mirrors;
  /** No other process may use it. The machine keeps to its folders `spool` and `containers`. */
  dataDir: string;
  logger: Logger;
  /** For a throwaway hub. */
  local?: {
    canPush: boolean;
    shapePlan?(this: void, plan: Plan, trigger: Trigger): Plan;
    onMessage?(this: void, message: MessageFrame): void;
  };
  timing?: Partial<ClientTiming>;
}

export type RunningMachine = RunningClient;

/** Registers a machine with its hub, and resolves once it listens. */
export async function startMachine(options: MachineOptions): Promise<RunningMachine> {
  const { machine, hubUrl, workspace, mirrors, dataDir, logger, local } = options;
  const spoolDir = join(dataDir, "spool");
  await rm(spoolDir, { recursive: true, force: true });
  await mkdir(spoolDir, { recursive: true, mode: 0o700 });

  const graphClient = createGraphClient(options);
  const messages = new MessageQueue();
  const post: PostMessage = (message) => {
    local?.onMessage?.(message);
    return messages.post(message);
  };
  const runtime: Runtime = {
    machine,
    hubUrl,
    workspace,
    mirrors,
    dataDir,
    logger,
    graphClient,
    effects: { post, preferences: preferencesOnHub(graphClient) },
    canPush: local?.canPush ?? true,
    recentPlans: new RecentPlans(),
  };
  await removeLeftovers(runtime);
  const client = await startClient({
    ...options,
    name: machine.name,
    version: machine.version,
    labels: [...(machine.configuration.labels ?? []), ...(options.labels ?? [])],
    spoolDir,
    events: [
      ...planningHandlers(runtime, local?.shapePlan),
      ...votingHandlers(runtime),
      ...listenerHandlers(runtime),
      ...queueHandlers(runtime),
      ...outsideBuildHandlers(runtime),
      ...subscribedHandlers(runtime),
    ],
    ingesters: machine.ingesters,
    commands: commandRunners(runtime),
    skills: machine.skills.map(({ registered }) => registered),
    messages,
    goals: {
      subscription: subscriptionText(RunGoalDocument),
      slots: options.slots,
      run: (attempt) => runGoal(runtime, attempt),
    },
  });
  reportStrayRejections(logger, client.done);
  await notifyStartup(runtime);
  // Loaded now, in the background, so that the first push does not wait for it.
  import("graphql-request").catch(() => undefined);
  return client;
}

/** A promise that one goal forgot to await must not end the other goals with the process. */
function reportStrayRejections(logger: Logger, until: Promise<void>): void {
  const report = (error: unknown): void =>
    logger.error(`A promise that nothing awaits was rejected: ${messageOf(error)}`, { error });
  const forget = (): unknown => process.off("unhandledRejection", report);
  process.on("unhandledRejection", report);
  until.then(forget, forget);
}
