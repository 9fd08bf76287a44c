import type { Project } from "../../project/project.js";
import type { SdmGoalEvent } from "../goals/goal-invocation.js";
import type { FileDetails } from "../outputs/file-details.js";
import type { PushTerm } from "../push-tests/push-test.js";
import type { HandlerContext } from "../context/context.js";
import type { Container } from "./container.js";

export interface GoalContainer {
  /** Lower-case letters, digits and hyphens. The goal's other containers reach it by this name. */
  name: string;
  image: string;
  /** Replaces the image's entrypoint. */
  command?: string[];
  args?: string[];
  env?: { name: string; value: string }[];
  ports?: { containerPort: number }[];
  volumeMounts?: { name: string; mountPath: string; readOnly?: boolean }[];
  /** Which of the goal's secrets it gets. Default: all for the first container, and none for a sidecar. */
  secrets?: string[];
  /** For a sidecar: the first container waits until this command succeeds in it. Default 60 seconds. */
  readiness?: { command: string[]; timeoutSeconds?: number };
}

export interface GoalContainerVolume {
  name: string;
  /** A path where the containers run. Without it, the volume is an empty folder that lasts for one run. */
  hostPath?: { path: string };
}

export interface GoalContainerSpec extends FileDetails {
  /** The first decides the result. The rest are sidecars. */
  containers: GoalContainer[];
  volumes?: GoalContainerVolume[];
}

/** One run's own copy of a registration, with the lists that a callback may want to add to. */
export interface EditableContainerSpec extends GoalContainerSpec {
  containers: (GoalContainer & Required<Pick<GoalContainer, "args" | "env" | "volumeMounts">>)[];
  volumes: GoalContainerVolume[];
}

/** Runs just before the containers. Each key that it returns replaces the registration's. */
export type ContainerSpecCallback = (
  registration: EditableContainerSpec,
  project: Project,
  goal: Container,
  goalEvent: SdmGoalEvent,
  context: HandlerContext,
) => Promise<Partial<GoalContainerSpec> | void> | Partial<GoalContainerSpec> | void;

export interface ContainerRegistration extends Partial<GoalContainerSpec> {
  name?: string;
  pushTest?: PushTerm;
  callback?: ContainerSpecCallback;
}
