import { mayTakeLock } from "../deploys/locks.js";
import type { GoalRow } from "../goals/tables.js";
import { fromJson, toJson } from "../store/columns.js";
import { repoAfter, type Queue } from "../store/fair-queues.js";
import type { Db } from "../store/store.js";
import type { Member } from "./team.js";

export type ReadyGoal = Pick<GoalRow, "id" | "goalSetId" | "repoId" | "labels" | "availableAt">;

export const meets = (labels: GoalRow["labels"], member: Member): boolean =>
  fromJson(labels).every((label) => member.labels.includes(label));

const requestedBy = (db: Db, planner: string) =>
  db.selectFrom("goal").where("state", "=", "requested").where("registrationId", "=", planner);

/** Each set of labels that is waited for and that some taker has. It costs one lookup, however many wait. */
async function needsMet(db: Db, planner: string, takers: Member[]): Promise<GoalRow["labels"][]> {
  if (takers.every(({ labels }) => labels.length === 0)) return [toJson([])];
  const first = requestedBy(db, planner).select("labels").orderBy("labels").limit(1);
  const needs = [];
  for (let next = await first.executeTakeFirst(); next;) {
    needs.push(next.labels);
    next = await first.where("labels", ">", next.labels).executeTakeFirst();
  }
  return needs.filter((labels) => takers.some((member) => meets(labels, member)));
}

/** A version's goals that one of these could start now. Those that need other labels are never read. */
export async function readyGoals(db: Db, planner: string, takers: Member[]): Promise<Queue<ReadyGoal>> {
  const needs = await needsMet(db, planner, takers);
  const ready = requestedBy(db, planner)
    .select(["id", "goalSetId", "repoId", "labels", "availableAt"])
    .where("availableAt", "<=", Date.now())
    .where(mayTakeLock)
    // A goal that is retried waits until its canceled attempt has really stopped.
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom("attempt")
            .select("id")
            .whereRef("goalId", "=", "goal.id")
            .where("leaseUntil", "is not", null),
        ),
      ),
    );
  // An index gives the order only within one set of labels.
  const firstOfAll = async (query: typeof ready, order: ("repoId" | "id")[], limit: number) => {
    const sorted = order.reduce((ordered, column) => ordered.orderBy(column), query).limit(limit);
    const lines = await Promise.all(needs.map((labels) => sorted.where("labels", "=", labels).execute()));
    const keyOf = (goal: ReadyGoal): string => order.map((column) => goal[column]).join("\0");
    return lines
      .flat()
      .sort((one, other) => (keyOf(one) < keyOf(other) ? -1 : 1))
      .slice(0, limit);
  };
  return {
    name: `goals:${planner}`,
    oldest: (limit) => firstOfAll(ready, ["id"], limit),
    byRepo: (after, limit) => firstOfAll(ready.where(repoAfter(after)), ["repoId", "id"], limit),
  };
}
