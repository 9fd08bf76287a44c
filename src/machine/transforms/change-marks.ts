import { createHash } from "node:crypto";
import { OUR_IDENTITY } from "../../git/environment.js";
import type { GitCommit } from "../../git/types.js";

/**
 * A transform's commit ends with `Sdm-Transform: KEY CHANGE`. That line is all the memory that a later run
 * needs to tell its own work from a person's, and to repeat nothing.
 */
export interface Mark {
  /** Names the transform and its parameters. */
  key: string;
  /** Names the lines that it changed. */
  change: string;
}

/** The same for every run with these parameters, so that it can also name a branch. */
export function keyOf(name: string, parameters: Record<string, unknown>): string {
  const slug = name
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "")
    .slice(0, 60);
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  if (given.length === 0 && slug !== "") return slug;
  const sorted = given.sort(([one], [other]) => (one < other ? -1 : 1));
  const hash = createHash("sha256")
    .update(JSON.stringify([name, sorted]))
    .digest("hex");
  return [slug, hash.slice(0, 8)].filter(Boolean).join("-");
}

export const marked = (message: string, { key, change }: Mark): string =>
  `${message.trim()}\n\nSdm-Transform: ${key} ${change}`;

export function markIn(message: string): Mark | undefined {
  const [, key, change] = /^Sdm-Transform: (\S+) (\w+)\s*$/m.exec(message) ?? [];
  return key && change ? { key, change } : undefined;
}

export function bears(message: string, mark: Mark): boolean {
  const found = markIn(message);
  return found?.key === mark.key && found.change === mark.change;
}

/** A person who amends or rebases our commit becomes its committer. */
export const isOwn = ({ message, committer }: GitCommit, { key }: Mark): boolean =>
  markIn(message)?.key === key && committer.email === OUR_IDENTITY.email;
