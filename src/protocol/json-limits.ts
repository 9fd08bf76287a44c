const MAX_DEPTH = 64;
const MAX_VALUES = 100_000;

/**
 * Says which limit parsed JSON is over. Ask before a schema sees it: a schema's complaints take a hundred
 * times the memory of the text, and deep nesting overflows the stack of whatever walks it.
 */
export function jsonExcess(json: unknown): string | undefined {
  let count = 0;
  const visit = (value: unknown, depth: number): string | undefined => {
    if (typeof value !== "object" || value === null) return undefined;
    if (depth > MAX_DEPTH) return `is nested deeper than the limit of ${MAX_DEPTH}`;
    const members: unknown[] = Array.isArray(value) ? value : Object.values(value);
    count += members.length;
    if (count > MAX_VALUES) return `has more than the limit of ${MAX_VALUES} values`;
    for (const member of members) {
      const excess = visit(member, depth + 1);
      if (excess) return excess;
    }
    return undefined;
  };
  return visit(json, 1);
}
