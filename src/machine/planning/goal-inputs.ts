import type { GoalInput } from "../../protocol/generated/machine.js";
import { graphProblem } from "../../protocol/goals/goal-graph.js";
import { messageOf, SdmError } from "../../support/errors.js";
import { describeValue } from "../describe-value.js";
import type { Push } from "../triggers/trigger.js";
import type { AssembledMachine } from "../assemble.js";
import { DEFAULT_TIMEOUT_SECONDS, describedStates, type GoalDescriptions } from "../goals/goal-details.js";
import { locationOfGoal, type Goal } from "../goals/goal.js";
import type { Goals } from "../goals/goals.js";
import { Queue } from "../built-in-goals/queue.js";
import { isConfined } from "../sandbox/forks.js";
import { formatLocation } from "../source-location.js";

export type PlannedGoal = GoalInput & { after: string[] };

export function goalInputsOf(set: Goals, machine: AssembledMachine, push: Push): PlannedGoal[] {
  const planned = new Set(set.goals.map((goal) => goal.uniqueName));
  return set.goals.map((goal) => {
    const awaited = set.preConditionsOf(goal).map((other) => other.uniqueName);
    return inputOf(
      goal,
      [...new Set(awaited)].filter((name) => planned.has(name)),
      machine,
      push,
    );
  });
}

function inputOf(goal: Goal, after: string[], machine: AssembledMachine, push: Push): PlannedGoal {
  const { retryCondition, timeoutSeconds, descriptions, ...details } = goal.details;
  const environment = nameFor(goal, "environment", push);
  const lock = nameFor(goal, "lock", push);
  if (details.deploys && !environment) {
    throw new SdmError("config", `Goal "${goal.uniqueName}" deploys, so it needs an environment.`);
  }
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
    cancelWhenSuperseded:
      machine.configuration.cancelSuperseded === true &&
      !isProduction(environment) &&
      !lock &&
      !details.deploys,
    ...(lock && { lock }),
    ...(details.deploys && { deploys: true }),
    ...(isConfined(machine, goal) && { confined: true }),
    ...(details.labels && { labels: [...details.labels] }),
    ...(details.secrets && { secrets: [...details.secrets] }),
    ...(details.approvalByAuthor === false && { approvalByAuthor: false }),
    ...(openSeconds && { timeoutMs: Math.ceil(openSeconds * 1000) }),
    ...(descriptions && { descriptions: byState(descriptions) }),
  };
}

/** Any name with that word in it, such as `eu-prod` or `production_2`, since a miss would deploy unasked. */
export const isProduction = (environment: string | null | undefined): boolean =>
  /(?<![a-z])prod(uction)?(?![a-z])/i.test(environment?.replace(/([a-z])([A-Z])/g, "$1 $2") ?? "");

function nameFor(goal: Goal, detail: "environment" | "lock", push: Push): string | undefined {
  const given = goal.details[detail];
  if (typeof given !== "function") return given;
  try {
    const name: unknown = given(push);
    if (typeof name === "string" && name !== "") return name;
    throw new Error(`it gave ${describeValue(name)}, not a name.`);
  } catch (error) {
    throw new SdmError("config", `The ${detail} of goal "${goal.uniqueName}" failed: ${messageOf(error)}`);
  }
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
