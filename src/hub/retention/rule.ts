import { sql, type Expression, type SqlBool } from "kysely";
import type { Hub } from "../hub.js";
import type { Db, Tables, Transaction } from "../store/store.js";
import type { PeriodName } from "./periods.js";

export type Condition = Expression<SqlBool>;

export interface Rule {
  /** Completes "Cannot remove old ...". */
  what: string;
  /** Those whose growth it ends. */
  tables: (keyof Tables)[];
  period: PeriodName;
  /** Yields after each small piece of work. Several hubs may run it at once. */
  sweep(hub: Hub, before: number): AsyncIterable<unknown>;
}

export interface OldRows {
  table: keyof Tables;
  /** An indexed column that grows with time. */
  by: string;
  before: string | number;
  /** What its index asks for. */
  among?: Condition;
  /** Old rows that stay. */
  keep?: Condition;
  batchSize?: number;
}

export interface Removal extends OldRows {
  /** Takes the locks of whoever could make these rows wanted again. Returns those that still may go. */
  secure?(tx: Transaction, ids: string[]): Promise<string[]>;
  /** Runs before the rows are deleted, in the same transaction. */
  alongWith?(tx: Transaction, ids: string[]): Promise<unknown>;
}

/** The ids of the rows that may go, oldest first. Each step reads one batch, however many rows are kept. */
export async function* findOld(db: Db, old: OldRows): AsyncGenerator<string[]> {
  const { table, before, among = sql`true`, keep = sql`false`, batchSize = 100 } = old;
  const by = sql.ref(old.by);
  const order = old.by === "id" ? by : sql`${by}, id`;
  for (let rest = sql`true`; ;) {
    const { rows } = await sql<{ id: string; age: string | number; kept: number }>`
      select id, ${by} as age, case when ${keep} then 1 else 0 end as kept
      from (
        select * from ${sql.table(table)} where ${among} and ${by} < ${before} and ${rest}
        order by ${order} limit ${batchSize}
      ) as ${sql.table(table)}
      order by ${order}`.execute(db);
    const last = rows.at(-1);
    if (!last) return;
    yield rows.filter(({ kept }) => !kept).map(({ id }) => id);
    if (rows.length < batchSize) return;
    rest = sql`${by} >= ${last.age} and (${by} > ${last.age} or id > ${last.id})`;
  }
}

/** Deletes old rows, a batch to a transaction, which looks at each again first. */
export async function* removeOld({ store }: Hub, removal: Removal): AsyncGenerator<void> {
  const { before, among = sql`true`, keep = sql`false` } = removal;
  const table = sql.table(removal.table);
  const remove = async (tx: Transaction, found: string[]): Promise<void> => {
    const secured = (await removal.secure?.(tx, found)) ?? found;
    if (secured.length === 0) return;
    // Inside a `case`, the conditions cannot draw the database away from the primary key.
    const { rows } = await sql<{ id: string }>`
      select id from ${table} where id in (${sql.join(secured)})
      and case when ${keep} then false else ${among} and ${sql.ref(removal.by)} < ${before} end`.execute(
      tx.db,
    );
    const ids = rows.map(({ id }) => id);
    if (ids.length === 0) return;
    await removal.alongWith?.(tx, ids);
    await sql`delete from ${table} where id in (${sql.join(ids)})`.execute(tx.db);
  };
  for await (const found of findOld(store.db, removal)) {
    if (found.length > 0) await store.write((tx) => remove(tx, found));
    yield;
  }
}

/** A rule for one table, whose rows may take others with them. */
export const tableRule = (
  what: string,
  period: PeriodName,
  [table, ...others]: [keyof Tables, ...(keyof Tables)[]],
  removal: (before: number) => Omit<Removal, "table">,
): Rule => ({
  what,
  period,
  tables: [table, ...others],
  sweep: (hub, before) => removeOld(hub, { table, ...removal(before) }),
});
