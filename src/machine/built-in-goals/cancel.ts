import { CancelOlderGoalDocument, PendingOnBranchDocument } from "../../protocol/generated/machine.js";
import { SdmError } from "../../support/errors.js";
import { scopeOf } from "../execution/goal-scope.js";
import type { GoalDetails } from "../goals/goal-details.js";
import { goalEventOf } from "../goals/goal-event.js";
import type { ExecuteGoalResult, GoalInvocation, SdmGoalEvent } from "../goals/goal-invocation.js";
import { Goal } from "../goals/goal.js";
import { asGoals, type GoalComponent } from "../goals/goals.js";
import { listOf, type OneOrMany } from "../one-or-many.js";
import { unlessOutdated } from "../runtime.js";

export interface CancelOptions extends GoalDetails {
  goals?: OneOrMany<GoalComponent>;
  /** Unique names or display names. */
  goalNames?: OneOrMany<string>;
  /** Narrows `goals` and `goalNames`, or else chooses among all goals. */
  goalFilter?: (goal: SdmGoalEvent) => boolean | Promise<boolean>;
}

/** Cancels chosen goals of older commits of the same branch or pull request, unless they have run. */
export class Cancel extends Goal {
  readonly #chooses: (goal: SdmGoalEvent) => Promise<boolean>;

  constructor({ goals, goalNames, goalFilter, ...details }: CancelOptions = {}) {
    super(details, { displayName: "cancel", safeToRepeat: true });
    if (!goals && !goalNames && !goalFilter) {
      throw new SdmError("config", "Cancel needs goals, goalNames or a goalFilter.");
    }
    // Read when it runs, so that a set can hold the Cancel that names it.
    const isListed = ({ uniqueName, name }: SdmGoalEvent): boolean =>
      asGoals("", listOf(goals)).goals.some((goal) => goal.uniqueName === uniqueName) ||
      listOf(goalNames).some((listed) => listed === uniqueName || listed === name);
    this.#chooses = async (goal) =>
      ((!goals && !goalNames) || isListed(goal)) && (goalFilter?.(goal) ?? !goalFilter);
  }

  async execute(invocation: GoalInvocation): Promise<ExecuteGoalResult> {
    const { push, tag, pullRequest, progressLog } = invocation;
    if (tag) return { description: "A tag has no earlier goals" };
    const { runtime, commit } = scopeOf(invocation);
    const { graphClient, machine } = runtime;
    const branch = { registration: machine.name, repoId: push.repo.id, branch: push.branch };
    const reason = `Superseded by ${push.after.sha.slice(0, 7)}`;

    let count = 0;
    for (const set of (await graphClient.request(PendingOnBranchDocument, branch)).SdmGoalSet) {
      const { sha } = set.commit;
      if (set.pullRequest?.number !== pullRequest?.number || set.goals.length === 0) continue;
      // Webhooks arrive in any order, so the time of a set says nothing. `before` covers a force push.
      if (sha !== push.before?.sha && !(await commit.isDescendantOf(sha))) continue;
      for (const goal of set.goals) {
        if (!(await this.#chooses(goalEventOf(goal, set)))) continue;
        if (!(await unlessOutdated(graphClient.request(CancelOlderGoalDocument, { id: goal.id, reason }))))
          continue;
        progressLog.write(`Canceled ${goal.uniqueName} of ${sha.slice(0, 7)}`);
        count++;
      }
    }
    return { description: count === 0 ? "Nothing to cancel" : `Canceled older goals: ${count}` };
  }
}
