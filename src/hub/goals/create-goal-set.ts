import * as z from "zod";
import { barredForFork } from "../../protocol/goals/forks.js";
import { graphProblem } from "../../protocol/goals/goal-graph.js";
import { hasEnded, settle, unstarted, type GoalStanding } from "../../protocol/goals/goal-states.js";
import { SdmError } from "../../support/errors.js";
import { refreshActivity } from "../activity/record.js";
import type { GoalInput, GoalSetInput } from "../graphql/generated/resolvers.js";
import { parseInput } from "../http/answers.js";
import type { Hub } from "../hub.js";
import { publish } from "../machines/publish.js";
import { flag, newId, toJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import { describe } from "./describe.js";
import { announce, LockedSet } from "./locked-set.js";
import { queueStatuses } from "./statuses.js";
import type { GoalDefinition, GoalRow, GoalSetRow } from "./tables.js";
import { findTrigger, type Trigger } from "./triggers.js";

/** The goal that stands for a plan that could not be made, so that the failure shows wherever goals do. */
const PLANNING = "planning";

const label = z.string().min(1).max(300);

const definition = z.object({
  uniqueName: z.string().min(1).max(200),
  after: z.array(z.string()),
  approvalRequired: z.boolean().default(false),
  preApprovalRequired: z.boolean().default(false),
  votesRequired: z.boolean().default(false),
  retryFeasible: z.boolean().default(false),
  retries: z.int().min(0).max(100).default(0),
  retryDelayMs: z.int().min(0).default(0),
  safeToRepeat: z.boolean().default(false),
  cancelWhenSuperseded: z.boolean().default(false),
  lock: label.nullable().default(null),
  deploys: z.boolean().default(false),
  secrets: z.array(z.string()).max(100).default([]),
  approvalByAuthor: z.boolean().default(true),
  timeoutMs: z.int().positive().nullable().default(null),
  descriptions: z
    .record(z.string(), z.string())
    .nullish()
    .transform((given) => given ?? {}),
}) satisfies z.ZodType<GoalDefinition>;

const goalInput = definition.extend({
  name: z.string().max(300),
  environment: label.nullish(),
  labels: z.array(label).max(20).default([]),
  confined: z.boolean().default(false),
});

interface PlannedGoal extends GoalStanding, z.infer<typeof goalInput> {
  reason?: string;
}

/** Nobody can run it by a retry either. */
function allowedForFork(goal: PlannedGoal): PlannedGoal {
  const reason = barredForFork(goal);
  return reason ? { ...goal, state: "skipped", reason, retryFeasible: false } : goal;
}

function plannedGoals({ goals, error }: GoalSetInput, { fromFork }: Trigger): PlannedGoal[] {
  const parse = (goal: Pick<GoalInput, "uniqueName" | "name" | "after">): PlannedGoal => ({
    ...parseInput(goalInput, goal, `The goal "${goal.uniqueName.slice(0, 200)}"`),
    ...unstarted,
  });
  if (error)
    return [
      { ...parse({ uniqueName: PLANNING, name: PLANNING, after: [] }), state: "failure", reason: error },
    ];
  const parsed = goals.map(parse);
  const problem = graphProblem(parsed);
  if (problem) throw new SdmError("invalid", problem);
  return settle(fromFork ? parsed.map(allowedForFork) : parsed);
}

/** Stores a plan once, however often its event is delivered, and requests its first goals. */
export async function createGoalSet(hub: Hub, tx: Transaction, input: GoalSetInput): Promise<GoalSetRow> {
  const { registration, version, triggerType, triggerId, sha, replan = 0 } = input;
  if (!/^[0-9a-f]{40,64}$/.test(sha)) throw new SdmError("invalid", "`sha` must be a full commit id.");
  const trigger = await findTrigger(tx, input);
  await tx.lock(`plans:${trigger.repoId}`);
  const earlier = await tx.db
    .selectFrom("goalSet")
    .selectAll()
    .where((where) => where.and({ triggerId, sha, registration }))
    .orderBy("replan", "desc")
    .executeTakeFirst();
  if (earlier && earlier.replan >= replan) return earlier;

  const planner = await tx.db
    .selectFrom("registration")
    .select("id")
    .where((where) => where.and({ name: registration, version }))
    .executeTakeFirst();
  if (!planner)
    throw new SdmError("not-found", `Version ${version} of "${registration}" has not registered.`);

  const planned = plannedGoals(input, trigger);
  const shared = {
    registrationId: planner.id,
    registration,
    repoId: trigger.repoId,
    sha,
    branch: trigger.branch,
    ts: Date.now(),
  };
  const set: GoalSetRow = {
    ...shared,
    id: newId(),
    version,
    configHash: input.configHash ?? null,
    triggerType,
    triggerId,
    replan,
    replannedBy: null,
    name: input.name,
    error: input.error || null,
    pending: flag(planned.some(({ state }) => !hasEnded(state))),
    supersedable: flag(planned.some((goal) => goal.cancelWhenSuperseded)),
  };
  const goals = planned.map((goal): GoalRow => ({
    ...shared,
    ...goalColumns(goal, trigger.repoId),
    goalSetId: set.id,
  }));
  await tx.db.insertInto("goalSet").values(set).execute();
  await tx.db
    .insertInto("plan")
    .values({ id: set.id, rules: toJson(input.rules) })
    .execute();
  if (goals.length > 0) await tx.db.insertInto("goal").values(goals).execute();

  if (earlier?.error) {
    const mended = { uniqueName: PLANNING, state: "success", description: "Planned again" } as const;
    await queueStatuses(hub, tx, set, [mended]);
  }
  await refreshActivity(tx, set);
  await publish(tx, "SdmGoalSet", set);
  await announce(hub, tx, set, goals);
  if (set.pending) await cancelSuperseded(hub, tx, set, trigger);
  return set;
}

function goalColumns(
  goal: PlannedGoal,
  repoId: string,
): Omit<GoalRow, Exclude<keyof GoalSetRow, "id" | "name"> | "goalSetId"> {
  return {
    id: newId(),
    uniqueName: goal.uniqueName,
    name: goal.name,
    environment: goal.environment ?? null,
    definition: toJson<GoalDefinition>(definition.parse(goal)),
    lock: goal.lock ?? (goal.deploys ? `${repoId}/${goal.environment}` : null),
    labels: toJson([...new Set(goal.labels)].sort()),
    stranded: 0,
    state: goal.state,
    heldBackBy: null,
    preApproved: 0,
    failures: 0,
    losses: 0,
    description: describe(goal, goal.reason),
    phase: null,
    data: null,
    externalUrls: toJson([]),
    provenance: toJson([]),
    availableAt: Date.now(),
    deadline: null,
  };
}

/**
 * Once the newest commit of a branch or pull request has goals, the others' goals that allow it are
 * canceled. That includes `set` itself if it came late, but not if a person asked for it again.
 */
async function cancelSuperseded(hub: Hub, tx: Transaction, set: GoalSetRow, trigger: Trigger): Promise<void> {
  const newest = await trigger.newest();
  if (!newest) return;
  const { registration, repoId, triggerType } = set;
  const sets = tx.db
    .selectFrom("goalSet")
    .select("goalSet.id")
    .where("goalSet.registration", "=", registration);

  let superseded: { id: string }[];
  if (newest.triggerId === set.triggerId && newest.sha === set.sha) {
    const lineage = triggerType === "push" ? { branch: set.branch } : { triggerId: set.triggerId };
    superseded = await sets
      .where((where) => where.and({ supersedable: 1, pending: 1, repoId, triggerType, ...lineage }))
      .where("id", "!=", set.id)
      .execute();
  } else {
    const newestWithGoals = await sets
      .innerJoin("goal", "goal.goalSetId", "goalSet.id")
      .where("triggerId", "=", newest.triggerId)
      .where("goalSet.sha", "=", newest.sha)
      .where("error", "is", null)
      .executeTakeFirst();
    superseded = newestWithGoals && set.supersedable && set.replan === 0 ? [set] : [];
  }

  const note = { description: `Canceled: superseded by ${newest.sha.slice(0, 7)}` };
  for (const { id } of superseded) {
    await (await LockedSet.open(hub, tx, id)).cancelAll(note, (goal) => goal.cancelWhenSuperseded);
    await tx.db.updateTable("goalSet").set({ supersedable: 0 }).where("id", "=", id).execute();
  }
}
