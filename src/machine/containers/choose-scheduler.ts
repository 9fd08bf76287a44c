import { FinalFailure } from "../execution/goal-scope.js";
import type { MachineConfiguration } from "../config/configuration.js";
import type { Goal } from "../goals/goal.js";
import { dockerScheduler } from "./docker/docker-scheduler.js";
import { kubernetesScheduler } from "./kubernetes/kubernetes-scheduler.js";
import type { ContainerScheduler } from "./scheduler.js";

/** Of the goals that name one. */
export const ownSchedulers = new WeakMap<Goal, ContainerScheduler>();

export function chooseScheduler(goal: Goal, { sdm }: MachineConfiguration): ContainerScheduler {
  const containerScheduler = ownSchedulers.get(goal) ?? sdm.containerScheduler;
  if (typeof containerScheduler === "function") return containerScheduler;
  if (containerScheduler !== undefined) {
    throw new FinalFailure("sdm.containerScheduler must be a scheduler, such as dockerScheduler().");
  }
  // Kubernetes sets this in every Pod.
  return process.env.KUBERNETES_SERVICE_HOST ? kubernetesScheduler() : dockerScheduler();
}
