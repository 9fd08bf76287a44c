import { sql, type SqlBool } from "kysely";
import { batchesOf } from "../store/columns.js";
import type { Db, Transaction } from "../store/store.js";
import { startWorker, type Worker } from "../worker.js";
import type { Archives } from "./archives.js";
import { deleteDeadOutputs } from "./set-outputs.js";
import type { ArchiveKind, ArchiveRow } from "./tables.js";

/** Held by whatever changes archives, so that room is counted right. */
export const ARCHIVES_LOCK = "archives";
/** Rows were deleted, so their blobs can go. */
export const ARCHIVES_TOPIC = "archives-deleted";

const setHasGoal = (states: string[]) => sql<SqlBool>`exists (
  select 1 from goal where goal."goalSetId" = archive.scope and goal.state in (${sql.join(states)})
)`;
export const isInUse = setHasGoal(["requested", "in_process"]);
const isAwaited = setHasGoal(["planned", "waiting_for_pre_approval", "pre_approved"]);
/** An output of the commit that is live somewhere, or of the one that was live there before it. */
export const servesRollback = sql<SqlBool>`exists (
  select 1 from "goalSet" join deployment on deployment."repoId" = "goalSet"."repoId" and deployment.live = 1
  where "goalSet".id = archive.scope and "goalSet".sha in (deployment.sha, deployment."previousSha")
)`;

/**
 * Deletes the archives that were used longest ago until the rest fit in `room`. Outputs of a set that waits
 * for a person or serves a rollback go last, and those of one that is running stay. False, with nothing lost, if that cannot do it.
 */
export async function makeRoom(tx: Transaction, kind: ArchiveKind, room: number): Promise<boolean> {
  const ofKind = tx.db.selectFrom("archive").where("kind", "=", kind);
  const excessNow = async (): Promise<number> => {
    const { used } = await ofKind.select(({ fn }) => fn.sum("size").as("used")).executeTakeFirstOrThrow();
    return Number(used ?? 0) - room;
  };
  if ((await excessNow()) <= 0) return true;
  await deleteUseless(tx.db);
  tx.notify(ARCHIVES_TOPIC);

  let excess = await excessNow();
  const spare = await ofKind
    .select(["id", "scope", "size"])
    .where("whole", "=", 1)
    .where((where) => where.not(isInUse))
    .orderBy(sql`${isAwaited} or ${servesRollback}`)
    .orderBy("usedAt")
    .execute();
  const evicted: string[] = [];
  const evictedSets = new Set<string>();
  for (const { id, scope, size } of spare) {
    if (excess <= 0 && !evictedSets.has(scope)) continue;
    if (kind === "output") evictedSets.add(scope);
    evicted.push(id);
    excess -= size;
  }
  if (excess > 0) return false;
  for (const ids of batchesOf(evicted)) await tx.db.deleteFrom("archive").where("id", "in", ids).execute();
  return true;
}

/** A set's outputs age and go together, or a goal might get only some of an input's parts and not know. */
export async function markUsed(db: Db, { kind, id, scope }: ArchiveRow): Promise<void> {
  await db
    .updateTable("archive")
    .set({ usedAt: Date.now() })
    .where((where) => where.and(kind === "output" ? { scope } : { id }))
    .execute();
}

async function deleteUseless(db: Db): Promise<void> {
  const running = db.selectFrom("attempt").select("id").where("leaseUntil", "is not", null);
  await db.deleteFrom("archive").where("whole", "=", 0).where("attemptId", "not in", running).execute();
  await deleteDeadOutputs(db);
}

/** Deletes the rows that are past their use, and then every blob that has no row. */
export function startArchiveUpkeep({ hub, blobs }: Archives): Worker {
  return startWorker(hub, {
    task: "remove the files of deleted outputs and caches",
    topics: [ARCHIVES_TOPIC],
    sweepMs: 10 * 60_000,
    async run() {
      // Listed before the rows are read, or a new upload's blobs would seem to have no row.
      const listed = await blobs.groups();
      // What is older than the store is another's: the hub may have been started on the wrong database.
      const groups = listed.filter((group) => group > hub.store.id);
      const kept = await hub.store.write(async (tx) => {
        await tx.lock(ARCHIVES_LOCK);
        await deleteUseless(tx.db);
        return tx.db.selectFrom("archive").select("id").execute();
      });
      const ids = new Set(kept.map(({ id }) => id));
      for (const group of groups) if (!ids.has(group)) await blobs.remove(group);
    },
  });
}
