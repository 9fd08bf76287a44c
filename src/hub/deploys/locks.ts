import { sql, type Expression, type SqlBool } from "kysely";
import type { GoalRow } from "../goals/tables.js";
import { flag, fromJson } from "../store/columns.js";
import type { Db, Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import type { LockRow } from "./tables.js";

/** How many earlier commits a goal is compared with, beside the last that succeeded. */
const RECENT_VISITS = 5;

/** For a query of requested goals: it needs no lock, may take its lock over from itself, or is first in line for a free one. */
export const mayTakeLock: Expression<SqlBool> = sql<SqlBool>`(
  goal.lock is null
  or exists (select 1 from lock as held where held.id = goal.lock and held."goalId" = goal.id and held.retakable = 1)
  or not exists (select 1 from lock as held where held.id = goal.lock) and not exists (
    select 1 from goal as other
    where other.lock = goal.lock and other.state = 'requested' and other.stranded = 0
      and (other."availableAt", other.id) < (goal."availableAt", goal.id)
  )
)`;

/** False when the lock is held. A goal takes over from its own lost attempt only if it is safe to repeat. */
export async function takeLock(tx: Transaction, goal: GoalRow, attemptId: string): Promise<boolean> {
  if (goal.lock === null) return true;
  const holder = {
    goalId: goal.id,
    attemptId,
    lost: 0,
    retakable: flag(fromJson(goal.definition).safeToRepeat),
    since: Date.now(),
  } as const;
  const taken = await tx.db
    .insertInto("lock")
    .values({ id: goal.lock, ...holder })
    .onConflict((conflict) =>
      conflict
        .column("id")
        .doUpdateSet(holder)
        .where("lock.goalId", "=", goal.id)
        .where("lock.retakable", "=", 1),
    )
    .returning("id")
    .executeTakeFirst();
  return taken !== undefined;
}

/** Returns the lock that was released. */
export async function releaseLock(tx: Transaction, match: Partial<LockRow>): Promise<LockRow | undefined> {
  const [released] = await tx.db
    .deleteFrom("lock")
    .where((where) => where.and(match))
    .returningAll()
    .execute();
  if (released) tx.notify(Topic.work);
  return released;
}

/** The commits that have lately started under a goal's lock, in its repository. */
export async function visitsBefore(
  db: Db,
  { lock, repoId, sha }: GoalRow,
): Promise<Pick<GoalRow, "sha" | "branch">[]> {
  if (lock === null) return [];
  const started = db
    .selectFrom("goal")
    .select(["sha", "branch"])
    .where((where) => where.and({ lock, repoId }))
    .where("sha", "!=", sha)
    .where(({ exists, selectFrom }) =>
      exists(selectFrom("attempt").select("id").whereRef("goalId", "=", "goal.id")),
    )
    .orderBy("ts", "desc");
  const visits = [
    ...(await started.where("state", "!=", "skipped").limit(RECENT_VISITS).execute()),
    ...(await started.where("state", "=", "success").limit(1).execute()),
  ];
  return [...new Map(visits.map((visit) => [visit.sha, visit])).values()];
}
