import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { sql } from "kysely";
import { statSync } from "node:fs";
import { join } from "node:path";
import { migrate } from "../../src/hub/store/migrate.js";
import { MIGRATIONS } from "../../src/hub/store/migrations/index.js";
import { escapeNul, restoreNul } from "../../src/hub/store/nul-escape.js";
import { openStore } from "../../src/hub/store/open-store.js";
import { prepared } from "../../src/hub/store/prepared.js";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { tempDir } from "../helpers/temp-dir.js";

async function location() {
  const postgresUrl = await testDatabaseUrl();
  return postgresUrl ? { postgresUrl } : { sqliteFile: join(tempDir(), "hub.db") };
}

async function open(place) {
  const store = await openStore(place ?? (await location()));
  return { ...store, [Symbol.asyncDispose]: store.close };
}

const batch = (id, bodies = Buffer.alloc(0)) => ({ id, bodies });
const ids = async (store) =>
  (await store.db.selectFrom("webhookBatch").select("id").execute()).map(({ id }) => id);

test("text with NULs and bytes come back as they were, after a reopening", async () => {
  const place = await location();
  const row = batch("a\0b\uFDD00\u{1F600}", Buffer.from([0, 255, 13, 10]));
  {
    await using first = await open(place);
    await first.write((tx) => tx.db.insertInto("webhookBatch").values(row).execute());
  }
  await using store = await open(place);
  const found = await store.db
    .selectFrom("webhookBatch")
    .selectAll()
    .where("id", "=", row.id)
    .executeTakeFirst();
  expect({ ...found, bodies: Buffer.from(found.bodies) }).toEqual(row);
});

test("a prepared statement is built once for each small count of rows, and takes each call's values", async () => {
  await using store = await open();
  let builds = 0;
  const insert = prepared((db, ...rows) => {
    builds++;
    return db.insertInto("timer").values(rows).returningAll();
  });
  for (const [call, length] of [1, 3, 1, 3, 0, 20].entries()) {
    const rows = Array.from({ length }, (_, row) => ({ name: `${call}\0${row}`, at: Date.now() + row }));
    expect(await store.write((tx) => insert(tx.db, ...rows))).toEqual(rows);
  }
  expect(builds).toBe(3);
  const computes = prepared((db, { name }) =>
    db.selectFrom("timer").selectAll().where("name", "=", `${name}!`),
  );
  await expect(computes(store.db, { name: "a" })).rejects.toThrow("Compute with it beforehand");
});

test("escaping NULs can always be undone", () => {
  const text = fc.string({ unit: fc.constantFrom("\0", "\uFDD0", "0", "1", "a") });
  const roundTrips = (given) => !escapeNul(given).includes("\0") && restoreNul(escapeNul(given)) === given;
  fc.assert(fc.property(text, roundTrips), { seed: 3, numRuns: 2000 });
});

test("a transaction that throws leaves nothing and wakes nobody; one that commits does both", async () => {
  await using store = await open();
  let woken = 0;
  using _listener = store.listen("topic", () => woken++);
  const insert = (id, fail) =>
    store.write(async (tx) => {
      await tx.db.insertInto("webhookBatch").values(batch(id)).execute();
      tx.notify("topic");
      expect(await ids(store)).not.toContain(id);
      if (fail) throw new Error("changed my mind");
    });
  await expect(insert("undone", true)).rejects.toThrow("changed my mind");
  await insert("kept", false);
  expect([await ids(store), woken]).toEqual([["kept"], 1]);
});

test("transactions that hold one lock take turns", async () => {
  await using store = await open();
  await store.write((tx) => tx.db.insertInto("timer").values({ name: "count", at: 0 }).execute());
  const increment = () =>
    store.write(async (tx) => {
      await tx.lock("count");
      const { at } = await tx.db.selectFrom("timer").select("at").executeTakeFirstOrThrow();
      await tx.db
        .updateTable("timer")
        .set({ at: at + 1 })
        .execute();
    });
  await Promise.all(Array.from({ length: 30 }, increment));
  expect(await store.db.selectFrom("timer").select("at").execute()).toEqual([{ at: 30 }]);
});

