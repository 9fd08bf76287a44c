import type { Compilable, CompiledQuery } from "kysely";
import { dialectOf } from "./query-builder.js";
import type { Db } from "./store.js";

/** A statement for more rows is built each time, since each count needs its own. */
const MAX_ROWS = 8;

type Values<Row> = { [Column in keyof Row]-?: string | number | Uint8Array | null };

/** Stands for a value while a statement is built. */
class Slot {
  constructor(
    readonly row: number,
    readonly column: string,
  ) {}

  [Symbol.toPrimitive](): never {
    throw new Error(`A prepared statement can only pass "${this.column}" on. Compute with it beforehand.`);
  }
}

const slotsFor = <Row extends object>(values: Row, row: number): Row =>
  Object.fromEntries(Object.keys(values).map((column) => [column, new Slot(row, column)])) as Row;

/**
 * For what runs on every webhook, where building a statement takes longer than running it. `build` is called
 * once, with stand-ins for the values, so it must not look at them, and every call must give the same columns.
 */
export function prepared<Row extends Values<Row>, Result>(
  build: (db: Db, ...rows: [Row, ...Row[]]) => Compilable<Result>,
): (db: Db, ...rows: Row[]) => Promise<Result[]> {
  const built = new WeakMap<object, CompiledQuery<Result>[]>();
  const compile = (db: Db, rows: Row[]) => build(db, ...(rows as [Row])).compile();

  const statementFor = (db: Db, rows: Row[]): CompiledQuery<Result> => {
    if (rows.length > MAX_ROWS) return compile(db, rows);
    const byCount = built.get(dialectOf(db)) ?? [];
    built.set(dialectOf(db), byCount);
    const statement = (byCount[rows.length] ??= compile(db, rows.map(slotsFor)));
    const parameters = statement.parameters.map((value) =>
      value instanceof Slot ? rows[value.row]?.[value.column as keyof Row] : value,
    );
    return { ...statement, parameters };
  };

  return async (db, ...rows) =>
    rows.length === 0 ? [] : (await db.executeQuery(statementFor(db, rows))).rows;
}
