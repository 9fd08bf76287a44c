import { LastPassDocument } from "../../protocol/generated/machine.js";
import type { Services } from "../runtime.js";
import type { Trigger } from "../triggers/trigger.js";

/**
 * The commit on which a goal last passed on this branch, or else on the branch that this one is for.
 * Only passes from before the trigger count, so that planning it again gives the same answer.
 */
export async function findLastPass(
  { machine, graphClient }: Services,
  { push, pullRequest }: Trigger,
  goal: string,
): Promise<string | undefined> {
  const before = Date.parse(push.timestamp) || undefined;
  for (const branch of new Set([push.branch, pullRequest?.baseBranchName ?? push.repo.defaultBranch])) {
    if (!branch) continue;
    const variables = { registration: machine.name, repoId: push.repo.id, branch, goal, before };
    const { SdmGoal: passes } = await graphClient.request(LastPassDocument, variables);
    // A pass for a pull request says nothing of what a push does, such as deploying.
    const pass = passes.find(({ set }) => pullRequest !== undefined || set.triggerType === "push");
    if (pass) return pass.sha;
  }
  return undefined;
}
