import type { GoalFieldsFragment, GoalSetFieldsFragment } from "../../protocol/generated/machine.js";
import { triggerOfGoalSet } from "../triggers/trigger.js";
import type { SdmGoalEvent } from "./goal-invocation.js";

export function goalEventOf(goal: GoalFieldsFragment, set: GoalSetFieldsFragment): SdmGoalEvent {
  const trigger = triggerOfGoalSet(set);
  const { repo, branch, after } = trigger.push;
  return {
    id: goal.id,
    name: goal.name,
    uniqueName: goal.uniqueName,
    environment: goal.environment ?? undefined,
    state: goal.state,
    description: goal.description,
    phase: goal.phase ?? undefined,
    data: goal.data ?? undefined,
    url: goal.url,
    externalUrls: goal.externalUrls.map(({ label, url }) => ({ label: label ?? undefined, url })),
    approval: goal.approval ?? undefined,
    preApproval: goal.preApproval ?? undefined,
    goalSetId: set.id,
    goalSet: set.name,
    sha: after.sha,
    branch,
    repo: { owner: repo.owner, name: repo.name, providerId: repo.providerId },
    ...trigger,
  };
}
