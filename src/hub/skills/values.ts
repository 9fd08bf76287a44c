import * as z from "zod";
import { checkParameters, type ParameterSpec } from "../../protocol/chat/parameters.js";
import type { Configurable, Values } from "../../protocol/skills.js";

export const givenValues = z
  .record(z.string(), z.unknown(), "must be a map of names to values")
  .nullish()
  .transform((given) => given ?? {});

/** Null removes a value. */
export const givenSecrets = z
  .record(z.string(), z.string("must be text").min(1, "is empty").max(65_536).nullable())
  .nullish()
  .transform((given) => given ?? {});

export type GivenSecrets = z.infer<typeof givenSecrets>;

const namesAfter = (known: readonly string[], given: GivenSecrets): string[] =>
  [...new Set([...known, ...Object.keys(given)])].filter((name) => given[name] !== null);

export const unknownName = (what: string, name: string, known: readonly { name: string }[]): string =>
  `It has no ${what} "${name}"` +
  (known.length > 0 ? `, only ${known.map((one) => one.name).join(", ")}.` : ".");

const has = (specs: readonly ParameterSpec[], name: string): boolean =>
  specs.some((spec) => spec.name === name);

/** Gives the values that were given, with their types. Defaults are left to the time of each run. */
export function checkValues(
  { parameters, secretParameters }: Configurable,
  given: { parameters: Record<string, unknown>; secrets: GivenSecrets; storedSecrets: readonly string[] },
): { values: Values; problems: string[] } {
  const checked = checkParameters(parameters, given.parameters);
  const secrets = namesAfter(given.storedSecrets, given.secrets);
  const problems = [
    ...Object.keys(given.parameters)
      .filter((name) => !has(parameters, name))
      .map((name) =>
        has(secretParameters, name)
          ? `${name} is a secret, and cannot stand among the parameters.`
          : unknownName("parameter", name, parameters),
      ),
    ...checked.problems.map(({ message }) => message),
    ...Object.keys(given.secrets)
      .filter((name) => given.secrets[name] !== null && !has(secretParameters, name))
      .map((name) => unknownName("secret", name, secretParameters)),
    ...checkParameters(secretParameters, given.secrets)
      .problems.filter(({ kind, name }) => kind === "invalid" || !secrets.includes(name))
      .map(({ message }) => `The secret ${message}`),
  ];
  const isGiven = (name: string): boolean =>
    [given.parameters[name] ?? []].flat().some((value) => value !== "");
  return {
    values: Object.fromEntries(Object.entries(checked.values).filter(([name]) => isGiven(name))),
    problems,
  };
}
