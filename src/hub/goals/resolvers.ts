import { latestPlans } from "../../protocol/goals/latest-plans.js";
import type { Context } from "../graphql/context.js";
import { Entity } from "../graphql/entity.js";
import type { Arguments } from "../graphql/filters.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { CHARACTERS_PER_VALUE } from "../graphql/limits.js";
import { pullRequests } from "../issues/entities.js";
import { requireMachine } from "../keys/access.js";
import { commitAt, pushes, tags } from "../pushes/entities.js";
import type { PushRow } from "../pushes/tables.js";
import { repoOf } from "../repos/entities.js";
import { fromJson } from "../store/columns.js";
import { logUrl, pushUrl } from "../web/links.js";
import { allows, isCurrent } from "./allows.js";
import { createGoalSet } from "./create-goal-set.js";
import { goals, goalSets } from "./entities.js";
import { approveGoal, cancelGoal, finishGoal, retryGoal, rollBackGoal, voteOnGoal } from "./interventions.js";
import { planTrigger, replan } from "./replan.js";
import type { GoalRow, GoalSetRow, Provenance } from "./tables.js";

const plans = new Entity("plan", { order: ["id", "asc"] });
const attempts = new Entity("attempt", { order: ["number", "asc"] });

const goalsOf = (set: GoalSetRow, args: Arguments, context: Context): Promise<GoalRow[]> =>
  goals.having(context, { goalSetId: set.id }, { ...args, _orderBy: "id", _ordering: "asc" });

const setsOfTrigger = (trigger: { id: string }, args: Arguments, context: Context): Promise<GoalSetRow[]> =>
  goalSets.having(context, { triggerId: trigger.id }, args);

const pushOf = (set: GoalSetRow, _args: unknown, context: Context): Promise<PushRow> | null =>
  set.triggerType === "push" ? pushes.get(context, set.triggerId) : null;

/** An approval counts until it is denied or the goal is run again. */
function standingApproval(goal: GoalRow, action: "approve" | "pre-approve"): Provenance | null {
  const stands =
    action === "approve"
      ? ["approved", "success"].includes(goal.state)
      : goal.state === "pre_approved" || goal.preApproved;
  return (stands && fromJson(goal.provenance).findLast((entry) => entry.action === action)) || null;
}

export const goalResolvers: Resolvers = {
  Query: { SdmGoal: goals.list, SdmGoalSet: goalSets.list },
  Mutation: {
    createGoalSet(_root, { input }, { hub, caller }) {
      requireMachine(caller, input.registration);
      return hub.store.write((tx) => createGoalSet(hub, tx, input));
    },
    approveGoal: (_root, { id }, context) => approveGoal(context, id),
    retryGoal: (_root, { id }, context) => retryGoal(context, id),
    rollBackGoal: (_root, { id }, context) => rollBackGoal(context, id),
    cancelGoal: (_root, { id, reason }, context) => cancelGoal(context, id, reason),
    replan: (_root, { goalSetId }, context) => replan(context, goalSetId),
    planTrigger: (_root, { id, machine }, context) => planTrigger(context, id, machine ?? undefined),
    voteOnGoal: (_root, vote, context) => voteOnGoal(context, vote),
    finishGoal: (_root, end, context) => finishGoal(context, end),
  },
  SdmGoalSet: {
    goalSetId: (set) => set.id,
    url: (set, _args, { hub }) => pushUrl(hub, set.triggerId),
    async rules(set, _args, context) {
      const { rules } = await plans.get(context, set.id);
      context.spend(rules.length / CHARACTERS_PER_VALUE);
      return fromJson(rules);
    },
    repo: repoOf,
    commit: (set, _args, context) => commitAt(context, set.repoId, set.sha),
    push: pushOf,
    tag: (set, _args, context) => (set.triggerType === "tag" ? tags.get(context, set.triggerId) : null),
    pullRequest: (set, _args, context) =>
      set.triggerType === "pull_request" ? pullRequests.get(context, set.triggerId) : null,
    goals: goalsOf,
  },
  SdmGoal: {
    url: (goal, _args, { hub }) => logUrl(hub, goal.id),
    externalUrls: (goal) => fromJson(goal.externalUrls),
    goalSet: async (goal, _args, context) => (await goalSets.get(context, goal.goalSetId)).name,
    set: (goal, _args, context) => goalSets.get(context, goal.goalSetId),
    repo: repoOf,
    push: async (goal, args, context) => pushOf(await goalSets.get(context, goal.goalSetId), args, context),
    preConditions: (goal) => fromJson(goal.definition).after.map((uniqueName) => ({ uniqueName })),
    secrets: (goal) => fromJson(goal.definition).secrets,
    retryFeasible: (goal) => fromJson(goal.definition).retryFeasible,
    canRetry: async (goal, _args, context) =>
      allows(goal, "retry") && isCurrent(await goalSets.get(context, goal.goalSetId)),
    approvalRequired: (goal) => fromJson(goal.definition).approvalRequired,
    preApprovalRequired: (goal) => fromJson(goal.definition).preApprovalRequired,
    approval: (goal) => standingApproval(goal, "approve"),
    preApproval: (goal) => standingApproval(goal, "pre-approve"),
    provenance: (goal) => fromJson(goal.provenance),
    attempts: (goal, _args, context) => attempts.having(context, { goalId: goal.id }),
  },
  Push: {
    goalSets: setsOfTrigger,
    async goals(push, _args, context) {
      const latest = latestPlans(await setsOfTrigger(push, {}, context));
      return (await Promise.all(latest.map((set) => goalsOf(set, {}, context)))).flat();
    },
  },
  Tag: { goalSets: setsOfTrigger },
  PullRequest: { goalSets: setsOfTrigger },
  Commit: { goalSets: ({ sha, repoId }, args, context) => goalSets.having(context, { sha, repoId }, args) },
};
