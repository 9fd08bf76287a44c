import picomatch from "picomatch";

export const isGlob = (text: string): boolean => /[*?[{\\]/.test(text);

/** Without extended patterns, since `(a|b)` and `!(a)` would make a glob wider than it looks. */
export function globTest(pattern: string): (name: string) => boolean {
  if (pattern === "") return (name) => name === "";
  const test = picomatch(pattern.replace(/[()|]/g, "\\$&"), { dot: true, noextglob: true });
  return (name) => name === pattern || test(name);
}

export interface RepoChoice {
  /** Each is `owner/name` or a glob. Empty for every repository. */
  repos: readonly string[];
  excludeRepos: readonly string[];
}

/** Tests `owner/name`. A whole name counts for more than a glob, and between equals an exclusion wins. */
export function repoTest({ repos, excludeRepos }: RepoChoice): (slug: string) => boolean {
  const [included, excluded] = [listTest(repos), listTest(excludeRepos)];
  return (given) => {
    const slug = given.toLowerCase();
    if (excluded.names.has(slug)) return false;
    if (included.names.has(slug)) return true;
    return !excluded.covers(slug) && (repos.length === 0 || included.covers(slug));
  };
}

function listTest(patterns: readonly string[]): { names: Set<string>; covers: (slug: string) => boolean } {
  const names = new Set(patterns.map((pattern) => pattern.toLowerCase()));
  const tests = [...names].filter(isGlob).map(globTest);
  return { names, covers: (slug) => names.has("*") || tests.some((test) => test(slug)) };
}
