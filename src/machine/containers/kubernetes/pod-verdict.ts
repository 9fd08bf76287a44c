import type { V1ContainerStatus, V1Pod } from "@kubernetes/client-node";
import type { ExecuteGoalResult } from "../../goals/goal-invocation.js";
import { failureOf } from "../layout.js";
import { DEFAULT_READINESS_SECONDS, type ContainerRun, type ScheduledContainer } from "../scheduler.js";
import { FETCH_CONTAINER, FINISH_CONTAINER } from "./pod-steps.js";

export type Verdict =
  | { kind: "finished" }
  /** One of our own steps failed, and its log says why. */
  | { kind: "step-failed"; container: string; code: number }
  | { kind: "failed"; result: ExecuteGoalResult };

// Kubernetes would try these for ever, and never fail the Job.
const PULL_FAULTS = ["ErrImagePull", "ImagePullBackOff", "InvalidImageName", "ErrImageNeverPull"];
const START_FAULTS = ["CreateContainerConfigError", "CreateContainerError", "RunContainerError"];

export const failed = (message: string): Verdict => ({ kind: "failed", result: { code: 1, message } });

export const statusesOf = ({ status }: V1Pod): V1ContainerStatus[] => [
  ...(status?.initContainerStatuses ?? []),
  ...(status?.containerStatuses ?? []),
];

/** How the goal has ended, or undefined while it goes on. */
export function verdictOf(
  pod: V1Pod,
  { containers: [main, ...sidecars] }: ContainerRun,
): Verdict | undefined {
  const statuses = statusesOf(pod);
  const statusOf = (name: string): V1ContainerStatus | undefined => statuses.find((one) => one.name === name);
  if (statusOf(FINISH_CONTAINER)?.state?.terminated?.exitCode === 0) return { kind: "finished" };

  const { phase, reason, message, conditions = [] } = pod.status ?? {};
  if (pod.metadata?.deletionTimestamp) {
    const cause = conditions.find(({ type }) => type === "DisruptionTarget")?.message;
    return failed(`Its Pod was deleted${cause ? `: ${cause}` : ""}`);
  }
  // An eviction kills the containers too, and says more than their exit codes do.
  if (phase === "Failed" && reason)
    return failed(`Its Pod failed: ${[reason, message].filter(Boolean).join(": ")}`);

  for (const name of [FETCH_CONTAINER, main.name, FINISH_CONTAINER]) {
    const end = statusOf(name)?.state?.terminated;
    if (!end?.exitCode) continue;
    if (end.reason === "StartError") return failed(`Cannot start container ${name}: ${end.message}`);
    const outOfMemory = end.reason === "OOMKilled";
    if (name !== main.name && !outOfMemory)
      return { kind: "step-failed", container: name, code: end.exitCode };
    return { kind: "failed", result: failureOf(name, end.exitCode, outOfMemory) };
  }

  // Once the first container runs, what becomes of a sidecar decides nothing.
  const awaited = hasStarted(statusOf(main.name)) ? [] : sidecars;
  const problems = [
    ...[FETCH_CONTAINER, main.name, FINISH_CONTAINER, ...awaited.map(({ name }) => name)].map((name) =>
      whyStuck(statusOf(name)),
    ),
    ...awaited.map((sidecar) => whyUnready(sidecar, statusOf(sidecar.name))),
  ];
  const problem = problems.find((one) => one !== undefined);
  if (problem) return failed(problem);
  return phase === "Failed" || phase === "Succeeded" ? failed("Its Pod ended without a result") : undefined;
}

export const hasStarted = (status: V1ContainerStatus | undefined): boolean =>
  Boolean(status?.state?.running ?? status?.state?.terminated ?? status?.lastState?.terminated);

function whyStuck(status: V1ContainerStatus | undefined): string | undefined {
  const { name, image, state } = status ?? {};
  const { reason = "", message = reason } = state?.waiting ?? {};
  if (PULL_FAULTS.includes(reason)) return `Cannot pull ${image}: ${message}`;
  return START_FAULTS.includes(reason) ? `Cannot start container ${name}: ${message}` : undefined;
}

function whyUnready({ name, readiness }: ScheduledContainer, status?: V1ContainerStatus): string | undefined {
  // A sidecar whose startup probe gives up is killed, and then started again.
  const end = status?.state?.terminated ?? status?.lastState?.terminated;
  if (!readiness || !end) return undefined;
  const { timeoutSeconds = DEFAULT_READINESS_SECONDS } = readiness;
  return `Sidecar ${name} was not ready in ${timeoutSeconds} s, or exited first (code ${end.exitCode})`;
}
