import type { GraphClient } from "../../client/graph-client.js";
import {
  FindPullRequestDocument,
  FindRevisionDocument,
  FindSetsDocument,
  type ShownGoalFragment,
  type ShownSetFragment,
} from "../../protocol/generated/cli.js";
import { SdmError } from "../../support/errors.js";
import { plain, shellWord } from "../print/output.js";
import type { HubOptions } from "../remote/find-hub.js";
import type { Target } from "../remote/target.js";

export interface TargetOptions extends HubOptions {
  machine?: string;
  branch?: string;
}

export interface FoundGoal {
  goal: ShownGoalFragment;
  set: ShownSetFragment;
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

/** The target's revision, if it is the name of a branch or a tag on this commit and not the commit's id. */
export const refNameOf = ({ revision }: Target, sha: string | undefined): string | undefined =>
  revision !== undefined && !sha?.startsWith(revision.toLowerCase()) ? revision : undefined;

async function pullRequestIds(graph: GraphClient, repoIds: string[], number: number): Promise<string[]> {
  const found = await Promise.all(
    repoIds.map((repoId) => graph.request(FindPullRequestDocument, { repoId, number })),
  );
  return found.flatMap(({ PullRequest }) => PullRequest.map(({ id }) => id));
}

/** The goal sets of a repository, or of one commit or pull request of it, newest first. */
export async function findSets(
  graph: GraphClient,
  target: Target,
  options: TargetOptions,
): Promise<ShownSetFragment[]> {
  const { repoIds, revision, pullRequest } = target;
  const shas = revision && (await Promise.all(repoIds.map((id) => commitOf(graph, id, revision))));
  const { SdmGoalSet } = await graph.request(FindSetsDocument, {
    repoId: repoIds,
    sha: shas ? shas.flatMap((sha) => sha ?? []) : undefined,
    triggerId: pullRequest === undefined ? undefined : await pullRequestIds(graph, repoIds, pullRequest),
    branch: options.branch,
    registration: options.machine,
    first: 100,
  });
  // Other branches and tags can be on the same commit, and have goals of the same names.
  return SdmGoalSet.filter((set) => {
    const name = set.tag?.name ?? set.task?.tag ?? set.branch;
    return (refNameOf(target, set.sha) ?? name) === name && !(options.branch && set.pullRequest);
  });
}

/** Of sets that are newest first, those of the latest commit that no replan has replaced. */
export function standingSets(sets: ShownSetFragment[]): ShownSetFragment[] {
  const replaces = (later: ShownSetFragment, set: ShownSetFragment): boolean =>
    later.triggerId === set.triggerId && later.registration === set.registration && later.replan > set.replan;
  const latest = sets.filter(({ sha }) => sha === sets[0]?.sha);
  return latest.filter((set) => !latest.some((later) => replaces(later, set)));
}

/** The standing plans of one commit. Never empty. */
export async function currentSets(
  graph: GraphClient,
  target: Target,
  options: TargetOptions,
): Promise<ShownSetFragment[]> {
  const sets = standingSets(await findSets(graph, target, options));
  if (sets.length === 0) throw new SdmError("not-found", noGoalsFor(target));
  return sets;
}

export function noGoalsFor({ slug, revision, pullRequest }: Target): string {
  const text = slug + (pullRequest === undefined ? (revision ? `@${revision}` : "") : `#${pullRequest}`);
  const next =
    pullRequest === undefined
      ? `A push brings them, and so does: sdm replan ${shellWord(text)}`
      : "sdm status shows what has.";
  return plain(`No goals have been planned for ${text}. ${next}`);
}

export const goalsOf = (sets: ShownSetFragment[]): FoundGoal[] =>
  sets.flatMap((set) => set.goals.map((goal) => ({ goal, set })));

export const namesOf = (found: FoundGoal[]): string =>
  plain([...new Set(found.map(({ goal }) => goal.uniqueName))].join(", ") || "none");

/** The goals with this unique name, or else with this display name. Never empty. */
export function goalsNamed(sets: ShownSetFragment[], name: string): [FoundGoal, ...FoundGoal[]] {
  const all = goalsOf(sets);
  const exact = all.filter(({ goal }) => goal.uniqueName === name);
  const [first, ...others] = exact.length > 0 ? exact : all.filter(({ goal }) => goal.name === name);
  if (first) return [first, ...others];
  throw new SdmError(
    "not-found",
    `That commit has no goal named "${plain(name)}". Its goals: ${namesOf(all)}.`,
  );
}
