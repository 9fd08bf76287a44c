import { onEvent, type EventHandler } from "../../client/event-handler.js";
import { OnGoalApprovedDocument, VoteOnGoalDocument } from "../../protocol/generated/machine.js";
import { messageOf } from "../../support/errors.js";
import { goalEventOf } from "../goals/goal-event.js";
import { openTrigger, unlessOutdated, type Runtime } from "../runtime.js";
import { triggerOfGoalSet } from "../triggers/trigger.js";
import {
  GoalApprovalRequestVote,
  type GoalApprovalRequestVoteResult,
  type GoalApprovalRequestVoterInvocation,
} from "./goal-listeners.js";
import { callListener } from "./notify.js";

/** Puts each approval to the machine's voters. */
export function votingHandlers(runtime: Runtime): EventHandler[] {
  const { machine, graphClient } = runtime;
  // A goal that an earlier version planned with voters still waits for an answer, so it listens even with none.
  if (machine.triggerTypes.length + machine.taskRules.size === 0) return [];

  const filters = { registration: [machine.name] };
  return [
    onEvent(OnGoalApprovedDocument, { filters }, async ({ data, correlationId }) => {
      for (const { set, ...goal } of data.SdmGoal) {
        const approval = goal.state === "approved" ? goal.approval : goal.preApproval;
        if (!approval) continue;
        const { context } = openTrigger(runtime, triggerOfGoalSet(set), correlationId);
        const verdict = await collectVotes(runtime, { ...context, goal: goalEventOf(goal, set) });
        const vote = { id: goal.id, approvalTs: approval.ts, ...verdict };
        await unlessOutdated(graphClient.request(VoteOnGoalDocument, vote));
      }
    }),
  ];
}

async function collectVotes(
  { machine, logger }: Runtime,
  invocation: GoalApprovalRequestVoterInvocation,
): Promise<{ granted: boolean; reason?: string }> {
  const votes = await Promise.all(
    machine.listeners.voters.map((voter) =>
      callListener(voter, invocation).catch((error: unknown): GoalApprovalRequestVoteResult => {
        logger.error(`A voter on ${invocation.goal.uniqueName} failed`, { error });
        return { vote: GoalApprovalRequestVote.Denied, reason: `A voter failed: ${messageOf(error)}` };
      }),
    ),
  );
  // A voter written in JavaScript may return nothing.
  const against = votes.filter((result) => result?.vote !== GoalApprovalRequestVote.Granted);
  if (against.length === 0) return { granted: true };
  const reasons = against.map(
    (result) =>
      result?.reason ??
      (result?.vote === GoalApprovalRequestVote.Denied ? "A voter denied it." : "A voter abstained."),
  );
  return { granted: false, reason: [...new Set(reasons)].join(" ").slice(0, 1000) };
}
