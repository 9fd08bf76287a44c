import { z } from "zod";

export const MAX_PARAMETERS = 100;
export const MAX_VALUE_LENGTH = 100_000;

export function isPattern(source: string, flags?: string): boolean {
  try {
    new RegExp(source, flags);
    return true;
  } catch {
    return false;
  }
}

const choices = z.object({
  kind: z.enum(["single", "multiple"]).default("single"),
  options: z.array(z.object({ value: z.coerce.string(), description: z.string().optional() })).max(1000),
});

/** A value that a command asks its caller for. Atomist's client sends the fields that have no comment. */
export const parameterSpec = z
  .object({
    name: z.string().min(1).max(200),
    display_name: z.string().optional(),
    description: z.string().optional(),
    required: z.boolean().default(true),
    displayable: z.boolean().optional(),
    default_value: z.union([z.coerce.string().array(), z.coerce.string()]).optional(),
    pattern: z.string().optional(),
    /** Such as `i`. */
    pattern_flags: z.string().optional(),
    valid_input: z.string().optional(),
    min_length: z.number().optional(),
    max_length: z.number().optional(),
    type: z.union([z.enum(["string", "number", "boolean", "freeChoices"]), choices]).optional(),
    order: z.number().optional(),
    group: z.unknown().optional(),
    control: z.string().optional(),
  })
  .refine(({ pattern = "", pattern_flags }) => isPattern(pattern, pattern_flags), {
    error: "must be a regular expression",
    path: ["pattern"],
  });

export type ParameterSpec = z.infer<typeof parameterSpec>;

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

const text = z.union([z.string(), z.number(), z.boolean()]).transform(String);

/** Values on the wire. Atomist's client may write a number, or no value at all. */
export const namedValues = z
  .array(z.object({ name: z.string(), value: z.union([text, z.array(text)]).nullish() }))
  .max(2 * MAX_PARAMETERS);

export type NamedValues = z.infer<typeof namedValues>;

export const toNamedValues = (values: Readonly<Record<string, ParameterValue>>): NamedValues =>
  Object.entries(values).map(([name, value]) => ({ name, value: toParameterText(value) }));

export const fromNamedValues = (values: NamedValues): Record<string, ParameterText> =>
  Object.fromEntries(values.flatMap(({ name, value }) => (value == null ? [] : [[name, value]])));
