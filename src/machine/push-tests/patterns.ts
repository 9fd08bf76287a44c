import { types } from "node:util";
import picomatch from "picomatch";
import { SdmError } from "../../support/errors.js";
import { describeValue } from "../describe-value.js";

/** A regular expression, which may match anywhere, or a glob, which must match the whole name. */
export type NamePattern = RegExp | string;

export function matcherOf(testName: string, pattern: NamePattern): (text: string) => boolean {
  // Unlike `test`, `search` keeps no position between calls for a pattern with the g flag.
  if (types.isRegExp(pattern)) return (text) => text.search(pattern) >= 0;
  const matches = picomatch(checkedText(testName, "a regular expression or a glob", pattern), { dot: true });
  return (text) => text === pattern || matches(text);
}

export function checkedText(testName: string, expected: string, value: unknown): string {
  if (typeof value === "string" && value !== "") return value;
  if (typeof value === "object" && value !== null && ("project" in value || "getFile" in value)) {
    throw new SdmError("config", `${testName} makes a test, so call it: ${testName}(...).`);
  }
  throw new SdmError("config", `${testName} takes ${expected}, but got ${describeValue(value)}.`);
}

export function callText(testName: string, ...parameters: unknown[]): string {
  const shown = parameters.filter((parameter) => parameter !== undefined);
  const textOf = (value: unknown): string => (types.isRegExp(value) ? String(value) : JSON.stringify(value));
  return `${testName}(${shown.map(textOf).join(", ")})`;
}
