// Apart from the schemas, so that the web app checks a form without loading zod.
import type { ParameterSpec } from "./parameters.js";

const MAX_VALUE_LENGTH = 100_000;

/** How a value travels: as text, or as a list of texts for a parameter that takes several. */
export type ParameterText = string | string[];
export type ParameterValue = string | number | boolean | string[];

export interface ParameterProblem {
  name: string;
  kind: "missing" | "invalid";
  /** A whole sentence, which never quotes the value. */
  message: string;
}

export interface CheckedParameters {
  /** The valid values and the defaults, with their types. Names that have no spec are left out. */
  values: Record<string, ParameterValue>;
  problems: ParameterProblem[];
}

const TRUTH = new Map([
  ...["true", "yes", "1"].map((word) => [word, true] as const),
  ...["false", "no", "0"].map((word) => [word, false] as const),
]);

export const takesSeveral = ({ type }: ParameterSpec): boolean =>
  type === "freeChoices" || (typeof type === "object" && type.kind === "multiple");

export const toParameterText = (value: ParameterValue): ParameterText =>
  Array.isArray(value) ? value : String(value);

/** Checks values against their specs. An empty value is a missing one, and a list may be given as `a,b`. */
export function checkParameters(
  specs: readonly ParameterSpec[],
  given: Readonly<Record<string, unknown>>,
): CheckedParameters {
  const values: [string, ParameterValue][] = [];
  const problems: ParameterProblem[] = [];
  for (const spec of specs) {
    const { name } = spec;
    const own = Object.hasOwn(given, name) ? given[name] : undefined;
    const raw = isEmpty(own) ? spec.default_value : own;
    if (isEmpty(raw)) {
      if (raw !== undefined && spec.type === undefined) values.push([name, ""]);
      else if (raw === undefined && spec.required)
        problems.push({ name, kind: "missing", message: `${name} is required.` });
      continue;
    }
    const read = takesSeveral(spec) ? readList(spec, raw) : readValue(spec, raw);
    if ("value" in read) values.push([name, read.value]);
    else problems.push({ name, kind: "invalid", message: `${name} must ${read.must.replace(/\.$/, "")}.` });
  }
  return { values: Object.fromEntries(values), problems };
}

type Read<Value> = { value: Value } | { must: string };

const isEmpty = (value: unknown): boolean =>
  value === undefined || value === null || value === "" || (Array.isArray(value) && value.length === 0);

function readList(spec: ParameterSpec, raw: unknown): Read<string[]> {
  const items: unknown[] = Array.isArray(raw)
    ? raw
    : typeof raw === "string"
      ? raw.split(",").map((item) => item.trim())
      : [raw];
  const value: string[] = [];
  for (const item of items) {
    const read = readValue(spec, item);
    if ("must" in read) return read;
    value.push(String(read.value));
  }
  return { value };
}

function readValue(spec: ParameterSpec, raw: unknown): Read<string | number | boolean> {
  if (typeof raw !== "string" && typeof raw !== "number" && typeof raw !== "boolean")
    return { must: "be a single value" };
  const text = String(raw);
  const { type, pattern, min_length: min = 0, max_length: max = -1 } = spec;
  // Atomist's decorators write -1 for no limit.
  const limit = max < 0 ? MAX_VALUE_LENGTH : Math.min(max, MAX_VALUE_LENGTH);
  if (text.length > limit) return { must: `have at most ${limit} characters` };
  if (text.length < min) return { must: `have at least ${min} characters` };
  if (typeof type === "object") {
    const options = type.options.map(({ value }) => value);
    return options.includes(text) ? { value: text } : { must: `be one of ${options.join(", ")}` };
  }
  if (type === "boolean") {
    const value = TRUTH.get(text.toLowerCase());
    return value === undefined ? { must: "be true or false" } : { value };
  }
  if (type === "number" && !(/^[+-]?\d+$/.test(text) && Number.isSafeInteger(Number(text))))
    return { must: "be a whole number" };
  if (pattern !== undefined && !new RegExp(pattern, spec.pattern_flags).test(text))
    return { must: spec.valid_input ? `be ${spec.valid_input}` : `match /${pattern}/` };
  return { value: type === "number" ? Number(text) : text };
}
