import type { GraphClient } from "../../client/graph-client.js";
import { FindReposDocument, type FindReposQuery } from "../../protocol/generated/cli.js";
import { SdmError } from "../../support/errors.js";
import { plain } from "../print/output.js";

type Repo = FindReposQuery["Repo"][number];

/** A repository that the hub knows, and perhaps one commit or pull request of it. */
export interface Target {
  /** `owner/repo`, as the hub spells it. */
  slug: string;
  /** Several connections can each have a repository of one name. Never empty. */
  repos: Repo[];
  repoIds: string[];
  /** A commit, perhaps shortened, a branch or a tag. */
  revision?: string;
  pullRequest?: number;
  /** For `.`, the branch that is checked out. */
  branchHere?: string;
}

/** `@REVISION` or `#NUMBER` may follow `OWNER/REPO`, a `REPO` that only one owner has, or `.` for this folder's HEAD. */
export async function findTarget(graph: GraphClient, text: string): Promise<Target> {
  const [, owner, name, revision, number] =
    /^(?:(@?[^/@]+)\/)?([^/@]+?)(?:@(.+)|#(\d{1,9}))?$/.exec(text) ?? [];
  if (!name || /^\.+$/.test(owner ?? "")) {
    throw new SdmError(
      "usage",
      `"${plain(text)}" does not name a repository. Write it like acme/shop, acme/shop@4f2a9c1 or, for this folder's, a dot.`,
    );
  }
  const here = name === "." && !owner ? await findHere(graph) : undefined;
  const repos = here?.repos ?? (await findNamed(graph, owner, name));
  const slugs = [...new Set(repos.map(slugOf))];
  if (!owner && slugs.length > 1) throw new SdmError("usage", plain(`Say which: ${slugs.join(" or ")}.`));
  return {
    slug: slugs[0] ?? text,
    repos,
    repoIds: repos.map(({ id }) => id),
    ...(number ? { pullRequest: Number(number) } : { revision: revision ?? here?.head }),
    branchHere: number || revision ? undefined : here?.branch,
  };
}

const slugOf = ({ owner, name }: Repo): string => `${owner}/${name}`;

export async function allRepos(graph: GraphClient): Promise<Repo[]> {
  const repos: Repo[] = [];
  for (;;) {
    const { Repo: page } = await graph.request(FindReposDocument, { offset: repos.length });
    if (page.length === 0) return repos;
    repos.push(...page);
  }
}

async function findNamed(graph: GraphClient, owner: string | undefined, name: string): Promise<Repo[]> {
  const exact = (await graph.request(FindReposDocument, { owner, name })).Repo;
  if (exact.length > 0) return exact;
  const same = (one: string, other: string): boolean => one.toLowerCase() === other.toLowerCase();
  const namesakes = (await allRepos(graph)).filter((repo) => same(repo.name, name));
  const alike = namesakes.filter((repo) => same(repo.owner, owner ?? repo.owner));
  if (alike.length > 0) return alike;
  const hint = namesakes[0]
    ? `Did you mean ${slugOf(namesakes[0])}?`
    : "sdm repos lists those it does, and sdm connect or sdm watch adds one.";
  throw new SdmError(
    "not-found",
    plain(`The hub knows no repository ${owner ? `${owner}/` : ""}${name}. ${hint}`),
  );
}

async function findHere(graph: GraphClient): Promise<{ repos: Repo[]; head?: string; branch?: string }> {
  const [{ inspectLocalRepository }, { nameOf }] = await Promise.all([
    import("../../git/local.js"),
    import("../local/local-push.js"),
  ]);
  const local = await inspectLocalRepository(".");
  const { owner, name } = nameOf(local);
  // A watched folder, or a clone of one, may have been given any name.
  const watched = (await allRepos(graph)).filter(
    ({ cloneUrl }) => cloneUrl === local.root || cloneUrl === local.originUrl,
  );
  const { head, branch } = local;
  return { repos: watched.length > 0 ? watched : await findNamed(graph, owner, name), head, branch };
}
