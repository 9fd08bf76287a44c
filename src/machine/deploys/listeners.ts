import { onEvent, type EventHandler } from "../../client/event-handler.js";
import {
  OnBranchDeletedDocument,
  OnDeploymentDocument,
  RecordUndeploymentDocument,
} from "../../protocol/generated/machine.js";
import { repoContext } from "../context/context.js";
import { inRepo, notifyAll } from "../listeners/notify.js";
import type { Runtime } from "../runtime.js";

/** The subscriptions behind a machine's listeners to deployments and deleted branches, if it has any. */
export function deployHandlers(runtime: Runtime): EventHandler[] {
  const { machine, graphClient } = runtime;
  const { listeners } = machine;

  const onDeployment = onEvent(OnDeploymentDocument, {}, async ({ data, correlationId }) => {
    for (const { repo, environment, goal, ...commits } of data.Deployment) {
      if (!repo) continue;
      const at = { sha: commits.sha ?? undefined, branch: commits.branch ?? undefined };
      const externalUrls = (goal?.externalUrls ?? []).map(({ label, url }) => ({
        label: label ?? undefined,
        url,
      }));
      const deployment = { ...at, environment, previousSha: commits.previousSha ?? undefined, externalUrls };
      await notifyAll(runtime, inRepo("Deployment", repo, ` in ${environment}`), listeners.deployment, {
        ...repoContext(runtime, correlationId, repo, at),
        deployment,
      });
    }
  });

  const onBranchDeleted = onEvent(OnBranchDeletedDocument, {}, async ({ data, correlationId }) => {
    for (const { repo, name: branch, commit } of data.DeletedBranch) {
      if (!repo) continue;
      const ours = repo.deployments.filter(
        (live) => live.branch === branch && live.registration === machine.name,
      );
      const invocation = {
        ...repoContext(runtime, correlationId, repo, { sha: commit?.sha, branch }),
        branch,
        environments: ours.map(({ environment }) => environment),
        async undeployed(environment: string): Promise<void> {
          await graphClient.request(RecordUndeploymentDocument, { repoId: repo.id, environment });
        },
      };
      await notifyAll(
        runtime,
        inRepo("BranchDeleted", repo, ` branch ${branch}`),
        listeners.branchDeleted,
        invocation,
      );
    }
  });

  return [
    ...(listeners.deployment.length > 0 ? [onDeployment] : []),
    ...(listeners.branchDeleted.length > 0 ? [onBranchDeleted] : []),
  ];
}
