import { SdmError, codeOf, messageOf } from "../../support/errors.js";
import { plain, shellWord } from "../print/output.js";
import { readSecretValue } from "../input/secret-input.js";

/** The stored values with `key=value` words over them. A repeated key gives a list, and `key=` unsets one. */
export function withPairs(stored: unknown, pairs: readonly string[] = []): Record<string, unknown> {
  const given = new Map<string, string | string[]>();
  for (const pair of pairs) {
    const [, key, value = ""] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    // The word is not repeated, since it may be a token.
    if (key === undefined)
      throw new SdmError("usage", "Write each value as key=value. A secret comes from standard input.");
    const earlier = given.get(key);
    given.set(key, earlier === undefined ? value : [earlier, value].flat());
  }
  const all = [...new Map([...Object.entries(stored ?? {}), ...given])];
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

/** All that the hub can find invalid here came from the command line or a file. */
export function asUsage(error: unknown): never {
  throw codeOf(error) === "invalid" ? new SdmError("usage", messageOf(error)) : error;
}
