import { SdmError } from "../../support/errors.js";
import { isForFork } from "../forks/approvals.js";
import { PART_SIZE } from "../blobs/blob-store.js";
import type { RunningAttempt } from "../goals/running-attempt.js";
import { newId } from "../store/columns.js";
import type { Db } from "../store/store.js";
import { hasAllParts, type Archives } from "./archives.js";
import { cacheScopes } from "./caches.js";
import { MAX_ARCHIVES_PER_ATTEMPT, MIB } from "./limits.js";
import type { ArchiveRow } from "./tables.js";
import { ARCHIVES_LOCK, ARCHIVES_TOPIC, makeRoom, markUsed } from "./upkeep.js";

export function beginUpload(
  { hub }: Archives,
  { attempt, set }: RunningAttempt,
  { kind, name, key = "" }: Pick<ArchiveRow, "kind" | "name"> & { key?: string },
): Promise<string> {
  return hub.store.write(async (tx) => {
    const { db } = tx;
    if (kind === "cache" && (await isForFork(db, set))) {
      throw new SdmError("forbidden", "A pull request from a fork may read caches, but not write them.");
    }
    await tx.lock(ARCHIVES_LOCK);
    const own = await db.selectFrom("archive").select("id").where("attemptId", "=", attempt.id).execute();
    if (own.length >= MAX_ARCHIVES_PER_ATTEMPT) {
      throw new SdmError("too-large", `A goal can save at most ${MAX_ARCHIVES_PER_ATTEMPT} archives.`);
    }
    const [id, now] = [newId(), Date.now()];
    const scope = kind === "output" ? set.id : (await cacheScopes(db, set))[0].id;
    const place = { id, kind, repoId: set.repoId, scope, name, key, attemptId: attempt.id };
    await db
      .insertInto("archive")
      .values({ ...place, removedBy: null, size: 0, whole: 0, createdAt: now, usedAt: now })
      .execute();
    return id;
  });
}

async function uploadOf(db: Db, { attempt }: RunningAttempt, id: string): Promise<ArchiveRow> {
  const upload = await db
    .selectFrom("archive")
    .selectAll()
    .where((where) => where.and({ id, attemptId: attempt.id }))
    .executeTakeFirst();
  if (upload) return upload;
  throw new SdmError("not-found", "This attempt has no such upload.");
}

/** Parts come in order, and any may come again. Room is taken before a byte is read. */
export async function putPart(
  { hub, blobs, limits }: Archives,
  running: RunningAttempt,
  part: { id: string; number: number; size: number; bytes: AsyncIterable<Uint8Array> },
): Promise<void> {
  const { id, number } = part;
  const start = number * PART_SIZE;
  const size = start + part.size;
  const refusal = await hub.store.write(async (tx) => {
    await tx.lock(ARCHIVES_LOCK);
    const upload = await uploadOf(tx.db, running, id);
    if (upload.whole) throw new SdmError("conflict", "That upload is finished.");
    if (start > upload.size) throw new SdmError("conflict", `Part ${number} came before an earlier one.`);
    if (size <= upload.size) return undefined;

    const { total } = limits[upload.kind];
    const limit = limits.archive.value < total.value ? limits.archive : total;
    let reason: string;
    if (size > limit.value) {
      reason = `It is over the hub's limit of ${limit.value / MIB} MiB. Narrow it, or raise ${limit.variable}.`;
    } else if (await makeRoom(tx, upload.kind, total.value - (size - upload.size))) {
      await tx.db.updateTable("archive").set({ size }).where("id", "=", id).execute();
      return undefined;
    } else {
      reason = `Goals that are under way use all of the hub's ${total.value / MIB} MiB. Raise ${total.variable}.`;
    }
    await tx.db.deleteFrom("archive").where("id", "=", id).execute();
    tx.notify(ARCHIVES_TOPIC);
    return reason;
  });
  if (refusal) throw new SdmError("too-large", refusal);
  await blobs.put(id, number, part.bytes);
}

/** Makes it whole, in place of the attempt's earlier output of that name, or the scope's cache with that key. */
export async function finishUpload(
  { hub, blobs }: Archives,
  running: RunningAttempt,
  { id, size }: { id: string; size: number },
): Promise<void> {
  const sent = await uploadOf(hub.store.db, running, id);
  const incomplete = new SdmError("conflict", `The hub does not have ${size} bytes of that upload.`);
  if (sent.size !== size || !(await hasAllParts(blobs, sent))) throw incomplete;
  await hub.store.write(async (tx) => {
    await tx.lock(ARCHIVES_LOCK);
    const upload = await uploadOf(tx.db, running, id);
    if (upload.whole) return;
    if (upload.size !== size) throw incomplete;
    const { kind, repoId, scope, name, key } = upload;
    const attemptId = kind === "output" ? upload.attemptId : undefined;
    const replaced = await tx.db
      .deleteFrom("archive")
      .where((where) => where.and({ kind, repoId, scope, name, key, attemptId, whole: 1 }))
      .returning("id")
      .execute();
    if (replaced.length > 0) tx.notify(ARCHIVES_TOPIC);
    await tx.db.updateTable("archive").set({ whole: 1 }).where("id", "=", id).execute();
    await markUsed(tx.db, upload);
  });
}
