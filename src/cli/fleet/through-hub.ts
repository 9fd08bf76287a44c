import { SdmError } from "../../support/errors.js";
import { exec } from "../chat/exec.js";
import { isSlug, namesRepos, type RepoOptions } from "./find-repos.js";
import type { Given, RunOptions } from "./local-run.js";

/** Has the hub's machine run the command, as chat would, and prints its answers. */
export function throughHub(name: string, given: Given, { hub, data, json }: RunOptions): Promise<void> {
  const words = Object.entries(given).flatMap(([key, value]) =>
    [value ?? []].flat().map((one) => `${key}=${one}`),
  );
  return exec([name, ...words], { hub: hub === true ? undefined : hub, data, json });
}

/** The parameters that choose the same repositories as these options. */
export function hubTargets(options: RepoOptions): Given {
  const { repo, org = [], all, match } = options;
  if (!namesRepos(options)) return {};
  if (repo?.some((place) => !isSlug(place)) || [repo, all, ...org].filter(Boolean).length > 1) {
    throw new SdmError(
      "usage",
      "With --hub, give either --repo with names such as acme/shop, or one --org, or --all.",
    );
  }
  return repo ? { "targets.repo": repo } : { "targets.owner": org[0], "targets.repos": match ?? ".*" };
}
