import { isGlob, repoTest } from "../../../../src/protocol/globs.js";

/** While it is edited, every repository is `*`, and so an empty list can mean none. */
export interface Choice {
  repos: string[];
  excludeRepos: string[];
}

export const ALL = "*";

export const choiceOf = (stored?: Choice): Choice => ({
  repos: stored?.repos.length ? stored.repos : [ALL],
  excludeRepos: stored?.excludeRepos ?? [],
});

export function storedOf({ repos, excludeRepos }: Choice): Choice {
  if (repos.length === 0) throw new Error("Choose at least one repository, or all of them.");
  return { repos: repos.join() === ALL ? [] : repos, excludeRepos };
}

export const testOf = (choice: Choice): ((slug: string) => boolean) =>
  choice.repos.length === 0 ? () => false : repoTest(choice);

export const without = ({ repos, excludeRepos }: Choice, isGone: (entry: string) => boolean): Choice => ({
  repos: repos.filter((entry) => !isGone(entry.toLowerCase())),
  excludeRepos: excludeRepos.filter((entry) => !isGone(entry.toLowerCase())),
});

export function withEntry(choice: Choice, entry: string, isOn: boolean): Choice {
  const rest = without(choice, (other) => other === entry.toLowerCase());
  // A name that the globs already decide needs no entry.
  if (!isGlob(entry) && testOf(rest)(entry) === isOn) return rest;
  const list = isOn ? "repos" : "excludeRepos";
  return { ...rest, [list]: [...rest[list], entry] };
}

/** All of an owner's repositories, also those to come, or none. `slugs` are the ones that it has now. */
export function withOwner(choice: Choice, owner: string, slugs: readonly string[], isOn: boolean): Choice {
  const rest = without(choice, (entry) => entry.startsWith(`${owner.toLowerCase()}/`));
  const isDecided = isOn ? rest.repos.includes(ALL) : !slugs.some(testOf(rest));
  const next = isDecided ? rest : withEntry(rest, `${owner}/*`, isOn);
  // Only a name overrides a wider exclusion.
  const selects = testOf(next);
  return isOn ? { ...next, repos: [...next.repos, ...slugs.filter((slug) => !selects(slug))] } : next;
}

export function describeChoice({ repos, excludeRepos }: Choice): string {
  const some = (list: string[]): string =>
    list.slice(0, 3).join(", ") +
    (list.length > 3 ? ` and ${(list.length - 3).toLocaleString("en")} more` : "");
  const included = repos.length === 0 || repos.includes(ALL) ? "All repositories" : some(repos);
  return excludeRepos.length > 0 ? `${included}, but not ${some(excludeRepos)}` : included;
}
