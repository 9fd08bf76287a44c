import { existsSync } from "node:fs";
import { SdmError, messageOf } from "../../support/errors.js";
import type { Row } from "../store/backend.js";
import { restoreNul } from "../store/nul-escape.js";
import type { StoreLocation } from "../store/open-store.js";

/** Webhook bodies and log chunks can be large. */
const PAGE_ROWS = 100;

/** A store as it was at one moment, however it is written to meanwhile. Opening it changes nothing. */
export interface Snapshot extends AsyncDisposable {
  readonly tables: readonly string[];
  pages(table: string): AsyncIterable<Row[]>;
}

export async function openSnapshot(location: StoreLocation): Promise<Snapshot> {
  const raw = await ("postgresUrl" in location
    ? postgresSnapshot(location.postgresUrl)
    : sqliteSnapshot(location.sqliteFile));
  return {
    ...raw,
    async *pages(table) {
      for await (const rows of raw.pages(table)) yield rows.map(decoded);
    },
  };
}

function decoded(row: Row): Row {
  const entries = Object.entries(row);
  return Object.fromEntries(
    entries.map(([column, value]) => [column, typeof value === "string" ? restoreNul(value) : value]),
  );
}

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

async function sqliteSnapshot(file: string): Promise<Snapshot> {
  if (!existsSync(file)) {
    throw new SdmError("usage", `There is no store at ${file}. Name the hub's data folder with --data.`);
  }
  const { DatabaseSync } = await import("@photostructure/sqlite");
  const database = new DatabaseSync(file);
  try {
    database.exec("pragma busy_timeout = 5000; pragma query_only = on; begin");
    const names = database.prepare(
      "select name from sqlite_schema where type = 'table' and name not glob 'sqlite_*'",
    );
    return {
      tables: (names.all() as { name: string }[]).map(({ name }) => name),
      async *pages(table) {
        let page: Row[] = [];
        for (const row of database.prepare(`select * from ${quoted(table)}`).iterate()) {
          if (page.push(row as Row) < PAGE_ROWS) continue;
          yield page;
          page = [];
        }
        if (page.length > 0) yield page;
      },
      [Symbol.asyncDispose]: async () => database.close(),
    };
  } catch (error) {
    database.close();
    throw new SdmError("failed", `Cannot read the store at ${file}: ${messageOf(error)}.`);
  }
}

async function postgresSnapshot(url: string): Promise<Snapshot> {
  const { connectAlone } = await import("../store/postgres.js");
  const { run, close } = await connectAlone(url);
  try {
    await run("begin isolation level repeatable read, read only", []);
    const names = await run("select tablename from pg_tables where schemaname = current_schema()", []);
    return {
      tables: names.map(({ tablename }) => tablename as string),
      async *pages(table) {
        await run(`declare reader no scroll cursor for select * from ${quoted(table)}`, []);
        try {
          for (let page; (page = await run(`fetch ${PAGE_ROWS} from reader`, [])).length > 0;) yield page;
        } finally {
          await run("close reader", []);
        }
      },
      [Symbol.asyncDispose]: close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
