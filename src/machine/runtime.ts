import type { Mirrors } from "../git/types.js";
import { codeOf } from "../support/errors.js";
import type { Logger } from "../support/logger.js";
import type { AssembledMachine } from "./assemble.js";
import { repoContext, type ContextServices } from "./context/context.js";
import type { RecentPlans } from "./planning/recent-plans.js";
import { CommitSource, type GitAccess } from "./triggers/commit-source.js";
import type { TriggerContext } from "./triggers/invocation.js";
import type { Trigger } from "./triggers/trigger.js";

export interface Services extends ContextServices {
  machine: AssembledMachine;
  mirrors: Mirrors;
}

/** What the parts of a running machine share. */
export interface Runtime extends Services {
  hubUrl: string;
  /** No other process uses it. */
  dataDir: string;
  logger: Logger;
  /** False where nothing may be pushed to a repository. */
  canPush: boolean;
  recentPlans: RecentPlans;
}

/** The context that users' code gets for a trigger, and the way to its files. It fetches nothing yet. */
export function openTrigger(
  services: Services,
  trigger: Trigger,
  correlationId: string,
  access: GitAccess = services,
): { context: TriggerContext; commit: CommitSource } {
  const commit = new CommitSource(trigger, access);
  return {
    commit,
    context: {
      ...trigger,
      ...repoContext(services, correlationId, trigger.push.repo, commit.id),
      changedFiles: () => commit.changedFiles(),
    },
  };
}

/** For a change to a goal that may have moved on since we read it, which is then no fault. */
export async function unlessOutdated(change: Promise<unknown>): Promise<boolean> {
  try {
    await change;
    return true;
  } catch (error) {
    if (codeOf(error) === "conflict" || codeOf(error) === "not-found") return false;
    throw error;
  }
}

export function describeTrigger({ push: { repo, branch, after }, tag, pullRequest }: Trigger): string {
  const ref = tag ? `tag ${tag.name}` : pullRequest ? `pull request ${pullRequest.number}` : branch;
  return `${repo.owner}/${repo.name}@${after.sha.slice(0, 7)} (${ref})`;
}
