import type { Db, Tables } from "./store.js";

type TableWithIds = {
  [Table in keyof Tables]: Tables[Table] extends { id: string } ? Table : never;
}[keyof Tables];

export function findRow<Table extends TableWithIds>(
  db: Db,
  table: Table,
  id: string,
): Promise<Tables[Table] | undefined> {
  // Kysely cannot type a query of a table that is a type parameter, so one table stands for all.
  const query = db
    .selectFrom(table as "org")
    .selectAll()
    .where("id", "=", id);
  return query.executeTakeFirst() as Promise<Tables[Table] | undefined>;
}

/** For a row that another refers to, so that its absence is a fault of ours. */
export async function getRow<Table extends TableWithIds>(
  db: Db,
  table: Table,
  id: string,
): Promise<Tables[Table]> {
  const row = await findRow(db, table, id);
  if (!row) throw new Error(`There is no ${table} with the id "${id}".`);
  return row;
}
