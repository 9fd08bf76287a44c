import { onEvent, type EventHandler } from "../../client/event-handler.js";
import {
  FinishGoalDocument,
  OnGoalEndedDocument,
  QueuedGoalsDocument,
  type SdmGoalState,
} from "../../protocol/generated/machine.js";
import { SdmError } from "../../support/errors.js";
import { FinalFailure, scopeOf } from "../execution/goal-scope.js";
import type { GoalDetails } from "../goals/goal-details.js";
import type { ExecuteGoalResult, GoalInvocation } from "../goals/goal-invocation.js";
import { Goal } from "../goals/goal.js";
import { unlessOutdated, type Runtime } from "../runtime.js";

const outOfLine: readonly SdmGoalState[] = ["failure", "stopped", "skipped", "canceled"];

export interface QueueOptions extends GoalDetails {
  /** How many goal sets may be past this goal at once. Default 2. */
  concurrent?: number;
  /** How many pending sets are read at a time. Default 100. */
  fetch?: number;
}

/** Waits, without holding a slot, until its set is among the oldest pending sets that have this goal. */
export class Queue extends Goal {
  /** @internal */
  readonly concurrent: number;
  /** @internal */
  readonly fetch: number;

  constructor({ concurrent = 2, fetch = 100, ...details }: QueueOptions = {}) {
    super(details, { displayName: "queue", safeToRepeat: true });
    if (![concurrent, fetch].every((count) => Number.isInteger(count) && count >= 1)) {
      throw new SdmError("config", "A Queue's concurrent and fetch must be whole numbers from 1.");
    }
    this.concurrent = concurrent;
    this.fetch = Math.min(fetch, 100);
  }

  async execute(invocation: GoalInvocation): Promise<ExecuteGoalResult> {
    const { runtime } = scopeOf(invocation);
    if (!runtime.machine.goals.includes(this)) {
      throw new FinalFailure(
        "A Queue cannot be computed for each push. Name it in setGoals, or in a goal set.",
      );
    }
    const front = await frontOf(this, runtime);
    if (front.some(({ id }) => id === invocation.goalEvent.id)) return {};
    return { state: "in_process", description: `Queued: ${this.concurrent} may run at once` };
  }
}

/** Lets the next sets in whenever one has ended. */
export function queueHandlers(runtime: Runtime): EventHandler[] {
  const { machine, graphClient } = runtime;
  const queues = machine.goals.filter((goal) => goal instanceof Queue);
  if (queues.length === 0) return [];
  return [
    onEvent(OnGoalEndedDocument, { filters: { registration: [machine.name] } }, async () => {
      for (const queue of queues) {
        // A goal that is not yet `in_process` looks for itself when it starts.
        const waiting = (await frontOf(queue, runtime)).filter(({ state }) => state === "in_process");
        for (const { id } of waiting) {
          await unlessOutdated(graphClient.request(FinishGoalDocument, { id, state: "success" }));
        }
      }
    }),
  ];
}

/** The queue's goal in each of the sets whose turn it is. */
async function frontOf(queue: Queue, runtime: Runtime): Promise<{ id: string; state: SdmGoalState }[]> {
  const page = { registration: runtime.machine.name, goal: queue.uniqueName, first: queue.fetch };
  const front = [];
  for (let offset = 0; front.length < queue.concurrent; offset += queue.fetch) {
    const { SdmGoalSet: sets } = await runtime.graphClient.request(QueuedGoalsDocument, { ...page, offset });
    front.push(...sets.flatMap((set) => set.goals).filter(({ state }) => !outOfLine.includes(state)));
    if (sets.length < queue.fetch) break;
  }
  return front.slice(0, queue.concurrent);
}
