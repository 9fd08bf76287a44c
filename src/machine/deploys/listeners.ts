import { onEvent, type EventHandler } from "../../client/event-handler.js";
import {
  OnBranchDeletedDocument,
  OnDeploymentDocument,
  RecordUndeploymentDocument,
  type RepoFieldsFragment,
} from "../../protocol/generated/machine.js";
import { notifyAll } from "../listeners/notify.js";
import type { Runtime } from "../runtime.js";
import type { RepoContext } from "../triggers/invocation.js";

/** The subscriptions behind a machine's listeners to deployments and deleted branches, if it has any. */
export function deployHandlers({ machine, graphClient, workspace, logger }: Runtime): EventHandler[] {
  const { listeners, configuration } = machine;
  const report = (message: string, error: unknown): void => logger.error(message, { error });
  const contextOf = (
    repo: RepoFieldsFragment,
    correlationId: string,
    at: { sha?: string; branch?: string },
  ): RepoContext => ({
    id: { owner: repo.owner, repo: repo.name, url: repo.url ?? undefined, ...at },
    context: { graphClient, workspaceId: workspace, correlationId },
    configuration,
  });

  const onDeployment = onEvent(OnDeploymentDocument, {}, async ({ data, correlationId }) => {
    for (const { repo, environment, goal, ...commits } of data.Deployment) {
      if (!repo) continue;
      const at = { sha: commits.sha ?? undefined, branch: commits.branch ?? undefined };
      const externalUrls = (goal?.externalUrls ?? []).map(({ label, url }) => ({
        label: label ?? undefined,
        url,
      }));
      const deployment = { ...at, environment, previousSha: commits.previousSha ?? undefined, externalUrls };
      await notifyAll(
        "Deployment",
        listeners.deployment,
        { ...contextOf(repo, correlationId, at), deployment },
        report,
      );
    }
  });

  const onBranchDeleted = onEvent(OnBranchDeletedDocument, {}, async ({ data, correlationId }) => {
    for (const { repo, name: branch, commit } of data.DeletedBranch) {
      if (!repo) continue;
      const ours = repo.deployments.filter(
        (live) => live.branch === branch && live.registration === machine.name,
      );
      const invocation = {
        ...contextOf(repo, correlationId, { sha: commit?.sha, branch }),
        branch,
        environments: ours.map(({ environment }) => environment),
        async undeployed(environment: string): Promise<void> {
          await graphClient.request(RecordUndeploymentDocument, { repoId: repo.id, environment });
        },
      };
      await notifyAll("BranchDeleted", listeners.branchDeleted, invocation, report);
    }
  });

  return [
    ...(listeners.deployment.length > 0 ? [onDeployment] : []),
    ...(listeners.branchDeleted.length > 0 ? [onBranchDeleted] : []),
  ];
}
