import { sql, type RawBuilder } from "kysely";
import { SdmError } from "../../support/errors.js";
import { MAX_PAGE } from "./limits.js";

export type Arguments = Record<string, unknown>;

/** The values that each field may have. */
export type Filter = Record<string, (string | number)[]>;

const notFilters = new Set(["first", "offset", "orderBy"]);

/**
 * Reads both conventions: `branch: "a"` or `branchs: ["a"]`, and `state: [a]`. Null is no filter.
 * With `listFilters` only the second, for a team's own fields, which may have any name.
 */
export function filterOf(args: Arguments, { listFilters = false }: Record<string, unknown> = {}): Filter {
  const filter = Object.create(null) as Filter;
  for (const [name, given] of Object.entries(args)) {
    if (name.startsWith("_") || (!listFilters && notFilters.has(name))) continue;
    const listed: unknown[] = Array.isArray(given) ? given : [given];
    const values = listed
      .filter((value) => value !== null && value !== undefined)
      .map((value) => (typeof value === "boolean" ? Number(value) : (value as string | number)));
    if (values.length === 0 && listed.length > 0) continue;
    if (values.length > MAX_PAGE) {
      throw new SdmError("too-large", `The filter "${name}" may list at most ${MAX_PAGE} values.`);
    }
    const field = Array.isArray(given) && !listFilters ? name.replace(/s$/, "") : name;
    filter[field] = filter[field]?.filter((value) => values.includes(value)) ?? values;
  }
  return filter;
}

export function passes(row: object, filter: Filter): boolean {
  return Object.entries(filter).every(([field, values]) => {
    const value = (row as Record<string, unknown>)[field];
    return values.includes(typeof value === "boolean" ? Number(value) : (value as string | number));
  });
}

/** With `%` and `_` as themselves, and A to Z in any case: the store's `lower` knows no other letters. */
export function contains(text: RawBuilder<unknown>, part: string): RawBuilder<boolean> {
  const lower = part.trim().replaceAll(/[A-Z]/g, (letter) => letter.toLowerCase());
  return sql`lower(${text}) like ${`%${lower.replaceAll(/[!%_]/g, "!$&")}%`} escape '!'`;
}
