import { FinalFailure } from "../execution/goal-scope.js";
import type { MachineConfiguration } from "../config/configuration.js";
import { dockerScheduler } from "./docker/docker-scheduler.js";
import { kubernetesScheduler } from "./kubernetes/kubernetes-scheduler.js";
import type { ContainerScheduler } from "./scheduler.js";

/** For a goal that names none. */
export function chooseScheduler({ sdm: { containerScheduler } }: MachineConfiguration): ContainerScheduler {
  if (typeof containerScheduler === "function") return containerScheduler as ContainerScheduler;
  if (containerScheduler !== undefined) {
    throw new FinalFailure("sdm.containerScheduler must be a scheduler, such as dockerScheduler().");
  }
  // Kubernetes sets this in every Pod.
  return process.env.KUBERNETES_SERVICE_HOST ? kubernetesScheduler() : dockerScheduler();
}
