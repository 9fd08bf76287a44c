export { Container, container, type ContainerDetails } from "./container.js";
export { dockerScheduler, type DockerOptions } from "./docker/docker-scheduler.js";
export { kubernetesScheduler } from "./kubernetes/kubernetes-scheduler.js";
export type { KubernetesOptions } from "./kubernetes/options.js";
export type {
  ContainerRegistration,
  ContainerSpecCallback,
  EditableContainerSpec,
  GoalContainer,
  GoalContainerSpec,
  GoalContainerVolume,
} from "./registration.js";
export type { ContainerRun, ContainerScheduler, ScheduledContainer } from "./scheduler.js";