test("later migrations run once, all or none, and then this release refuses the store", async () => {
  const place = await location();
  await using store = await open(place);
  await using other = store.kind === "postgres" ? await open(place) : undefined;
  await store.write((tx) => tx.db.insertInto("webhookBatch").values(batch("kept")).execute());
  const later = [
    ...MIGRATIONS,
    'alter table "webhookBatch" add column note text; alter table "webhookBatch" add column extra bytes',
    `update "webhookBatch" set note = coalesce(note, '') || 'once'`,
  ];
  const read = async (query) => (await sql.raw(query).execute(store.db)).rows;

  await expect(migrate(store, [...later, "select * from missing"])).rejects.toThrow("missing");
  expect(await read("select * from migration")).toHaveLength(MIGRATIONS.length);
  const racing = [store, other ?? store].map((hub) => migrate(hub, later));
  expect(await Promise.all(racing)).toEqual([store.id, store.id]);
  expect(await read('select id, note, extra from "webhookBatch"')).toEqual([
    { id: "kept", note: "once", extra: null },
  ]);
  await expect(openStore(place)).rejects.toMatchObject({
    code: "config",
    message: expect.stringContaining("Upgrade"),
  });
  if (store.kind === "postgres") {
    const byLocale = `select table_name, column_name from information_schema.columns
      where table_schema = current_schema() and data_type = 'text' and collation_name is distinct from 'C'`;
    expect(await read(byLocale)).toEqual([]);
  }
});

test("SQLite's log is moved into the database as it grows, and then used again", async () => {
  const sqliteFile = join(tempDir(), "hub.db");
  await using store = await open({ sqliteFile });
  const insert = (id, bytes) =>
    store.write((tx) =>
      tx.db
        .insertInto("webhookBatch")
        .values(batch(id, Buffer.alloc(bytes)))
        .execute(),
    );
  await insert("large", 40 << 20);
  await eventually(() => expect(statSync(sqliteFile).size).toBeGreaterThan(40 << 20));
  const logBytes = statSync(`${sqliteFile}-wal`).size;
  await eventually(async () => {
    await insert(`${Math.random()}`, 0);
    const { rows } = await sql`pragma wal_checkpoint(noop)`.execute(store.db);
    expect(rows[0].log).toBeLessThan(100);
  });
  expect(statSync(`${sqliteFile}-wal`).size).toBeLessThan(logBytes + (4 << 20));
  expect(await ids(store)).toContain("large");
});

test("a full SQLite store says so, and works again once there is room", async () => {
  await using store = await open({ sqliteFile: join(tempDir(), "hub.db") });
  const insert = () =>
    store.write((tx) =>
      tx.db
        .insertInto("webhookBatch")
        .values(batch("big", Buffer.alloc(1 << 20)))
        .execute(),
    );
  await store.write((tx) => sql`pragma max_page_count = 1`.execute(tx.db));
  await expect(insert()).rejects.toMatchObject({
    code: "disk-full",
    message: expect.stringContaining("is full"),
  });
  await expect(store.check()).rejects.toThrow("failing");
  await store.write((tx) => sql`pragma max_page_count = 100000`.execute(tx.db));
  await insert();
  expect(await ids(store)).toEqual(["big"]);
});

test("a PostgreSQL that is not there is named, without its password", async () => {
  const error = await openStore({ postgresUrl: "postgres://sdm:hunter2@127.0.0.1:9/sdm" }).catch(
    (thrown) => thrown,
  );
  expect(error.code).toBe("unavailable");
  expect(error.message).toContain("127.0.0.1:9/sdm");
  expect(error.message).not.toContain("hunter2");
});
