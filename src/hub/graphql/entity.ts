import DataLoader from "dataloader";
import { sql, type RawBuilder } from "kysely";
import { SdmError } from "../../support/errors.js";
import type { Tables } from "../store/store.js";
import type { Context } from "./context.js";
import { filterOf, passes, type Arguments } from "./filters.js";
import { DEFAULT_PAGE, MAX_PAGE, resultTooLarge } from "./limits.js";

type Sql = RawBuilder<unknown>;
type Direction = "asc" | "desc";

const MAX_ROWS = 100_000;

interface EntityOptions<Row> {
  /** The order when none is asked for. */
  order: [column: keyof Row & string, Direction];
  /** Which rows of the table are of this type. */
  scope?: Sql;
  /** Filters that are not named after their column. */
  aliases?: Record<string, keyof Row & string>;
  /** Filters that do more than compare for equality. */
  conditions?: Record<string, (value: string | number) => Sql>;
}

/** Batches the calls of one tick into one `load`, and remembers the results. */
export function batched<Value>(
  context: Context,
  name: string,
  load: (keys: readonly string[]) => Promise<Value[]>,
): DataLoader<string, Value> {
  let loader = context.loaders.get(name) as DataLoader<string, Value> | undefined;
  if (!loader) context.loaders.set(name, (loader = new DataLoader(load, { maxBatchSize: MAX_PAGE })));
  return loader;
}

const isIn = (column: string, values: readonly unknown[]): Sql =>
  values.length > 0 ? sql`${sql.id(column)} in (${sql.join(values)})` : sql`1 = 0`;

export interface Page {
  first: number;
  offset: number;
}

export function pageOf(args: Arguments, defaultLength = DEFAULT_PAGE): Page {
  const first = (args.first ?? args._first ?? defaultLength) as number;
  const offset = (args.offset ?? args._offset ?? 0) as number;
  if (first < 0 || offset < 0) throw new SdmError("invalid", "`first` and `offset` cannot be negative.");
  if (first > MAX_PAGE) {
    throw new SdmError("too-large", `The limit of a page is ${MAX_PAGE} items. Use \`offset\` for the rest.`);
  }
  return { first, offset };
}

/** A GraphQL type that is the rows of a table, with filters, order and paging read from its arguments. */
export class Entity<Table extends keyof Tables, Row extends { id: string } = Tables[Table] & { id: string }> {
  private static count = 0;
  /** Tells apart the entities that share a table. */
  private readonly serial = Entity.count++;

  constructor(
    private readonly table: Table,
    private readonly options: EntityOptions<NoInfer<Row>>,
  ) {}

  /** The resolver of a root field. */
  readonly list = async (_root: unknown, args: Arguments, context: Context): Promise<Row[]> => {
    const { first, offset } = pageOf(args);
    return this.rows(
      context,
      sql`select * from ${sql.id(this.table)} where ${this.where(args)}
          order by ${this.order(args)} limit ${first} offset ${offset}`,
    );
  };

  /** The row with this id, if it passes the filters in `args`. */
  async find(context: Context, id: string | null, args: Arguments = {}): Promise<Row | null> {
    if (id === null) return null;
    const row = await batched(context, this.table, async (ids) => {
      const rows = await this.rows(
        context,
        sql`select * from ${sql.id(this.table)} where ${isIn("id", ids)}`,
      );
      const byId = new Map(rows.map((found) => [found.id, found]));
      return ids.map((wanted) => byId.get(wanted));
    }).load(id);
    return row && passes(row, filterOf(args)) ? row : null;
  }

  async get(context: Context, id: string): Promise<Row> {
    const row = await this.find(context, id);
    if (!row) throw new SdmError("not-found", `There is no ${this.table} with the id "${id}".`);
    return row;
  }

  /** One page of the rows that have these values. All parents share one query. */
  having(context: Context, values: Partial<Row>, args: Arguments = {}): Promise<Row[]> {
    const { first, offset } = pageOf(args, MAX_PAGE);
    const columns = Object.keys(values) as (keyof Row & string)[];
    const keyOf = (row: Partial<Row>): string => JSON.stringify(columns.map((column) => row[column]));
    return batched(context, JSON.stringify([this.serial, columns, args]), async (keys) => {
      const wanted = keys.map((key) => JSON.parse(key) as unknown[]);
      const related = columns.map((column, index) =>
        isIn(column, [...new Set(wanted.map((key) => key[index]))]),
      );
      const partition = sql.join(columns.map((column) => sql.id(column)));
      const rows = await this.rows(
        context,
        sql`select * from (
              select *, row_number() over (partition by ${partition} order by ${this.order(args)}) as nth
              from ${sql.id(this.table)} where ${sql.join([...related, this.where(args)], sql` and `)}
            ) as numbered
            where nth > ${offset} and nth <= ${offset + first} order by nth limit ${MAX_ROWS}`,
      );
      if (rows.length === MAX_ROWS) throw resultTooLarge();
      const groups = new Map<string, Row[]>(keys.map((key) => [key, []]));
      for (const row of rows) groups.get(keyOf(row))?.push(row);
      return keys.map((key) => groups.get(key) ?? []);
    }).load(keyOf(values));
  }

  private async rows(context: Context, query: Sql): Promise<Row[]> {
    const { rows } = await query.execute(context.hub.store.db);
    return rows as Row[];
  }

  private where(args: Arguments): Sql {
    const { scope = sql`1 = 1`, aliases, conditions } = this.options;
    const parts = Object.entries(filterOf(args)).map(([field, values]) => {
      const [value = ""] = values;
      return conditions?.[field]?.(value) ?? isIn(aliases?.[field] ?? field, values);
    });
    if (typeof args._before === "number") parts.push(sql`ts < ${args._before}`);
    if (typeof args._after === "number") parts.push(sql`ts > ${args._after}`);
    return sql.join([scope, ...parts], sql` and `);
  }

  private order(args: Arguments): Sql {
    const [usualColumn, usualDirection] = this.options.order;
    const column = (args._orderBy ?? usualColumn) as string;
    if (args._orderBy != null && column !== "ts" && column !== "id") {
      throw new SdmError("invalid", '`_orderBy` must be "ts" or "id".');
    }
    // These are values of an enum, so validation has checked them.
    const asked = ((args.orderBy ?? []) as string[]).map((value) => value.split("_") as [string, Direction]);
    const direction = asked[0]?.[1] ?? ((args._ordering ?? usualDirection) as Direction);
    const terms = [
      ...(asked.length > 0 ? asked : [[column, direction] as const]),
      ["id", direction] as const,
    ];
    return sql.join(terms.map(([name, way]) => sql`${sql.id(name)} ${way === "asc" ? sql`asc` : sql`desc`}`));
  }
}
