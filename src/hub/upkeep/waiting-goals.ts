import { sql } from "kysely";
import { mayTakeLock } from "../deploys/locks.js";
import { shorten } from "../goals/describe.js";
import { LockedSet } from "../goals/locked-set.js";
import type { GoalRow } from "../goals/tables.js";
import type { Hub } from "../hub.js";
import { flag, fromJson, type Flag } from "../store/columns.js";
import type { Db } from "../store/store.js";
import { Topic } from "../topics.js";

/** Each is a status to send, and leases must not wait for thousands of those. */
const GOALS_AT_ONCE = 50;

type Explanation = Pick<GoalRow, "description" | "stranded">;

/** What goals that wait for the same thing have in common. */
interface Wait extends Explanation, Pick<GoalRow, "registration" | "labels" | "lock"> {
  /** Null while the lock is free. */
  lost: Flag | null;
  isInLine: Flag;
}

function waitingGoals(db: Db) {
  const goals = db
    .selectFrom("goal")
    .leftJoin("lock as held", "held.id", "goal.lock")
    .select(["registration", "labels", "lock", "stranded", "description", "held.lost"])
    .select(sql<Flag>`case when held.id is null and ${mayTakeLock} then 0 else 1 end`.as("isInLine"))
    .where("state", "=", "requested")
    .where("availableAt", "<=", Date.now());
  // Word for word the condition of the index `goal_needs`.
  return goals.where(sql<boolean>`(goal.lock is not null or goal.labels != '[]')`);
}

function explain(wait: Wait, machines: { name: string; labels: string[] }[]): Explanation {
  const needed = fromJson(wait.labels);
  const labels = needed.join(", ");
  const hasTaker = machines.some(
    (machine) => machine.name === wait.registration && needed.every((one) => machine.labels.includes(one)),
  );
  let description = labels ? `Waiting for a free machine with ${labels}` : "Waiting for a machine";
  if (wait.lost === 1) {
    description = `Waiting for the lock ${wait.lock}, whose holder was lost. Once that has stopped: sdm unlock`;
  } else if (labels && !hasTaker) {
    description = `No connected machine has the labels ${labels}. Start one with --label.`;
  } else if (wait.isInLine) {
    description = `Waiting for the lock ${wait.lock}`;
  }
  return { description: shorten(description), stranded: flag(!hasTaker) };
}

/** Keeps what a goal that needs a lock or labels says true to what it waits for. Returns true if more is left. */
export async function explainWaiting(hub: Hub): Promise<boolean> {
  const { db } = hub.store;
  const waits = await waitingGoals(db).distinct().execute();
  if (waits.length === 0) return false;
  const kinds = await db
    .selectFrom("session")
    .innerJoin("registration", "registration.id", "session.registrationId")
    .select(["name", "labels"])
    .distinct()
    .where("hubId", "is not", null)
    .execute();
  const machines = kinds.map(({ name, labels }) => ({ name, labels: fromJson(labels) }));
  const isOutdated = (wait: Wait): boolean => {
    const { description, stranded } = explain(wait, machines);
    return description !== wait.description || stranded !== wait.stranded;
  };
  if (!waits.some(isOutdated)) return false;

  const goals = await waitingGoals(db).select(["goal.id", "goalSetId"]).orderBy("goal.id").execute();
  const outdated = goals.filter(isOutdated);
  for (const goal of outdated.slice(0, GOALS_AT_ONCE)) await update(hub, goal, explain(goal, machines));
  return outdated.length > GOALS_AT_ONCE;
}

function update(
  hub: Hub,
  { id, goalSetId }: Pick<GoalRow, "id" | "goalSetId">,
  { description, stranded }: Explanation,
): Promise<void> {
  return hub.store.write(async (tx) => {
    const set = await LockedSet.open(hub, tx, goalSetId);
    const goal = set.goal(id);
    if (goal.state !== "requested") return;
    if (goal.description !== description) await set.noteProgress(id, { description });
    if (goal.stranded === stranded) return;
    await tx.db.updateTable("goal").set({ stranded }).where("id", "=", id).execute();
    tx.notify(Topic.work);
  });
}
