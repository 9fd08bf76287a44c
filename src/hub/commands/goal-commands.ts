import type { GoalState } from "../../protocol/goals/goal-states.js";
import { SdmError } from "../../support/errors.js";
import { reposLinkedTo } from "../chat/channels.js";
import { channelOf } from "../chat/names.js";
import { approveFork } from "../forks/approve-fork.js";
import { allows, type Intervention } from "../goals/allows.js";
import { approveGoal, cancelGoal, retryGoal } from "../goals/interventions.js";
import { oneRepoNamed } from "../repos/names.js";
import type { BuiltInAnswer, BuiltInCall } from "./built-in.js";
import { asCaller } from "./requester.js";

const MAX_CHOICES = 25;
const waiting: GoalState[] = ["waiting_for_approval", "waiting_for_pre_approval"];

const actions = {
  approve: { act: approveGoal, done: "approved", states: waiting },
  retry: { act: retryGoal, done: "retried", states: ["failure", "stopped", "canceled"] as GoalState[] },
  cancel: {
    act: cancelGoal,
    done: "canceled",
    states: ["planned", "pre_approved", "requested", "in_process", "approved", ...waiting] as GoalState[],
  },
};

/** Where to look. None means everywhere. */
async function repoIdsOf({ hub: { store }, place, values }: BuiltInCall): Promise<string[]> {
  const repos = values.repo
    ? [await oneRepoNamed(store.db, values.repo)]
    : await reposLinkedTo(store.db, channelOf(place));
  return repos.map(({ id }) => id);
}

/** Acts on the goal with that id, or on the only one of that name that it can apply to. Otherwise asks which. */
export async function actOnGoal(kind: Intervention, call: BuiltInCall): Promise<BuiltInAnswer> {
  const { hub, requester, values } = call;
  const { act, done, states } = actions[kind];
  const { db } = hub.store;
  const goals = db
    .selectFrom("goal")
    .innerJoin("repo", "repo.id", "goal.repoId")
    .selectAll("goal")
    .select(["owner", "repo.name as repo"]);
  let found = await goals.where("goal.id", "=", values.goal ?? "").execute();
  if (found.length === 0) {
    const repoIds = await repoIdsOf(call);
    const candidates = await goals
      .innerJoin("goalSet", "goalSet.id", "goal.goalSetId")
      .where((where) => where.and({ error: null, replannedBy: null, heldBackBy: null }))
      .where("state", "in", states)
      .$if(repoIds.length > 0, (query) => query.where("goal.repoId", "in", repoIds))
      .$if(!!values.sha, (query) => query.where("goal.sha", "like", `${values.sha?.toLowerCase()}%`))
      .$if(!!values.goal, (query) =>
        query.where((where) => where.or({ uniqueName: values.goal, "goal.name": values.goal })),
      )
      .orderBy("goal.id", "desc")
      .limit(MAX_CHOICES)
      .execute();
    found = candidates.filter((goal) => allows(goal, kind));
  }
  const options = found.map(({ id, uniqueName, owner, repo, sha }) => ({
    value: id,
    description: `${uniqueName} of ${owner}/${repo}@${sha.slice(0, 7)}`,
  }));
  const [first] = options;
  if (!first)
    throw new SdmError(
      "not-found",
      `There is no goal ${values.goal ? `"${values.goal}" ` : ""}to ${kind} here.`,
    );
  if (options.length > 1 || !values.goal)
    return {
      name: "goal",
      description: `The goal to ${kind}`,
      required: true,
      type: { kind: "single", options },
    };
  await act({ hub, caller: asCaller(requester) }, first.value);
  return `${requester.name} ${done} ${first.description}.`;
}

export async function approveForkAt(call: BuiltInCall): Promise<BuiltInAnswer> {
  const { hub, requester, values } = call;
  const sha = values.sha?.toLowerCase() ?? "";
  const repoIds = await repoIdsOf(call);
  const pulls = await hub.store.db
    .selectFrom("pullRequest")
    .innerJoin("repo", "repo.id", "pullRequest.repoId")
    .select(["pullRequest.id", "number", "owner", "repo.name"])
    .where((where) => where.and({ fromFork: 1, state: "open", headSha: sha }))
    .$if(repoIds.length > 0, (query) => query.where("repoId", "in", repoIds))
    .limit(MAX_CHOICES)
    .execute();
  if (pulls.length === 0)
    throw new SdmError(
      "not-found",
      `No open pull request from a fork is at ${sha} here. It may have moved on.`,
    );
  for (const { id } of pulls) await approveFork({ hub, caller: asCaller(requester) }, id, sha);
  const names = pulls.map(({ owner, name, number }) => `${owner}/${name}#${number}`).join(", ");
  return `${requester.name} approved ${names} at ${sha.slice(0, 7)}.`;
}
