import { repoTest, type RepoChoice } from "../../protocol/globs.js";
import { slugOf } from "../repos/names.js";
import { matches } from "../secrets/scope.js";
import type { Settings } from "./tables.js";

/** A schedule tries every repository, against lists of thousands. */
const tests = new WeakMap<RepoChoice, (slug: string) => boolean>();

export function selectsRepo(choice: RepoChoice, repo: { owner: string; name: string }): boolean {
  const test = tests.get(choice) ?? repoTest(choice);
  tests.set(choice, test);
  return test(slugOf(repo));
}

export const selectsRef = ({ refs }: Pick<Settings, "refs">, name: string): boolean =>
  refs.length === 0 || refs.some((pattern) => matches(pattern, name));
