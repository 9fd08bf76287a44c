import * as z from "zod";
import { toParameterText, type ParameterText, type ParameterValue } from "./check-parameters.js";

export * from "./check-parameters.js";

export const MAX_PARAMETERS = 100;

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
