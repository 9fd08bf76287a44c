import { DummyDriver, Kysely, type CompiledQuery, type DatabaseConnection, type QueryResult } from "kysely";
import type { Backend, RunSql } from "./backend.js";
import { escapeNul, restoreNul } from "./nul-escape.js";
import type { Db } from "./store.js";

/** Hands compiled queries to a backend, which looks after connections and transactions itself. */
class BackendDriver extends DummyDriver implements DatabaseConnection {
  constructor(private readonly run: RunSql) {
    super();
  }

  override async acquireConnection(): Promise<DatabaseConnection> {
    return this;
  }

  async executeQuery<R>({ sql, parameters }: CompiledQuery): Promise<QueryResult<R>> {
    const values = parameters.map((value) => (typeof value === "string" ? escapeNul(value) : value));
    const rows = await this.run(sql, values);
    for (const row of rows) {
      for (const column in row) {
        const value = row[column];
        if (typeof value === "string") row[column] = restoreNul(value);
      }
    }
    return { rows: rows as R[] };
  }

  streamQuery(): never {
    throw new Error("The store reads in pages; it does not stream.");
  }
}

const dialects = new WeakMap<Db, object>();

/** The same for all of a store's transactions. */
export const dialectOf = (db: Db): object => dialects.get(db) ?? db;

/** Changed rows are not counted: ask for them with `returning`. */
export function queryBuilder(dialect: Backend["dialect"], run: RunSql): Db {
  const db: Db = new Kysely({ dialect: { ...dialect, createDriver: () => new BackendDriver(run) } });
  dialects.set(db, dialect);
  return db;
}
