import type { Dialect } from "kysely";

export type Row = Record<string, unknown>;

export type RunSql = (sql: string, parameters: readonly unknown[]) => Promise<Row[]>;

export interface BackendTransaction {
  run: RunSql;
  lock(name: string): Promise<void>;
  /** Tells other hubs about these topics, if this commits. */
  broadcast(topics: readonly string[]): Promise<void>;
}

/** What differs between the databases. A passing fault is an `unavailable` or `disk-full` error. */
export interface Backend {
  kind: "sqlite" | "postgres";
  dialect: Omit<Dialect, "createDriver">;
  read: RunSql;
  /** Resolves once the commit is on disk. */
  transaction<T>(work: (tx: BackendTransaction) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}
