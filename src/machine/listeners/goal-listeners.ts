import type { RepoContext } from "../context/context.js";
import type { ExecuteGoalResult, SdmGoalEvent } from "../goals/goal-invocation.js";
import type { Goal } from "../goals/goal.js";
import type { TriggerContext } from "../triggers/invocation.js";

export type SdmListener<Invocation = RepoContext> = (invocation: Invocation) => unknown;

export interface GoalsSetListenerInvocation extends TriggerContext {
  goalSetId: string;
  goalSetName: string;
  /** Absent if no goals were planned. */
  goalSet?: { name: string; goals: SdmGoalEvent[] };
}

export interface GoalExecutionListenerInvocation extends TriggerContext {
  goal: Goal;
  /** Its state is `in_process` at the start, and at the end the state that its code gave. */
  goalEvent: SdmGoalEvent;
  /** Only at the end. */
  result?: ExecuteGoalResult;
  /** What the goal threw, or why it was stopped. */
  error?: Error;
}

export interface GoalCompletionListenerInvocation extends TriggerContext {
  completedGoal: SdmGoalEvent;
  allGoals: SdmGoalEvent[];
}

/** Hears of each plan that the hub stores, even an empty one. */
export type GoalsSetListener = SdmListener<GoalsSetListenerInvocation>;

/** Runs on the machine that runs a goal, before and after its code. */
export type GoalExecutionListener = SdmListener<GoalExecutionListenerInvocation>;

/** Hears when a goal starts, waits for a person or ends, but not when it is skipped. */
export type GoalCompletionListener = SdmListener<GoalCompletionListenerInvocation>;

export const GoalApprovalRequestVote = { Granted: "granted", Denied: "denied", Abstain: "abstain" } as const;

export type GoalApprovalRequestVote = (typeof GoalApprovalRequestVote)[keyof typeof GoalApprovalRequestVote];

export interface GoalApprovalRequestVoterInvocation extends TriggerContext {
  /** `approval` or `preApproval` says who asked, as its state is `approved` or `pre_approved`. */
  goal: SdmGoalEvent;
}

export interface GoalApprovalRequestVoteResult {
  vote: GoalApprovalRequestVote;
  reason?: string;
}

/** An approval counts only if every voter grants it. */
export type GoalApprovalRequestVoter = (
  invocation: GoalApprovalRequestVoterInvocation,
) => GoalApprovalRequestVoteResult | Promise<GoalApprovalRequestVoteResult>;
