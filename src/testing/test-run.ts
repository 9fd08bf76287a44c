import { text } from "node:stream/consumers";
import { readGoalLog } from "../client/goal-log.js";
import type { SdmGoalState } from "../machine/goals/goal-invocation.js";
import {
  ApproveGoalDocument,
  CancelGoalDocument,
  ReplanDocument,
  RetryGoalDocument,
} from "../protocol/generated/cli.js";
import { ruleResults, type RuleResult } from "../protocol/goals/plan.js";
import { SdmError } from "../support/errors.js";
import type { Observation, ObservedSet, Throwaway } from "./throwaway.js";

export interface TestGoal {
  /** Its unique name. */
  name: string;
  /** The goals that it waits for. */
  after: string[];
  state: SdmGoalState;
  description: string;
  phase: string | undefined;
  data: string | undefined;
  /** How often it was started. */
  attempts: number;
}

/** The goals of one push or tag. Its properties are as they were when the last of its promises resolved. */
export interface TestRun {
  readonly sha: string;
  readonly goals: TestGoal[];
  /** Each goal's state, by its name. */
  readonly states: Record<string, SdmGoalState>;
  /** Each rule's and test's result. */
  readonly rules: RuleResult[];
  /** Why planning failed. */
  readonly error: string | undefined;
  /** Throws if no such goal was planned. */
  goal(name: string): TestGoal;
  /** Undefined if no such goal was planned. */
  stateOf(name: string): SdmGoalState | undefined;
  logOf(name: string): Promise<string>;
  /** Waits until nothing more happens unless someone acts. So do the four actions. */
  settled(): Promise<TestRun>;
  /** Waits for a goal to be in a state, and rejects if the goals come to rest without that. */
  until(name: string, state: SdmGoalState): Promise<TestRun>;
  approve(name: string): Promise<TestRun>;
  retry(name: string): Promise<TestRun>;
  cancel(name: string): Promise<TestRun>;
  replan(): Promise<TestRun>;
}

/**
 * Resolves once the trigger has been planned.
 * @internal
 */
export async function testRun(sdm: Throwaway, triggerId: string, sha: string): Promise<TestRun> {
  let set: ObservedSet | undefined;
  const follow = async (isDone: (now: Observation) => boolean): Promise<TestRun> => {
    await sdm.follow(triggerId, (now) => {
      set = now.set;
      return isDone(now);
    });
    return run;
  };
  const stored = (name: string): ObservedSet["goals"][number] => {
    const goal = set?.goals.find(({ uniqueName }) => uniqueName === name);
    if (goal) return goal;
    const planned = set?.error ?? `Planned: ${Object.keys(run.states).join(", ") || "nothing"}.`;
    throw new SdmError("not-found", `No goal is named "${name}". ${planned}`);
  };
  const act = async (document: typeof RetryGoalDocument, name: string): Promise<TestRun> => {
    await sdm.graph.request(document, { id: stored(name).id });
    return run.settled();
  };

  const run: TestRun = {
    sha,
    get goals() {
      return (set?.goals ?? []).map(testGoal);
    },
    get states() {
      return Object.fromEntries(run.goals.map(({ name, state }) => [name, state]));
    },
    get rules() {
      return ruleResults.parse(set?.rules ?? []);
    },
    get error() {
      return set?.error ?? undefined;
    },
    goal: (name) => testGoal(stored(name)),
    stateOf: (name) => run.goals.find((goal) => goal.name === name)?.state,
    logOf: async (name) => text(readGoalLog(sdm.address, stored(name).id)),
    settled: () => follow(({ atRest }) => atRest),
    async until(name, state) {
      await follow(({ atRest }) => atRest || run.stateOf(name) === state);
      const goal = stored(name);
      if (goal.state === state) return run;
      throw new SdmError(
        "failed",
        `"${name}" came to rest as ${goal.state}, not ${state}: ${goal.description}`,
      );
    },
    approve: (name) => act(ApproveGoalDocument, name),
    retry: (name) => act(RetryGoalDocument, name),
    cancel: (name) => act(CancelGoalDocument, name),
    async replan() {
      await sdm.graph.request(ReplanDocument, { goalSetId: set?.id ?? "" });
      return run.settled();
    },
  };
  return follow((now) => now.set !== undefined || now.atRest);
}

function testGoal(goal: ObservedSet["goals"][number]): TestGoal {
  return {
    name: goal.uniqueName,
    after: goal.preConditions.map(({ uniqueName }) => uniqueName),
    state: goal.state,
    description: goal.description,
    phase: goal.phase ?? undefined,
    data: goal.data ?? undefined,
    attempts: goal.attempts.length,
  };
}
