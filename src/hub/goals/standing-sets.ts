import type { Db } from "../store/store.js";
import type { GoalRow, GoalSetRow } from "./tables.js";

/**
 * Of one commit's sets, oldest first, each machine's last for each branch, tag and pull request. A task's goals
 * are its own affair.
 */
export function standingAmong(sets: readonly GoalSetRow[]): GoalSetRow[] {
  const placeOf = ({ registration, triggerType, branch, triggerId }: GoalSetRow): string =>
    JSON.stringify([registration, triggerType, triggerType === "push" ? branch : triggerId]);
  const planned = sets.filter(({ triggerType }) => triggerType !== "task");
  return [...new Map(planned.map((set) => [placeOf(set), set])).values()];
}

export async function standingSets(
  db: Db,
  commit: { repoId: string; sha: string; registration?: string },
): Promise<GoalSetRow[]> {
  const sets = await db
    .selectFrom("goalSet")
    .selectAll()
    .where((where) => where.and(commit))
    .where("triggerType", "!=", "task")
    .orderBy("id")
    .execute();
  return standingAmong(sets);
}

export async function goalsOf(db: Db, sets: readonly GoalSetRow[]): Promise<GoalRow[]> {
  const ids = sets.map(({ id }) => id);
  if (ids.length === 0) return [];
  return db.selectFrom("goal").selectAll().where("goalSetId", "in", ids).orderBy("id").execute();
}
