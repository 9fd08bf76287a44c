import type { ExecuteGoal } from "../goals/goal-invocation.js";
import type { Container } from "./container.js";
import type { KubernetesOptions } from "./kubernetes/options.js";
import type { GoalContainer, GoalContainerVolume } from "./registration.js";

export interface ScheduledContainer extends Omit<GoalContainer, "secrets"> {
  /** All its variables but the secrets, those about the push included. */
  env: { name: string; value: string }[];
  /** Further variables, whose values belong in no argument or log. */
  secrets: Record<string, string>;
}

/** What one attempt runs: its callback has been applied, and the result checked. */
export interface ContainerRun {
  /** The first decides the result. The rest are sidecars. */
  containers: [ScheduledContainer, ...ScheduledContainer[]];
  volumes: GoalContainerVolume[];
}

/** Says how to run an attempt's containers. They must be gone when that ends, or its signal aborts. */
export type ContainerScheduler = (goal: Container, run: ContainerRun) => ExecuteGoal;

export type SchedulerNeeds =
  { kind: "docker"; command?: string } | { kind: "kubernetes"; options: KubernetesOptions };

/** What each scheduler of ours needs from its host, so that this can be checked before a goal runs. */
export const schedulerNeeds = new WeakMap<ContainerScheduler, SchedulerNeeds>();

export const DEFAULT_READINESS_SECONDS = 60;
/** The time between SIGTERM and SIGKILL, as for any goal's processes. */
export const STOP_GRACE_SECONDS = 5;
/** Marks all that a scheduler makes for one run. */
export const RUN_LABEL = "open-sdm.run";
