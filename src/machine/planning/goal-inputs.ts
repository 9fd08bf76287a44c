import type { GoalInput } from "../../protocol/generated/machine.js";
import { graphProblem } from "../../protocol/goal-graph.js";
import type { AssembledMachine } from "../assemble.js";
import { DEFAULT_TIMEOUT_SECONDS, describedStates, type GoalDescriptions } from "../goals/goal-details.js";
import { locationOfGoal, type Goal } from "../goals/goal.js";
import type { Goals } from "../goals/goals.js";
import { Queue } from "../built-in-goals/queue.js";
import { formatLocation } from "../source-location.js";

export type PlannedGoal = GoalInput & { after: string[] };

export function goalInputsOf(set: Goals, machine: AssembledMachine): PlannedGoal[] {
  const planned = new Set(set.goals.map((goal) => goal.uniqueName));
  return set.goals.map((goal) => {
    const awaited = set.preConditionsOf(goal).map((other) => other.uniqueName);
    return inputOf(
      goal,
      [...new Set(awaited)].filter((name) => planned.has(name)),
      machine,
    );
  });
}

function inputOf(goal: Goal, after: string[], machine: AssembledMachine): PlannedGoal {
  const { environment, retryCondition, timeoutSeconds, descriptions, ...details } = goal.details;
  const isProduction = /^(\d+-)?prod(uction)?\b/i.test(environment ?? "");
  // A place in a queue is waited for without limit, unless one is given.
  const openSeconds = timeoutSeconds ?? (goal instanceof Queue ? undefined : DEFAULT_TIMEOUT_SECONDS);
  return {
    uniqueName: goal.uniqueName,
    name: goal.name,
    ...(environment && { environment }),
    after,
    approvalRequired: details.approval ?? false,
    preApprovalRequired: details.preApproval ?? false,
    votesRequired: machine.listeners.voters.length > 0,
    retryFeasible: details.retry ?? true,
    retries: retryCondition?.retries ?? 0,
    retryDelayMs: retryCondition?.minTimeout ?? 1000,
    safeToRepeat: details.safeToRepeat ?? false,
    cancelWhenSuperseded: machine.configuration.cancelSuperseded === true && !isProduction,
    ...(openSeconds && { timeoutMs: Math.ceil(openSeconds * 1000) }),
    ...(descriptions && { descriptions: byState(descriptions) }),
  };
}

function byState(descriptions: GoalDescriptions): Record<string, string> {
  const entries = Object.entries(describedStates).flatMap(([key, state]) => {
    const text = descriptions[key as keyof GoalDescriptions];
    return text === undefined ? [] : [[state, text] as const];
  });
  return Object.fromEntries(entries);
}

/** Says why these goals cannot be one set, and for twins where each was made. */
export function problemOf(set: Goals, inputs: readonly PlannedGoal[], baseDir: string): string | undefined {
  const problem = graphProblem(inputs);
  if (!problem) return undefined;
  const keyOf = (goal: Goal): string => goal.uniqueName.toLowerCase();
  const keys = set.goals.map(keyOf);
  const repeated = keys.find((key, index) => keys.indexOf(key) !== index);
  const twins = set.goals.filter((goal) => keyOf(goal) === repeated);
  const places = twins.flatMap((goal) => formatLocation(locationOfGoal(goal), baseDir) ?? []);
  return places.length > 0 ? `${problem} See ${places.join(" and ")}.` : problem;
}
