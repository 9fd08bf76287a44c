import { hasNeeds } from "../goals/has-needs.js";
import { LockedSet } from "../goals/locked-set.js";
import type { Hub } from "../hub.js";
import { flag, fromJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";

/** Keeps the description of a goal that needs a lock or labels true to what it waits for. */
export async function explainWaiting(hub: Hub, tx: Transaction): Promise<void> {
  const waiting = await tx.db
    .selectFrom("goal")
    .leftJoin("lock as held", "held.id", "goal.lock")
    .select([
      "goal.id",
      "goalSetId",
      "registration",
      "description",
      "labels",
      "lock",
      "stranded",
      "held.lost",
    ])
    .where("state", "=", "requested")
    .where("availableAt", "<=", Date.now())
    .where(hasNeeds)
    .execute();
  if (waiting.length === 0) return;
  const machines = await tx.db
    .selectFrom("session")
    .innerJoin("registration", "registration.id", "session.registrationId")
    .select(["name", "labels"])
    .where("hubId", "is not", null)
    .execute();

  for (const goal of waiting) {
    const labels = fromJson(goal.labels);
    const hasTaker = machines.some(
      (machine) =>
        machine.name === goal.registration &&
        labels.every((label) => fromJson(machine.labels).includes(label)),
    );
    if (goal.stranded !== flag(!hasTaker)) {
      await tx.db
        .updateTable("goal")
        .set({ stranded: flag(!hasTaker) })
        .where("id", "=", goal.id)
        .execute();
      tx.notify(Topic.work);
    }
    let description =
      labels.length > 0 ? `Waiting for a free machine with ${labels.join(", ")}` : "Waiting for a machine";
    if (goal.lost === 1) {
      description = `Waiting for the lock ${goal.lock}, whose holder was lost. Once that has stopped: sdm unlock`;
    } else if (labels.length > 0 && !hasTaker) {
      description = `No connected machine has the labels ${labels.join(", ")}. Start one with --label.`;
    } else if (goal.lost === 0) {
      description = `Waiting for the lock ${goal.lock}`;
    }
    if (description === goal.description) continue;
    const set = await LockedSet.open(hub, tx, goal.goalSetId);
    if (set.goal(goal.id).state === "requested") await set.noteProgress(goal.id, { description });
  }
}
