import { SdmError } from "../../support/errors.js";
import { parsePairs } from "../input/pairs.js";
import { plain, shellWord } from "../print/output.js";
import { readSecretValue } from "../input/secret-input.js";

/** The stored values with `key=value` words over them. `key=` unsets one. */
export function withPairs(stored: unknown, pairs: readonly string[] = []): Record<string, unknown> {
  const all = Object.entries({ ...(stored ?? {}), ...parsePairs(pairs) });
  return Object.fromEntries(all.filter(([, value]) => value !== ""));
}

/** One secret is all of standard input, and several are a line each. */
export async function readSecrets(
  names: readonly string[],
  command: string,
): Promise<Record<string, string>> {
  if (names.length === 0) return {};
  const input = await readSecretValue(names.join(", "), command);
  const values = names.length === 1 ? [input] : input.replace(/\n+$/, "").split("\n");
  if (values.length === names.length)
    return Object.fromEntries(names.map((name, index) => [name, values[index]!]));
  throw new SdmError(
    "usage",
    `Pipe in one line for each of these secrets, in this order: ${names.join(", ")}.`,
  );
}

export const asPairs = (values: unknown): string[] =>
  Object.entries(values ?? {}).map(([key, value]) => plain(`${key}=${shellWord(String(value))}`));
