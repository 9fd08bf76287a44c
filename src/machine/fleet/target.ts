import { existsSync } from "node:fs";
import { join } from "node:path";
import { withoutCredentials } from "../../git/names.js";
import { listRefs } from "../../git/refs.js";
import { localPathOf } from "../../git/remote.js";
import type { Mirror, Mirrors, Remote, RemoteRefs } from "../../git/types.js";
import type { RepoRef } from "../../project/project.js";

export interface PullRequestLink {
  number: number;
  url: string;
  state: "open" | "closed" | "merged";
}

/** What a repository's forge does for us, through the hub or directly. Its calls wait out rate limits. */
export interface PullRequests {
  /** The newest between these branches, in any state. */
  find(branches: { head: string; base: string }): Promise<PullRequestLink | undefined>;
  ensure(draft: { head: string; base: string; title: string; body: string }): Promise<PullRequestLink>;
}

/** One repository to transform or inspect. */
export interface RepoTarget {
  /** With `branch` or `sha`, work starts there, and not at the default branch. */
  id: RepoRef;
  remote: Remote;
  isArchived?(this: void): Promise<boolean>;
  /** Undefined for a repository that is on no forge. */
  pullRequests?: PullRequests;
}

export interface NewRepo {
  owner: string;
  name: string;
  description?: string;
  isPrivate: boolean;
}

/** Where repositories are found and made: by way of the hub, or straight on a forge. */
export interface Fleet {
  /** One by its name, all of an owner, or with neither all that are known. */
  find(scope: { owner?: string; name?: string }): Promise<RepoTarget[]>;
  /**
   * Undefined if the name is taken. `id.branch` is the default branch that it expects. It has `remove` only
   * if this call made it.
   */
  create(repo: NewRepo): Promise<(RepoTarget & { remove?(): Promise<unknown> }) | undefined>;
}

/** Whether a repository that exists is what a generator leaves when it is killed before its push. */
export const isUnfinished = (
  found: { isEmpty: boolean; isArchived: boolean; isPrivate?: boolean | null },
  wanted: NewRepo,
): boolean => found.isEmpty && !found.isArchived && found.isPrivate === wanted.isPrivate;

/** A repository that is on no forge that we know, by its URL or absolute path. */
export function plainTarget(url: string): RepoTarget {
  const parts = withoutCredentials(url)
    .replace(/\/?(\.git)?\/?$/, "")
    .split(/[/:]/)
    .filter(Boolean);
  const id = { owner: parts.at(-2) ?? "local", repo: parts.at(-1) ?? "repo", url: withoutCredentials(url) };
  return { id, remote: { id: id.url, url } };
}

export const slugOf = ({ owner, repo }: RepoRef): string => `${owner}/${repo}`;

/** The commit that work on a repository starts from. */
export interface Start {
  mirror: Mirror;
  id: RepoRef & { branch: string; sha: string };
  /** Where the repository had its branches and tags a moment ago. */
  refs: RemoteRefs["refs"];
}

/** Asks the repository where its branches are, and brings its mirror up to date. */
export async function findStart(
  { id, remote }: RepoTarget,
  mirrors: Mirrors,
  signal: AbortSignal,
): Promise<Start | { skip: string }> {
  const listing = await listRefs(remote, { signal });
  const branches = [...listing.refs.keys()].flatMap((ref) => /^refs\/heads\/(.+)/.exec(ref)?.[1] ?? []);
  if (branches.length === 0) return { skip: "it has no commits" };
  const branch = id.branch ?? defaultBranchOf(remote, listing.head, branches);
  if (branch === undefined) return { skip: "it has no default branch" };
  const tip = listing.refs.get(`refs/heads/${branch}`);
  if (tip === undefined) return { skip: `it has no branch ${branch}` };
  const mirror = mirrors.of(remote);
  const sha = await mirror.ensureCommit(id.sha ?? tip, { signal });
  return { mirror, id: { ...id, branch, sha }, refs: listing.refs };
}

function defaultBranchOf(remote: Remote, head: string | undefined, branches: string[]): string | undefined {
  const path = localPathOf(remote);
  // In somebody's working copy, HEAD only says what they are working on.
  const isCheckedOut = path !== undefined && existsSync(join(path, ".git"));
  const candidates = isCheckedOut ? ["main", "master", head] : [head, "main", "master"];
  return (
    candidates.find((name) => name !== undefined && branches.includes(name)) ??
    (branches.length === 1 ? branches[0] : undefined)
  );
}
