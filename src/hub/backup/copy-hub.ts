import { sql } from "kysely";
import { SdmError } from "../../support/errors.js";
import { PART_SIZE, type BlobStore } from "../blobs/blob-store.js";
import { BLOB_AREAS, openBlobs } from "../blobs/open-blobs.js";
import type { S3Settings } from "../blobs/s3-settings.js";
import type { Row } from "../store/backend.js";
import { newId } from "../store/columns.js";
import { FORMAT } from "../store/migrations/index.js";
import { openStore, type StoreLocation } from "../store/open-store.js";
import type { Store, Tables, Transaction } from "../store/store.js";
import { openSnapshot, type Snapshot } from "./snapshot.js";

/** Every store has these rows from its start. */
const OWN_TABLES = ["migration", "identity"];

/** Where a hub keeps its state. */
export interface HubPlace {
  store: StoreLocation;
  dir: string;
  s3?: S3Settings;
}

export interface Copied {
  rows: number;
  files: number;
}

/** Copies every table as it was at one moment, all or nothing, into an empty store. Then copies the files. */
export async function copyHub(
  from: HubPlace,
  to: HubPlace,
  options: { files: boolean; finish?: (tx: Transaction) => Promise<void> },
): Promise<Copied> {
  let storeId: string;
  let copyId: string;
  let rows: number;
  {
    await using snapshot = await openSnapshot(from.store);
    await checkFormat(snapshot);
    storeId = (await allRows(snapshot, "identity"))[0]?.id as string;
    copyId = to.s3 ? siblingOf(storeId) : storeId;
    // A bucket that refuses must do so now: a store that has been filled cannot be filled again.
    if (options.files) await (await openBlobs(to, storeId)).archives.groups();
    const tables = await tablesOf(to.store, snapshot);
    const target = await openStore(to.store);
    const finish = async (tx: Transaction): Promise<void> => {
      await tx.db.updateTable("identity").set({ id: copyId }).execute();
      await options.finish?.(tx);
    };
    rows = await copyTables(snapshot, tables, target, finish).finally(() => target.close());
  }
  let files = 0;
  if (options.files) {
    const target = await openBlobs(to, copyId);
    // A backup without files has left them in the original's folder of the bucket.
    for (const place of to.s3 ? [from, to] : [from]) {
      const source = await openBlobs(place, storeId);
      for (const area of BLOB_AREAS) files += await copyBlobs(source[area], target[area]);
    }
  }
  return { rows, files };
}

/**
 * The original may still be running, so a copy in a bucket gets a folder of its own. The id keeps its first part,
 * which is the time from which the store's files date.
 */
const siblingOf = (id: string): string => id.slice(0, 14) + newId().slice(14);

async function allRows(snapshot: Snapshot, table: string): Promise<Row[]> {
  const rows: Row[] = [];
  if (snapshot.tables.includes(table)) for await (const page of snapshot.pages(table)) rows.push(...page);
  return rows;
}

async function checkFormat(snapshot: Snapshot): Promise<void> {
  const format = (await allRows(snapshot, "migration")).length;
  if (format === FORMAT) return;
  throw new SdmError(
    "config",
    format === 0
      ? "No hub has used that store. Check --data and SDM_DATABASE_URL."
      : `The store has format ${format}, and this release has ${FORMAT}. Use the release that its hub runs.`,
  );
}

/** Ours are those that the migrations make: a database may hold other programs' tables too. */
async function tablesOf(target: StoreLocation, source: Snapshot): Promise<string[]> {
  await (await openStore(target)).close();
  await using made = await openSnapshot(target);
  return made.tables.filter((table) => source.tables.includes(table) && table !== "migration");
}

function copyTables(
  snapshot: Snapshot,
  tables: string[],
  target: Store,
  finish: (tx: Transaction) => Promise<void>,
): Promise<number> {
  return target.write(async (tx) => {
    await tx.lock("migrations");
    for (const table of tables.filter((name) => !OWN_TABLES.includes(name))) {
      const { rows } = await sql`select 1 from ${sql.id(table)} limit 1`.execute(tx.db);
      if (rows.length === 0) continue;
      throw new SdmError(
        "conflict",
        "A hub has already used the store that this would fill, so it was not changed. " +
          "Give a new folder with --data, or an empty database in SDM_DATABASE_URL.",
      );
    }
    await tx.db.deleteFrom("identity").execute();
    let count = 0;
    for (const table of tables) {
      for await (const page of snapshot.pages(table)) {
        await tx.db
          .insertInto(table as keyof Tables)
          .values(page)
          .execute();
        count += page.length;
      }
    }
    await finish(tx);
    return count;
  });
}

async function copyBlobs(from: BlobStore, to: BlobStore): Promise<number> {
  const groups = await from.groups();
  for (const group of groups) {
    for (let part = 0, size: number | undefined = PART_SIZE; size === PART_SIZE; part++) {
      size = await from.sizeOf(group, part);
      if (!size || (await to.sizeOf(group, part)) === size) continue;
      await to.put(group, part, from.read(group, part, 0)).catch(async (error: unknown) => {
        // A running hub may have dropped it since it was listed.
        if ((await from.sizeOf(group, part)) !== undefined) throw error;
      });
    }
  }
  return groups.length;
}
