import { sql, type SqlBool } from "kysely";
import { SdmError } from "../../support/errors.js";
import type { RunningAttempt } from "../goals/running-attempt.js";
import { fromJson } from "../store/columns.js";
import type { Db } from "../store/store.js";
import type { FoundArchive } from "./archives.js";

/** Whether the attempt in this column is the one by which its goal succeeded. Success is never taken back. */
const succeeded = (column: "archive.attemptId" | "archive.removedBy") => sql<SqlBool>`exists (
  select 1 from attempt a join goal g on g.id = a."goalId"
  where a.id = ${sql.ref(column)} and g.state = 'success'
    and not exists (select 1 from attempt later where later."goalId" = g.id and later.number > a.number)
)`;

/** The outputs that count, oldest first. */
export function countingOutputs(
  db: Db,
  filter: { id: string } | { scope: string; name?: string },
): Promise<FoundArchive[]> {
  return db
    .selectFrom("archive")
    .selectAll()
    .select(
      sql<string>`(select g."uniqueName" from attempt a join goal g on g.id = a."goalId"
        where a.id = archive."attemptId")`.as("from"),
    )
    .where((where) => where.and({ ...filter, kind: "output", whole: 1 }))
    .where(succeeded("archive.attemptId"))
    .where((where) => where.not(succeeded("archive.removedBy")))
    .orderBy("id")
    .execute();
}

/** For a goal's name, the names of all that it waits for, however indirectly. */
async function ancestry(db: Db, goalSetId: string): Promise<(name: string) => Set<string>> {
  const goals = await db
    .selectFrom("goal")
    .select(["uniqueName", "definition"])
    .where("goalSetId", "=", goalSetId)
    .execute();
  const after = new Map(goals.map((goal) => [goal.uniqueName, fromJson(goal.definition).after]));
  return (name) => {
    const awaited = new Set(after.get(name));
    for (const one of awaited) for (const earlier of after.get(one) ?? []) awaited.add(earlier);
    return awaited;
  };
}

/**
 * What a goal gets for an input. Only goals that it waits for count, so the answer never depends on timing.
 * A later goal's output replaces an earlier one's, and those of parallel goals come in the order of their names.
 */
export async function inputsFor(
  db: Db,
  { goal, set }: RunningAttempt,
  name: string,
): Promise<FoundArchive[]> {
  const all = await countingOutputs(db, { scope: set.id });
  const awaitedBy = await ancestry(db, set.id);
  const awaited = awaitedBy(goal.uniqueName);
  const earlier = all.filter(({ from }) => awaited.has(from));
  const named = earlier.filter((output) => output.name === name);
  const replaced = new Set(named.flatMap(({ from }) => [...awaitedBy(from)]));
  const inputs = named.filter(({ from }) => !replaced.has(from));
  if (inputs.length > 0) return inputs.sort((a, b) => (a.from < b.from ? -1 : 1));

  const unawaited = all.find((output) => output.name === name);
  if (unawaited) {
    throw new SdmError(
      "not-found",
      `"${unawaited.from}" saves it, but "${goal.uniqueName}" does not wait for that goal. Put it after it.`,
    );
  }
  const others = [...new Set(earlier.map((output) => `"${output.name}"`))].slice(0, 10).join(", ");
  throw new SdmError(
    "not-found",
    `The hub has no such output from a goal that "${goal.uniqueName}" waits for` +
      `${others && ` (only ${others})`}. Declare it as an output of one, or, if it has expired, run \`sdm replan\`.`,
  );
}

/** Removes what the goal saved itself, or could have had as an input. */
export async function removeOutput(db: Db, running: RunningAttempt, name: string): Promise<void> {
  const { attempt, goal, set } = running;
  const awaited = (await ancestry(db, set.id))(goal.uniqueName);
  const outputs = await countingOutputs(db, { scope: set.id, name });
  for (const { id } of outputs.filter(({ from }) => awaited.has(from))) {
    await db.updateTable("archive").set({ removedBy: attempt.id }).where("id", "=", id).execute();
  }
  await db
    .deleteFrom("archive")
    .where((where) => where.and({ attemptId: attempt.id, kind: "output", name }))
    .execute();
}

/** Deletes the outputs that will never count again. */
export async function deleteDeadOutputs(db: Db): Promise<void> {
  const isLost = sql<SqlBool>`exists (
    select 1 from attempt a join goal g on g.id = a."goalId"
    where a.id = archive."attemptId" and (
      g.state in ('failure', 'stopped', 'skipped', 'canceled')
      or exists (select 1 from attempt later where later."goalId" = g.id and later.number > a.number))
  )`;
  await db
    .deleteFrom("archive")
    .where("kind", "=", "output")
    .where((where) => where.or([isLost, succeeded("archive.removedBy")]))
    .execute();
}
