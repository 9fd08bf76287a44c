import semver from "semver";
import { SdmError } from "../../index.js";
import { compareVersions } from "./versions.js";

export interface VersionRange {
  /** As it was written. */
  readonly text: string;
  includes(version: string): boolean;
}

type Operator = "<" | "<=" | "=" | ">=" | ">";
/** A version is in an interval when it meets every one of these. */
type Interval = [Operator, string][];

const VERSION = /^[\w.+-]+$/;

/** Reads a Maven range such as `[1.0,2.0)`, a bare version, which is exact, or an npm range such as `^1.2.0`. */
export function parseVersionRange(text: string): VersionRange {
  const intervals = intervalsOf(text.trim());
  if (typeof intervals === "string") {
    throw new SdmError(
      "invalid",
      `"${text}" is not a version range: ${intervals}. Write it like "1.2.0" or "[1.0,2.0)".`,
    );
  }
  const meets = (version: string, [operator, bound]: Interval[number]): boolean =>
    operator.includes("<=>".charAt(compareVersions(version, bound) + 1));
  return {
    text,
    includes: (version) => intervals.some((interval) => interval.every((bound) => meets(version, bound))),
  };
}

/** Gives the reason instead, if the text is malformed. */
function intervalsOf(text: string): Interval[] | string {
  if (/^[\^~<>=*]|^\d+(\.\d+)?\.[x*]$/.test(text)) return npmIntervals(text);
  if (VERSION.test(text)) return [[["=", text]]];
  const intervals = text
    .replace(/\s/g, "")
    .split(/(?<=[\])]),/)
    .map(mavenInterval);
  return intervals.find((each) => typeof each === "string") ?? (intervals as Interval[]);
}

function mavenInterval(text: string): Interval | string {
  const [, open, inside = "", close] = /^([[(])(.*)([\])])$/.exec(text) ?? [];
  if (!open) return "it must open with [ or ( and close with ] or )";
  const [low = "", high, ...more] = inside.split(",");
  if (more.length > 0) return "a range has two bounds at most";
  if (high === undefined) {
    if (open !== "[" || close !== "]") return "a single version goes in square brackets";
    if (low.endsWith(".*")) return mavenInterval(`[${low.slice(0, -1)}min,${low.slice(0, -1)}max]`);
    return VERSION.test(low) ? [["=", low]] : `"${low}" is not a version`;
  }
  const malformed = [low, high].find((bound) => bound && !VERSION.test(bound));
  if (malformed) return `"${malformed}" is not a version`;
  if (low && high && compareVersions(low, high) > 0) return "its lower bound is above its upper bound";
  const bounds: Interval = [
    [open === "[" ? ">=" : ">", low],
    [close === "]" ? "<=" : "<", high],
  ];
  return bounds.filter(([, version]) => version !== "");
}

function npmIntervals(text: string): Interval[] | string {
  if (semver.validRange(text) === null) return "npm would not take it either";
  return new semver.Range(text).set.map((comparators) =>
    comparators
      .filter(({ value }) => value !== "")
      // npm writes "below every prerelease of 2.0.0" as "<2.0.0-0".
      .map(({ operator, semver }) => [operator || "=", semver.version.replace(/-0$/, ".min")]),
  );
}
