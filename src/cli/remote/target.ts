import type { GraphClient } from "../../client/graph-client.js";
import {
  FindReposDocument,
  FindRevisionDocument,
  FindSetsDocument,
  type FindReposQuery,
  type ShownGoalFragment,
  type ShownSetFragment,
} from "../../protocol/generated/cli.js";
import { SdmError } from "../../support/errors.js";
import { plain } from "../print/output.js";
import type { HubOptions } from "./find-hub.js";

export interface TargetOptions extends HubOptions {
  machine?: string;
  branch?: string;
}

export interface Target {
  owner: string;
  name: string;
  /** A commit, perhaps shortened, a branch or a tag. */
  revision: string | undefined;
}

export function parseTarget(text: string): Target {
  const [, owner, name, revision] = /^([^/]+)\/([^/@]+)(?:@(.+))?$/.exec(text) ?? [];
  if (owner && name) return { owner, name, revision };
  throw new SdmError(
    "usage",
    `"${plain(text)}" does not name a repository. Write it like team/shop or team/shop@4f2a9c1.`,
  );
}

/** Several connections can each have a repository of one name. */
export async function findRepos(
  graph: GraphClient,
  { owner, name }: Target,
): Promise<FindReposQuery["Repo"]> {
  const exact = (await graph.request(FindReposDocument, { owner, name })).Repo;
  if (exact.length > 0) return exact;
  const slug = `${owner}/${name}`;
  const known = (await graph.request(FindReposDocument, {})).Repo;
  const alike = known.filter((repo) => `${repo.owner}/${repo.name}`.toLowerCase() === slug.toLowerCase());
  if (alike.length > 0) return alike;
  const namesake = known.find((repo) => repo.name === name);
  const hint = namesake
    ? `Did you mean ${plain(namesake.owner)}/${name}?`
    : "Send it a webhook, or add it with sdm watch.";
  throw new SdmError("not-found", `The hub knows no repository ${slug}. ${hint}`);
}

export async function commitOf(
  graph: GraphClient,
  repoId: string,
  revision: string,
): Promise<string | undefined> {
  const shaPrefix = /^[0-9a-f]{4,64}$/i.test(revision) ? revision.toLowerCase() : "none";
  const { Commit, Repo, Tag } = await graph.request(FindRevisionDocument, { repoId, revision, shaPrefix });
  const named = Repo[0]?.branches[0] ?? Tag[0];
  if (named) return named.commit.sha;
  if (Commit.length > 1)
    throw new SdmError("usage", `Several commits start with ${revision}. Give more of the id.`);
  return Commit[0]?.sha;
}

/** The goal sets of a repository, or of one commit of it, newest first. */
export async function findSets(
  graph: GraphClient,
  target: Target,
  options: TargetOptions,
): Promise<ShownSetFragment[]> {
  const repoId = (await findRepos(graph, target)).map(({ id }) => id);
  const { revision } = target;
  const sha = revision
    ? (await Promise.all(repoId.map((id) => commitOf(graph, id, revision)))).flatMap((found) => found ?? [])
    : undefined;
  const { SdmGoalSet } = await graph.request(FindSetsDocument, {
    repoId,
    sha,
    branch: options.branch,
    registration: options.machine,
    first: 100,
  });
  // Other branches and tags can be on the same commit, and have goals of the same names.
  const isRefName = revision !== undefined && !sha?.some((id) => id.startsWith(revision.toLowerCase()));
  return isRefName
    ? SdmGoalSet.filter(({ branch, tag, task }) => (tag?.name ?? task?.tag ?? branch) === revision)
    : SdmGoalSet;
}

/** The plans of one commit that have not been replaced by a replan. Never empty. */
export async function currentSets(
  graph: GraphClient,
  text: string,
  options: TargetOptions,
): Promise<ShownSetFragment[]> {
  const all = await findSets(graph, parseTarget(text), options);
  const sets = all.filter(({ sha }) => sha === all[0]?.sha);
  if (sets.length === 0) {
    throw new SdmError(
      "not-found",
      `No goals have been planned for ${plain(text)}. sdm status shows what has.`,
    );
  }
  const replaces = (later: ShownSetFragment, set: ShownSetFragment): boolean =>
    later.triggerId === set.triggerId && later.registration === set.registration && later.replan > set.replan;
  return sets.filter((set) => !sets.some((later) => replaces(later, set)));
}

export interface FoundGoal {
  goal: ShownGoalFragment;
  set: ShownSetFragment;
}

/** The goals with this unique name, or else with this display name. Never empty. */
export function goalsNamed(sets: ShownSetFragment[], name: string): [FoundGoal, ...FoundGoal[]] {
  const all = sets.flatMap((set) => set.goals.map((goal) => ({ goal, set })));
  const exact = all.filter(({ goal }) => goal.uniqueName === name);
  const [first, ...others] = exact.length > 0 ? exact : all.filter(({ goal }) => goal.name === name);
  if (first) return [first, ...others];
  const names = [...new Set(all.map(({ goal }) => goal.uniqueName))].join(", ") || "none";
  throw new SdmError("not-found", plain(`That commit has no goal named "${name}". Its goals: ${names}.`));
}
