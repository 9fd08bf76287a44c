import { type ParameterDefinition, parameterValues, SdmError } from "../../index.js";
import type { DeclaredParameter } from "../api/decorators.js";
import { NAMED_PATTERNS } from "../api/operations.js";
import { javaRegex } from "../model/java-regex.js";

export type RugParameters = Record<string, ParameterDefinition>;

/** Rug's declarations as the machine's. A field's initial value is its default. */
export function definitionsOf(declared: DeclaredParameter[], instance: object): RugParameters {
  const definitionOf = (parameter: DeclaredParameter): ParameterDefinition => {
    const {
      name,
      pattern = "@any",
      description,
      displayName,
      validInput,
      displayable,
      minLength,
      maxLength,
    } = parameter;
    const initial =
      "default" in parameter || "parameters" in instance
        ? parameter.default
        : (instance as Record<string, string>)[name];
    const definition = {
      description,
      displayName,
      displayable,
      validInput:
        validInput ??
        (pattern.startsWith("@") ? `a valid ${pattern.slice(1).replaceAll("_", " ")}` : undefined),
      minLength,
      maxLength,
      pattern: patternOf(name, pattern),
      required: initial == null && parameter.required !== false,
    };
    if (initial == null) return definition;
    const withDefault = { ...definition, defaultValue: String(initial) };
    try {
      parameterValues({ [name]: withDefault }, {});
      return withDefault;
    } catch {
      // Rug never checked a default against the pattern. The field still holds it.
      return definition;
    }
  };
  const definitions = Object.fromEntries(
    declared.map((parameter) => [parameter.name, definitionOf(parameter)]),
  );
  try {
    parameterValues(definitions, {});
  } catch (error) {
    // Values are missing, of course. Anything else is wrong with the declarations.
    if (!(error instanceof SdmError && error.code === "usage")) throw error;
  }
  return definitions;
}

function patternOf(name: string, pattern: string): RegExp | undefined {
  if (pattern === "@any") return undefined;
  const named = pattern.startsWith("@") && NAMED_PATTERNS[pattern.slice(1)];
  if (named instanceof RegExp) return named;
  if (/^(\(\?\w+\))?\^.*\$$/s.test(pattern))
    return javaRegex(pattern, { whole: /\||\(\?\w*m/.test(pattern) });
  throw new SdmError(
    "config",
    `The pattern of the parameter ${name} must start with ^ and end with $, or be a Pattern constant.`,
  );
}

/** The checked values, or a `usage` error. `given` may be another Rug, whose values are inherited fields. */
export function valuesOf(definitions: RugParameters, given: object): Record<string, unknown> {
  const named = Object.keys(definitions).map(
    (name) => [name, (given as Record<string, unknown>)[name]] as const,
  );
  return parameterValues(definitions, Object.fromEntries(named));
}
