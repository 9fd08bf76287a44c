import semver from "semver";

/** One version, perhaps with an operator, perhaps partial: `^1.2.3`, `>= 1.2`, `1.x`. */
const SIMPLE = /^(\s*(?:\^|~|>=|=)?\s*v?)(\d+(?:\.(?:\d+|[xX*])){0,2})(?:[-+][\w.+-]+)?\s*$/;

/**
 * The range that starts at `version`, in the style of the given one. What is no range of versions, such as
 * `workspace:*` or a URL, stays. Undefined if the range shuts the version out and has no style to follow.
 */
export function bumpRange(range: string, version: string, allowDowngrade = false): string | undefined {
  const lowest = semver.validRange(range) && semver.minVersion(range);
  if (!lowest || (semver.gt(lowest, version) && !allowDowngrade)) return range;
  if (SIMPLE.test(range)) return inStyleOf(range, version);
  if (semver.validRange(range) === "*" || semver.satisfies(version, range)) return range;

  const last = range.split("||").at(-1)!.trim();
  if (!SIMPLE.test(last) || !semver.gtr(version, range)) return undefined;
  return `${range} || ${inStyleOf(last, version)}`;
}

function inStyleOf(simple: string, version: string): string {
  const [, operator = "", old = ""] = SIMPLE.exec(simple) ?? [];
  // A partial range never admits a prerelease.
  if (semver.prerelease(version)) return operator + version;
  const numbers = version.split(".");
  const parts = old.split(".").map((part, index) => (/\d/.test(part) ? numbers[index] : part));
  return operator + parts.join(".");
}
