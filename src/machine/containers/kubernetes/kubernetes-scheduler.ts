import { codeOf } from "../../../support/errors.js";
import { FinalFailure, scopeOf, type GoalScope } from "../../execution/goal-scope.js";
import { DEFAULT_TIMEOUT_SECONDS } from "../../goals/goal-details.js";
import { fileJobOf, type FileJob } from "../../outputs/transfer.js";
import { refOf, remoteOf } from "../../triggers/commit-source.js";
import { recorded } from "../ledger.js";
import { schedulerNeeds, type ContainerScheduler } from "../scheduler.js";
import { JobFollower } from "./follow-job.js";
import { jobManifest, secretManifest } from "./manifests.js";
import { isLoopback, settledOptions, type KubernetesOptions } from "./options.js";
import type { FetchStep } from "./pod-steps.js";

const DEFAULT_START_TIMEOUT_SECONDS = 600;

/** Runs each attempt as a Job, which fetches its own checkout and inputs and hands its outputs to the hub. */
export function kubernetesScheduler(given: KubernetesOptions = {}): ContainerScheduler {
  const options = settledOptions(given);
  const scheduler: ContainerScheduler = (_goal, run) => async (invocation) => {
    const { goal, goalEvent, signal } = invocation;
    const scope = scopeOf(invocation);
    const { image, kubeconfig, startTimeoutSeconds = DEFAULT_START_TIMEOUT_SECONDS } = options;
    if (!image)
      throw new FinalFailure("Set SDM_JOB_IMAGE to an image that has sdm and git, for Jobs to use.");
    const [listener] = await scope.applicable(goal.projectListeners);
    if (listener) {
      throw new FinalFailure(
        `Project listener "${listener.name}" cannot run, as a Job's files are not on this machine. ` +
          "Use input, output or cache instead.",
      );
    }
    const files = filesForPod(fileJobOf(scope, goal.details), options);
    const fetch = await fetchStep(scope, files);
    const cluster = new (await import("./cluster.js")).Cluster(options);
    const { timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = goal.details;
    // A request that only went unanswered may still have made the Job.
    let wasRefused = false;

    return recorded(
      scope,
      { kind: "kubernetes", namespace: cluster.namespace, kubeconfig },
      {
        async run({ id }) {
          signal.throwIfAborted();
          const manifest = jobManifest({
            id,
            run,
            goalEvent,
            timeoutSeconds,
            options: { ...options, image },
          });
          const job = await cluster.createJob(manifest).catch((error: unknown) => {
            wasRefused = codeOf(error) !== "unavailable";
            throw error;
          });
          // An owner has to exist first. Until its Secret does too, the Pod waits for its volumes.
          await cluster.createSecret(secretManifest(job, run, fetch, { files }));
          scope.writeLine(`Running as Job ${id} in namespace ${cluster.namespace}`);
          return new JobFollower(cluster, scope, id, run).result(startTimeoutSeconds);
        },
        remove: async (id) => (wasRefused ? undefined : cluster.removeJob(id)),
      },
    );
  };
  schedulerNeeds.set(scheduler, { kind: "kubernetes", options });
  return scheduler;
}

function filesForPod(files: FileJob, { hubUrl }: KubernetesOptions): FileJob {
  if (hubUrl !== undefined) return { ...files, hubUrl };
  const needsHub = [files.input, files.output, files.cache].some((list) => list?.length);
  if (!needsHub || !isLoopback(files.hubUrl)) return files;
  throw new FinalFailure(
    `A Pod cannot reach the hub at ${files.hubUrl}. Set SDM_JOB_HUB_URL to its Service.`,
  );
}

async function fetchStep({ invocation, runtime }: GoalScope, files: FileJob): Promise<FetchStep> {
  const { goalEvent } = invocation;
  const { url, credentials } = remoteOf(goalEvent.push.repo, runtime.graphClient);
  if (!url) {
    throw new FinalFailure(
      "The hub does not know this repository's address. Set SDM_GITHUB_URL or SDM_GITEA_URL for the hub.",
    );
  }
  return { url, credentials: await credentials?.(), ref: refOf(goalEvent), goalEvent, files };
}
