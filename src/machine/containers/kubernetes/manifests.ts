import type { V1Container, V1Job, V1Secret, V1Volume } from "@kubernetes/client-node";
import type { SdmGoalEvent } from "../../goals/goal-invocation.js";
import { FOLDERS, HOME_DIR, ROOT_DIR } from "../layout.js";
import {
  DEFAULT_READINESS_SECONDS,
  RUN_LABEL,
  STOP_GRACE_SECONDS,
  type ContainerRun,
  type ScheduledContainer,
} from "../scheduler.js";
import type { KubernetesOptions } from "./options.js";
import { FETCH_CONTAINER, FINISH_CONTAINER, type FetchStep, type FinishStep } from "./pod-steps.js";

interface JobPlan {
  id: string;
  run: ContainerRun;
  goalEvent: SdmGoalEvent;
  timeoutSeconds: number;
  options: KubernetesOptions & { image: string };
}

const STEP_DIR = "/var/run/sdm";
const STEP_FILE = "step.json";
/** Only for a Job whose machine is gone: otherwise the machine ends and deletes it. */
const SPARE_SECONDS = 60;
const KEPT_SECONDS = 600;
/** Every container is put in this group, which may write the shared folders. */
const SHARED_GROUP = 1000;

const sharedMounts = FOLDERS.map((folder) => ({ name: `sdm-${folder}`, mountPath: `${ROOT_DIR}/${folder}` }));
/** Only our own two steps see it. */
const stateMount = { name: "sdm-state", mountPath: "/var/lib/sdm-job" };

/** Kubernetes expands `$(NAME)` in commands and values, and reads `$$` as `$`. */
const literal = (text: string): string => text.split("$").join("$$");

const secretKey = (name: string): string => `env.${name}`;

/** The account goes too, not just its token: clouds give a Pod their own credentials by its account. */
function withoutCredentials({ pod, container }: KubernetesOptions): KubernetesOptions {
  const account = {
    serviceAccountName: undefined,
    serviceAccount: undefined,
    automountServiceAccountToken: false,
  };
  return { pod: { ...pod, ...account }, container: { ...container, envFrom: undefined } };
}

/**
 * Init containers run in order, so the goal's own are among them: after the fetch and the sidecars, and before
 * the step that hands back its outputs.
 */
export function jobManifest({ id, run, goalEvent, timeoutSeconds, options }: JobPlan): V1Job {
  const [main, ...sidecars] = run.containers;
  const { pod, container: shared } = goalEvent.pullRequest?.fromFork ? withoutCredentials(options) : options;
  const common = (container: V1Container): V1Container => ({ ...shared, ...container });
  const metadata = {
    labels: { [RUN_LABEL]: id, "app.kubernetes.io/managed-by": "open-sdm" },
    annotations: {
      "open-sdm.goal": goalEvent.uniqueName,
      "open-sdm.repo": `${goalEvent.repo.owner}/${goalEvent.repo.name}`,
      "open-sdm.branch": goalEvent.branch,
      "open-sdm.sha": goalEvent.sha,
    },
  };
  return {
    metadata: { name: id, ...metadata },
    spec: {
      backoffLimit: 0,
      activeDeadlineSeconds: Math.ceil(timeoutSeconds) + SPARE_SECONDS,
      ttlSecondsAfterFinished: KEPT_SECONDS,
      template: {
        metadata,
        spec: {
          automountServiceAccountToken: pod?.serviceAccountName !== undefined,
          enableServiceLinks: false,
          terminationGracePeriodSeconds: STOP_GRACE_SECONDS,
          securityContext: { fsGroup: SHARED_GROUP },
          hostAliases: [{ ip: "127.0.0.1", hostnames: run.containers.map(({ name }) => name) }],
          ...pod,
          restartPolicy: "Never",
          initContainers: [
            stepContainer(FETCH_CONTAINER, "fetch", options.image),
            ...sidecars.map((sidecar) => sidecarContainer(id, sidecar)),
            { ...goalContainer(id, main), workingDir: HOME_DIR },
          ].map(common),
          containers: [common(stepContainer(FINISH_CONTAINER, "finish", options.image))],
          volumes: volumesOf(id, run),
        },
      },
    },
  };
}

/** Its Job owns it, so it goes when that does, whoever deletes it. */
export function secretManifest(
  job: V1Job,
  run: ContainerRun,
  fetch: FetchStep,
  finish: FinishStep,
): V1Secret {
  const { name = "", uid = "", labels } = job.metadata ?? {};
  const variables = run.containers.flatMap(({ secrets }) => Object.entries(secrets));
  return {
    metadata: { name, labels, ownerReferences: [{ apiVersion: "batch/v1", kind: "Job", name, uid }] },
    immutable: true,
    stringData: {
      ...Object.fromEntries(variables.map(([variable, value]) => [secretKey(variable), value])),
      [FETCH_CONTAINER]: JSON.stringify(fetch),
      [FINISH_CONTAINER]: JSON.stringify(finish),
    },
  };
}

function stepContainer(name: string, step: string, image: string): V1Container {
  return {
    name,
    image,
    command: ["sdm", "job", step, `${STEP_DIR}/${STEP_FILE}`, ROOT_DIR, stateMount.mountPath],
    volumeMounts: [...sharedMounts, stateMount, { name, mountPath: STEP_DIR, readOnly: true }],
  };
}

function goalContainer(id: string, container: ScheduledContainer): V1Container {
  const { name, image, command, args, env, secrets, ports, volumeMounts = [] } = container;
  return {
    name,
    image,
    ports,
    command: command?.map(literal),
    args: args?.map(literal),
    env: [
      ...env.map((variable) => ({ name: variable.name, value: literal(variable.value) })),
      ...Object.keys(secrets).map((variable) => ({
        name: variable,
        valueFrom: { secretKeyRef: { name: id, key: secretKey(variable) } },
      })),
    ],
    volumeMounts: [...sharedMounts, ...volumeMounts],
  };
}

function sidecarContainer(id: string, sidecar: ScheduledContainer): V1Container {
  const { command, timeoutSeconds = DEFAULT_READINESS_SECONDS } = sidecar.readiness ?? {};
  return {
    ...goalContainer(id, sidecar),
    restartPolicy: "Always",
    startupProbe: command && {
      exec: { command: command.map(literal) },
      periodSeconds: 1,
      timeoutSeconds: Math.min(timeoutSeconds, 10),
      failureThreshold: timeoutSeconds,
    },
  };
}

function volumesOf(id: string, { volumes }: ContainerRun): V1Volume[] {
  return [
    ...[...sharedMounts, stateMount].map(({ name }) => ({ name, emptyDir: {} })),
    // Each step's credentials are a volume that only it mounts.
    ...[FETCH_CONTAINER, FINISH_CONTAINER].map((name) => ({
      name,
      secret: { secretName: id, items: [{ key: name, path: STEP_FILE }] },
    })),
    ...volumes.map(({ name, hostPath }) => (hostPath ? { name, hostPath } : { name, emptyDir: {} })),
  ];
}
