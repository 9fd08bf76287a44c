import { types } from "node:util";
import * as z from "zod";
import { checkParameters, MAX_PARAMETERS, type ParameterSpec } from "../../protocol/chat/parameters.js";
import { SdmError } from "../../support/errors.js";
import { configurationValue, type ConfigurationValue } from "../config/configuration-value.js";
import { describeValue } from "../describe-value.js";
import { parseSettings } from "../parse-settings.js";
import type { ParameterDefinitions, ParametersOf } from "./parameter-definitions.js";

interface Declared {
  name: string;
  uri: string;
  required: boolean;
}

/** Checked definitions, sorted by where each value comes from. */
export interface ParameterSet {
  specs: ParameterSpec[];
  mapped: Declared[];
  secrets: Declared[];
  configured: (ConfigurationValue & { name: string })[];
}

const choices = z.strictObject({
  kind: z.enum(["single", "multiple"]).default("single"),
  options: z
    .array(z.object({ value: z.string(), description: z.string().optional() }))
    .min(1)
    .max(1000),
});
const simpleType = z.enum(["string", "number", "boolean"]);

const asked = z
  .strictObject({
    description: z.string(),
    displayName: z.string(),
    required: z.boolean(),
    defaultValue: z.union([z.string(), z.number(), z.boolean(), z.array(z.string())]),
    type: z.union([simpleType, z.literal("freeChoices"), choices], {
      error: 'expected "string", "number", "boolean", "freeChoices" or { options: [{ value }] }',
    }),
    pattern: z.custom<RegExp>(types.isRegExp, "expected a RegExp, such as /^[a-z]+$/"),
    validInput: z.string(),
    minLength: z.int(),
    maxLength: z.int(),
    displayable: z.boolean(),
    order: z.number(),
    control: z.enum(["input", "textarea"]),
  })
  .partial();

const declared = z.strictObject({
  declarationType: z.enum(["mapped", "secret"]),
  uri: z.string().regex(/^\w+:\/\/./, "expected one of MappedParameters or Secrets"),
  required: z.boolean().default(true),
});

const configured = z.strictObject({
  path: z.string().min(1),
  type: simpleType.optional(),
  required: z.boolean().optional(),
});

/** Checks `ParameterDefinitions`. `owner` names whose they are in errors, as in `the command "deploy"`. */
export function parameterSetOf(definitions: unknown, owner: string): ParameterSet {
  const set: ParameterSet = { specs: [], mapped: [], secrets: [], configured: [] };
  if (definitions === undefined) return set;
  if (typeof definitions !== "object" || definitions === null || Array.isArray(definitions)) {
    const found = describeValue(definitions);
    throw new SdmError("config", `The parameters of ${owner} must be like { name: {} }, not ${found}.`);
  }
  const entries = Object.entries(definitions as Record<string, unknown>);
  if (entries.length > MAX_PARAMETERS) {
    throw new SdmError("config", `There are over ${MAX_PARAMETERS} parameters in ${owner}.`);
  }
  for (const [name, definition] of entries) {
    const what = `The parameter "${name}" of ${owner}`;
    if (!/^[\p{L}\p{N}_$][\p{L}\p{N}_$.-]{0,199}$/u.test(name)) {
      throw new SdmError("config", `${what} needs a name of letters, digits, "_", "-" and ".".`);
    }
    if ("declarationType" in Object(definition)) {
      const { declarationType, ...rest } = parseSettings(declared, definition, what);
      set[declarationType === "mapped" ? "mapped" : "secrets"].push({ name, ...rest });
    } else if ("path" in Object(definition)) {
      set.configured.push({ name, ...parseSettings(configured, definition, what) });
    } else {
      set.specs.push(specOf(name, parseSettings(asked, definition, what), what));
    }
  }
  return set;
}

function specOf(name: string, definition: z.infer<typeof asked>, what: string): ParameterSpec {
  const { defaultValue, pattern, minLength = 0, maxLength = -1, type = typeOf(defaultValue) } = definition;
  if (maxLength >= 0 && minLength > maxLength) {
    throw new SdmError("config", `${what} has a minLength above its maxLength.`);
  }
  const spec: ParameterSpec = {
    name,
    display_name: definition.displayName,
    description: definition.description,
    required: defaultValue === undefined && (definition.required ?? true),
    default_value: typeof defaultValue === "object" ? defaultValue : defaultValue?.toString(),
    type: type === "string" ? undefined : type,
    pattern: pattern?.source,
    pattern_flags: pattern && flagsOf(pattern),
    valid_input: definition.validInput,
    min_length: definition.minLength,
    max_length: definition.maxLength,
    displayable: definition.displayable,
    order: definition.order,
    control: definition.control,
  };
  const problem = checkParameters([spec], {}).problems.find(({ kind }) => kind === "invalid");
  if (problem) throw new SdmError("config", `${what} refuses its own defaultValue: ${problem.message}`);
  return spec;
}

/** Without those that make a pattern remember where it last matched. */
export const flagsOf = (pattern: RegExp): string | undefined =>
  pattern.flags.replace(/[gy]/g, "") || undefined;

function typeOf(value: unknown): "string" | "number" | "boolean" | "freeChoices" {
  if (Array.isArray(value)) return "freeChoices";
  return typeof value === "number" ? "number" : typeof value === "boolean" ? "boolean" : "string";
}

export interface ParameterSources {
  /** By name, as text or with their types. With no hub, mapped parameters and secrets are here too. */
  given: Readonly<Record<string, unknown>>;
  /** What the hub filled in, by URI. */
  filled?: ReadonlyMap<string, string>;
  configuration?: object;
}

/** The values with their types and defaults, or a `usage` error that names each one that is missing or wrong. */
export function parseParameters(set: ParameterSet, sources: ParameterSources): Record<string, unknown> {
  const { given, filled, configuration = {} } = sources;
  const checked = checkParameters(set.specs, given);
  const values: Record<string, unknown> = checked.values;
  const problems = checked.problems.map(({ message }) => message);
  for (const { name, uri, required } of [...set.mapped, ...set.secrets]) {
    const value = (Object.hasOwn(given, name) ? given[name] : undefined) ?? filled?.get(uri);
    if (typeof value === "string" && value !== "") values[name] = value;
    else if (required) problems.push(`${name} is required, and ${uri} gave no value.`);
  }
  if (problems.length > 0) throw new SdmError("usage", problems.join(" "));
  for (const parameter of set.configured)
    values[parameter.name] = configurationValue(configuration, parameter);
  return values;
}

/** Checks values as a command's are checked. Wrong definitions are a `config` error, and wrong values a `usage` one. */
export const parameterValues = <const Definitions extends ParameterDefinitions>(
  definitions: Definitions,
  given: Readonly<Record<string, unknown>>,
): ParametersOf<Definitions> =>
  parseParameters(parameterSetOf(definitions, "these definitions"), { given }) as ParametersOf<Definitions>;
