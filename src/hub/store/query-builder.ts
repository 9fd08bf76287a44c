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

/** Changed rows are not counted: ask for them with `returning`. */
export function queryBuilder(dialect: Backend["dialect"], run: RunSql): Db {
  return new Kysely({ dialect: { ...dialect, createDriver: () => new BackendDriver(run) } });
}
