import { DatabaseSync, type DatabaseSyncInstance, type StatementSyncInstance } from "@photostructure/sqlite";
import { SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from "kysely";
import { LRUCache } from "lru-cache";
import { codeOf, messageOf, SdmError } from "../../support/errors.js";
import type { Backend, BackendTransaction, Row, RunSql } from "./backend.js";
import { WriteAheadLog } from "./sqlite-log.js";

// The driver gives no result code when a statement fails in `all`, so these are SQLite's fixed texts for them.
const FULL = /database or disk is full/;
const STORAGE_FAULT =
  /disk I\/O error|database is locked|out of memory|readonly database|image is malformed|unable to open|not a database/;

const CHECKPOINT_PAGES = 4_000;
const MAX_KEPT_BYTES = 64 * 1024;

function explain(error: unknown, file: string): unknown {
  const text = codeOf(error) === "ERR_SQLITE_ERROR" ? messageOf(error) : "";
  if (FULL.test(text) || codeOf(error) === "ENOSPC") {
    return new SdmError("disk-full", `The disk that holds ${file} is full. Free some space on it.`, {
      cause: error,
    });
  }
  if (!STORAGE_FAULT.test(text)) return error;
  const advice = /malformed|not a database/.test(text)
    ? "It is damaged: restore it from a copy."
    : "Check the disk's free space and the file's permissions.";
  const message = `Cannot use the store at ${file}: ${messageOf(error)}. ${advice}`;
  return new SdmError("unavailable", message, { cause: error });
}

const sizeOf = (values: readonly unknown[]): number =>
  values.reduce<number>(
    (sum, value) => sum + (typeof value === "string" || value instanceof Uint8Array ? value.length : 0),
    0,
  );

function sqlRunner(database: DatabaseSyncInstance, file: string): RunSql {
  const statements = new LRUCache<string, StatementSyncInstance>({
    max: 300,
    memoMethod: (sql) => database.prepare(sql),
  });
  return async (sql, parameters) => {
    try {
      const statement = statements.memo(sql);
      const rows = statement.all(...parameters) as Row[];
      // A statement keeps a copy of its values until it gets others. `iterate` gives it some, and runs nothing.
      if (sizeOf(parameters) > MAX_KEPT_BYTES) statement.iterate(...parameters.map(() => null));
      return rows;
    } catch (error) {
      throw explain(error, file);
    }
  };
}

/**
 * Statements run on the event loop, where they touch only the page cache. Everything that waits for
 * the disk happens off it, in `WriteAheadLog`.
 */
export function openSqlite(file: string): Backend {
  try {
    return connect(file);
  } catch (error) {
    throw explain(error, file);
  }
}

function connect(file: string): Backend {
  const writer = new DatabaseSync(file);
  // Without `temp_store`, each statement that changes many pages copies them to a file, in case it must undo itself.
  writer.exec(`
    pragma busy_timeout = 5000;
    pragma page_size = 8192;
    pragma journal_mode = wal;
    pragma journal_size_limit = ${2 * CHECKPOINT_PAGES * 8192};
    pragma synchronous = normal;
    pragma wal_autocheckpoint = 0;
    pragma temp_store = memory;
    select count(*) from sqlite_schema;
  `);
  const reader = new DatabaseSync(file);
  reader.exec("pragma busy_timeout = 5000; pragma query_only = on");
  const log = new WriteAheadLog(file);
  const run = sqlRunner(writer, file);
  // There is one hub, and its writers take turns, so there is nobody to lock out or to tell.
  const tx: BackendTransaction = { run, lock: async () => undefined, broadcast: async () => undefined };

  let lastTurn: Promise<unknown> = Promise.resolve();
  const inTurn = <T>(task: () => Promise<T>): Promise<T> => {
    const result = lastTurn.then(task);
    lastTurn = result.catch(() => undefined);
    return result;
  };

  let checkpointing: Promise<void> | undefined;
  let pagesLeftBehind = 0;
  const checkpointIfDue = async (): Promise<void> => {
    const [state] = await run("pragma wal_checkpoint(noop)", []);
    const pages = Number(state?.log);
    if (pages < pagesLeftBehind) pagesLeftBehind = 0;
    if (checkpointing || pages < pagesLeftBehind + CHECKPOINT_PAGES) return;
    pagesLeftBehind = pages;
    checkpointing = log
      .catchUp()
      .then(() => inTurn(() => log.restart()))
      .finally(() => (checkpointing = undefined));
  };

  let changes: unknown;
  const commit = async <T>(work: (tx: BackendTransaction) => Promise<T>): Promise<T> => {
    await run("begin immediate", []);
    try {
      const result = await work(tx);
      const [row] = await run("select total_changes() as changes", []);
      await run("commit", []);
      if (row?.changes !== changes) {
        changes = row?.changes;
        log.noteCommit();
        await checkpointIfDue();
      }
      return result;
    } finally {
      if (writer.isTransaction) writer.exec("rollback");
    }
  };

  const closeConnections = (): void => {
    reader.close();
    try {
      // So that the file of a stopped hub is whole without its log.
      writer.exec("pragma busy_timeout = 0; pragma wal_checkpoint(truncate)");
    } catch {
      // On a full disk the log stays, and the next start reads it.
    }
    writer.close();
  };

  return {
    kind: "sqlite",
    dialect: {
      createAdapter: () => new SqliteAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
    read: sqlRunner(reader, file),
    async transaction(work) {
      const result = await inTurn(() => commit(work));
      // Even one that changed nothing waits: what it read may not be on disk yet.
      await log.synced();
      return result;
    },
    async close() {
      await lastTurn;
      await checkpointing;
      await inTurn(() => log.close(closeConnections));
    },
  };
}
