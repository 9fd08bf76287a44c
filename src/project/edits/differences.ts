import { isDeepStrictEqual } from "node:util";
import { diffArrays } from "diff";
import { SdmError } from "../../support/errors.js";

export type DataPath = readonly (string | number)[];

/** One step from old data towards new. `path` leads to the value, or to the map or list that changes. */
export type Difference =
  | { kind: "set"; path: DataPath; value: unknown }
  | { kind: "remove"; path: DataPath; key: string | number }
  /** For a map, `key` is the new key and `after` the one that it follows. For a list, `key` is the index. */
  | { kind: "insert"; path: DataPath; key: string | number; after?: string; value: unknown };

type Fields = Record<string, unknown>;

const isMap = (value: unknown): value is Fields =>
  Object.prototype.toString.call(value) === "[object Object]";

/** A field that is set to undefined counts as deleted, as in `JSON.stringify`. */
const keysOf = (map: Fields): string[] => Object.keys(map).filter((key) => map[key] !== undefined);

/** Undefined if the two are equal. The order of keys does not count. */
function firstDifference(old: unknown, wanted: unknown, path: DataPath = []): Difference | undefined {
  if (Array.isArray(old) && Array.isArray(wanted)) return inList(old, wanted, path);
  if (isMap(old) && isMap(wanted)) return inMap(old, wanted, path);
  const isSame = old === (wanted ?? null) || isDeepStrictEqual(old, wanted);
  return isSame ? undefined : { kind: "set", path, value: wanted ?? null };
}

function inMap(old: Fields, wanted: Fields, path: DataPath): Difference | undefined {
  // New keys come first, so that a map which is being refilled never loses its layout by being empty.
  const keys = keysOf(wanted);
  for (const [index, key] of keys.entries()) {
    const difference: Difference | undefined = Object.hasOwn(old, key)
      ? firstDifference(old[key], wanted[key], [...path, key])
      : { kind: "insert", path, key, after: keys[index - 1], value: wanted[key] };
    if (difference) return difference;
  }
  const kept = new Set(keys);
  const key = Object.keys(old).find((name) => !kept.has(name));
  return key === undefined ? undefined : { kind: "remove", path, key };
}

/** Lines the items up, so that one which only moves down keeps its comments. */
function inList(old: unknown[], wanted: unknown[], path: DataPath): Difference | undefined {
  const runs = diffArrays(old, wanted, { comparator: (one, other) => !firstDifference(one, other) });
  const at = runs.findIndex(({ added, removed }) => added || removed);
  if (at === -1) return undefined;
  const index = at === 0 ? 0 : runs[0]!.count;
  if (runs[at]!.added) return { kind: "insert", path, key: index, value: wanted[index] ?? null };
  return runs[at + 1]?.added
    ? firstDifference(old[index], wanted[index], [...path, index])
    : { kind: "remove", path, key: index };
}

const MAX_CHANGES = 2000;

/** A format's text, parsed. */
export interface Parsed {
  data: unknown;
  /** The text with this one change. */
  apply(difference: Difference): string;
}

/**
 * Changes the text, a difference at a time, until it parses as the wanted data. So the result is proved
 * right by the parser.
 */
export function reconcile(text: string, wanted: unknown, parse: (text: string) => Parsed): string {
  let current = text;
  for (let step = 0; step <= MAX_CHANGES; step++) {
    const parsed = parse(current);
    const difference = firstDifference(parsed.data, wanted);
    if (!difference) return current;
    const next = parsed.apply(difference);
    if (next === current)
      throw new SdmError("invalid", `the change at "${difference.path.join(".")}" cannot be written`);
    current = next;
  }
  throw new SdmError(
    "too-large",
    `that is over ${MAX_CHANGES} changes. Write the whole file with setContent`,
  );
}
