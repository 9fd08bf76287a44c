import { SdmError } from "../../support/errors.js";

/** Such a word is a parameter also among words that are not, as after `--repo` or in a command's intent. */
export const isPair = (word: string): boolean => /^[\w.-]+=/.test(word);

/** The values of `key=value` words. A key that is repeated gives a list. */
export function parsePairs(words: readonly string[]): Record<string, string | string[]> {
  const values = new Map<string, string | string[]>();
  for (const [index, word] of words.entries()) {
    const [, key, value = ""] = /^([^=\s]+)=(.*)$/s.exec(word) ?? [];
    if (key === undefined) {
      // The word is not repeated, since it may be a token.
      throw new SdmError(
        "usage",
        `Write each parameter as key=value. Number ${index + 1} is not written so.`,
      );
    }
    const earlier = values.get(key);
    values.set(key, earlier === undefined ? value : [earlier, value].flat());
  }
  return Object.fromEntries(values);
}
