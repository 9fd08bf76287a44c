import type { CommitStatus } from "../../forge/forge-api.js";
import { hasEnded, type GoalState } from "../../protocol/goals/goal-states.js";
import { queueSummaries } from "../checks/queue-summary.js";
import type { Hub } from "../hub.js";
import { enqueue } from "../outbox/enqueue.js";
import type { Transaction } from "../store/store.js";
import { postsStatus } from "../tasks/posts-status.js";
import { pushUrl } from "../web/links.js";
import type { GoalRow, GoalSetRow } from "./tables.js";

declare module "../outbox/tables.js" {
  interface Payloads {
    "commit-status": CommitStatus & { repoId: string; goalId?: string; correlationId?: string };
  }
}

/** One commit can have goals as a branch's head, as a tag and as a pull request. */
const suffixes = { push: "", tag: " (tag)", pull_request: " (pull request)", task: "" };

/** Forges have no word for a goal that did not run. It must not stay pending, nor pass a required check. */
export function statusOf(state: GoalState): CommitStatus["state"] {
  if (state === "success" || state === "failure") return state;
  return hasEnded(state) ? "error" : "pending";
}

type Shown = Pick<GoalRow, "uniqueName" | "state" | "description"> & { id?: string };

export const contextOf = (set: GoalSetRow, goal: Shown): string =>
  `${set.registration}/${goal.uniqueName}${suffixes[set.triggerType]}`;

/** Queues the status of each of these goals, and the summary of their commit. */
export async function queueStatuses(
  hub: Hub,
  tx: Transaction,
  set: GoalSetRow,
  goals: Shown[],
): Promise<void> {
  if (!hub.outboxEnabled) return;
  const { repoId, sha } = set;
  const repo = await tx.db
    .selectFrom("repo")
    .select(["id", "connectionId"])
    .where("id", "=", repoId)
    .executeTakeFirstOrThrow();
  if (!hub.forges.get(repo.connectionId)?.api) return;
  if (set.triggerType === "task" && !(await postsStatus(tx.db, set.triggerId))) return;
  const isProgress = goals.length > 0 && goals.every(({ state }) => state === "in_process");
  if (set.triggerType !== "task" && !isProgress) await queueSummaries(hub, tx, repo, sha, [set.registration]);
  const elsewhere = await sameGoalsElsewhere(tx, set);
  for (const own of goals) {
    const rivals = elsewhere.filter(({ uniqueName }) => uniqueName === own.uniqueName);
    const goal = [{ ...own, triggerId: set.triggerId }, ...rivals].reduce((worst, next) =>
      weightOf(next) > weightOf(worst) ? next : worst,
    );
    const context = contextOf(set, goal);
    await enqueue(tx, {
      kind: "commit-status",
      key: `${repoId}:${sha}:${context}`,
      lane: repo.connectionId,
      payload: {
        repoId,
        sha,
        context,
        goalId: goal.id,
        correlationId: goal.triggerId,
        state: statusOf(goal.state),
        description: goal.description,
        targetUrl: pushUrl(hub, goal.triggerId, goal.id),
      },
    });
  }
}

export const weightOf = ({ state }: Shown): number =>
  ["error", "success", "pending", "failure"].indexOf(statusOf(state));

/**
 * The goals that this commit has on other branches, or for other tags. They share its statuses, and a
 * branch on which a goal passed must not hide that it failed or still runs on another.
 */
async function sameGoalsElsewhere(
  tx: Transaction,
  { repoId, sha, registration, triggerType, triggerId, branch }: GoalSetRow,
): Promise<(Shown & Pick<GoalSetRow, "triggerId">)[]> {
  await tx.lock(`statuses:${sha}`);
  const sets = await tx.db
    .selectFrom("goalSet")
    .select(["id", "branch", "triggerId"])
    .where("sha", "=", sha)
    .where((where) => where.and({ repoId, registration, triggerType }))
    .orderBy("id")
    .execute();
  const latest = new Map(sets.map((other) => [other.branch ?? other.triggerId, other.id]));
  latest.delete(branch ?? triggerId);
  if (latest.size === 0) return [];
  return tx.db
    .selectFrom("goal")
    .innerJoin("goalSet", "goalSet.id", "goal.goalSetId")
    .select(["goal.id", "uniqueName", "state", "description", "triggerId"])
    .where("goalSetId", "in", [...latest.values()])
    .execute();
}
