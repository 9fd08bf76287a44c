import { activityStateOf } from "../../protocol/goals/activity-state.js";
import type { GoalSetRow } from "../goals/tables.js";
import { commitId, type PushRow } from "../pushes/tables.js";
import { newId } from "../store/columns.js";
import { prepared } from "../store/prepared.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import type { ActivityRow } from "./tables.js";

/** Wakes the pages that show this trigger. */
export function noteActivity(
  tx: Transaction,
  { repoId, triggerId }: Pick<ActivityRow, "repoId" | "triggerId">,
): void {
  for (const topic of [Topic.activity, Topic.repo(repoId), Topic.trigger(triggerId)]) tx.notify(topic);
}

const insertRow = prepared(
  (
    db,
    {
      commit,
      broughtBy,
      ...row
    }: Omit<ActivityRow, "authorId"> & { commit: string; broughtBy: string | null },
  ) =>
    db.insertInto("activity").values(({ fn, val }) => ({
      ...row,
      authorId: fn.coalesce(
        db.selectFrom("gitCommit").select("authorId").where("id", "=", commit),
        val(broughtBy),
      ),
    })),
);

/** `broughtBy` stands in for the author of a commit that no event has described. */
async function insert(
  tx: Transaction,
  row: Omit<ActivityRow, "authorId" | "ts">,
  broughtBy: string | null,
): Promise<void> {
  await insertRow(tx.db, { ...row, ts: Date.now(), commit: commitId(row.repoId, row.sha), broughtBy });
}

/** Lists a push before any machine has planned it, since none may. */
export async function recordPushActivity(tx: Transaction, push: PushRow): Promise<void> {
  const { id, repoId, sha, name: refName } = push;
  noteActivity(tx, { repoId, triggerId: id });
  if (sha === null) return;
  const triggerType = push.refType === "tag" ? "tag" : "push";
  await insert(
    tx,
    { id, repoId, triggerType, triggerId: id, sha, refName, state: "unplanned" },
    push.pusherId,
  );
}

/** Call it when a set is new, or when the one word for its goals has changed. */
export async function refreshActivity(tx: Transaction, set: GoalSetRow): Promise<void> {
  const { repoId, triggerType, triggerId, sha } = set;
  // Another machine's set for this commit may be changing too.
  await tx.lock(`activity:${triggerId}:${sha}`);
  const rows = await tx.db
    .selectFrom("goalSet")
    .leftJoin("goal", "goal.goalSetId", "goalSet.id")
    .select(["goalSet.registration", "replan", "state"])
    .where("triggerId", "=", triggerId)
    .where("goalSet.sha", "=", sha)
    .orderBy("replan")
    .execute();
  const latest = new Map(rows.map(({ registration, replan }) => [registration, replan]));
  const state = activityStateOf(
    rows.flatMap(({ registration, replan, state }) =>
      state && replan === latest.get(registration) ? { state } : [],
    ),
  );

  const known = await tx.db
    .updateTable("activity")
    .set({ state })
    .where((where) => where.and({ triggerId, sha }))
    .returning("id")
    .executeTakeFirst();
  if (known) return;
  const pull = await tx.db
    .selectFrom("pullRequest")
    .select("authorId")
    .where("id", "=", triggerId)
    .executeTakeFirst();
  const task = tx.db.selectFrom("task").select("tag").where("id", "=", triggerId);
  const refName = set.branch ?? (await task.executeTakeFirst())?.tag ?? null;
  const row = { id: newId(), repoId, triggerType, triggerId, sha, refName, state };
  await insert(tx, row, pull?.authorId ?? null);
}
