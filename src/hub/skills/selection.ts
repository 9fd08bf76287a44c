import { matches } from "../secrets/scope.js";
import type { Settings } from "./tables.js";

/** A whole name counts for more than a glob, and between equals an exclusion wins. */
export function selectsRepo(
  { repos, excludeRepos }: Pick<Settings, "repos" | "excludeRepos">,
  repo: { owner: string; name: string },
): boolean {
  const slug = `${repo.owner}/${repo.name}`.toLowerCase();
  const names = (pattern: string): boolean => pattern.toLowerCase() === slug;
  const covers = (pattern: string): boolean => pattern === "*" || matches(pattern.toLowerCase(), slug);
  if (excludeRepos.some(names)) return false;
  if (repos.some(names)) return true;
  return !excludeRepos.some(covers) && (repos.length === 0 || repos.some(covers));
}

export const selectsRef = ({ refs }: Pick<Settings, "refs">, name: string): boolean =>
  refs.length === 0 || refs.some((pattern) => matches(pattern, name));
