import type { GraphClient } from "../../client/graph-client.js";
import {
  ApproveGoalDocument,
  CancelGoalDocument,
  PlanTriggerDocument,
  ReplanDocument,
  UnplannedTriggerDocument,
  RetryGoalDocument,
  RollBackGoalDocument,
  type ShownGoalFragment,
  type ShownSetFragment,
} from "../../protocol/generated/cli.js";
import { hasEnded, type GoalState } from "../../protocol/goals/goal-states.js";
import { codeOf, SdmError } from "../../support/errors.js";
import { goalCells, slugOf, triggerOf } from "../print/goals.js";
import { plain, print } from "../print/output.js";
import { findHub } from "../remote/find-hub.js";
import {
  commitOf,
  currentSets,
  findRepos,
  findSets,
  goalsNamed,
  parseTarget,
  type FoundGoal,
  type Target,
  type TargetOptions,
} from "../remote/target.js";

/** One commit can have a goal of this name on two branches or machines. It is never guessed which is meant. */
function soleGoal(sets: ShownSetFragment[], name: string, applies: (state: GoalState) => boolean): FoundGoal {
  const named = goalsNamed(sets, name);
  const fitting = named.filter(({ goal }) => applies(goal.state));
  const places = new Set(fitting.map(({ set }) => `${triggerOf(set)} by ${plain(set.registration)}`));
  if (places.size > 1) {
    throw new SdmError(
      "usage",
      `"${name}" was planned for ${[...places].join(" and for ")}. Pick one with --branch or --machine.`,
    );
  }
  // With none that fits, the hub says why.
  return fitting[0] ?? named[0];
}

const show = (set: ShownSetFragment, goal: ShownGoalFragment): void => {
  const [name, state, , description] = goalCells(goal);
  print([slugOf(set), triggerOf(set), name, state, description].join("  "));
};

export async function approve(target: string, name: string, options: TargetOptions): Promise<void> {
  const { graph } = findHub(options);
  const { goal, set } = soleGoal(await currentSets(graph, target, options), name, (state) =>
    state.startsWith("waiting_for"),
  );
  show(set, (await graph.request(ApproveGoalDocument, { id: goal.id })).goal);
}

export async function retry(target: string, name: string, options: TargetOptions): Promise<void> {
  const { graph } = findHub(options);
  const { goal, set } = soleGoal(
    await currentSets(graph, target, options),
    name,
    (state) => hasEnded(state) && state !== "success",
  );
  show(set, (await graph.request(RetryGoalDocument, { id: goal.id })).goal);
}

export async function rollback(target: string, name: string, options: TargetOptions): Promise<void> {
  const { graph } = findHub(options);
  const { goal, set } = soleGoal(await currentSets(graph, target, options), name, hasEnded);
  show(set, (await graph.request(RollBackGoalDocument, { id: goal.id })).goal);
}

export async function cancel(
  target: string,
  name: string | undefined,
  options: TargetOptions & { reason?: string },
): Promise<void> {
  const { graph } = findHub(options);
  const sets = await currentSets(graph, target, options);
  const cancelOne = async ({ goal, set }: FoundGoal): Promise<void> =>
    show(set, (await graph.request(CancelGoalDocument, { id: goal.id, reason: options.reason })).goal);
  if (name) return cancelOne(soleGoal(sets, name, (state) => !hasEnded(state)));

  const open = sets.flatMap((set) =>
    set.goals.filter(({ state }) => !hasEnded(state)).map((goal) => ({ goal, set })),
  );
  if (open.length === 0) print("Every goal of that commit has ended already.");
  for (const found of open) {
    // It may have ended meanwhile, not least because what it waits for was just canceled.
    await cancelOne(found).catch((error: unknown) => {
      if (codeOf(error) !== "conflict") throw error;
    });
  }
}

export async function replan(target: string, options: TargetOptions): Promise<void> {
  const { graph } = findHub(options);
  if ((await findSets(graph, parseTarget(target), options)).length === 0)
    return planFirstTime(graph, parseTarget(target), options);
  const sets = await currentSets(graph, target, options);
  const places = new Set(sets.map((set) => plain(`${set.tag?.name ?? set.branch} by ${set.registration}`)));
  if (places.size > 1) {
    const advice = "Name the branch or tag after the @, or pick one with --machine.";
    throw new SdmError("usage", `That commit was planned for ${[...places].join(" and for ")}. ${advice}`);
  }
  // A branch and its pull request are both planned again; of the pushes that brought one commit, the last.
  for (const set of sets.filter(
    (one) => one === sets.find(({ triggerType }) => triggerType === one.triggerType),
  )) {
    await graph.request(ReplanDocument, { goalSetId: set.id });
    print(`${slugOf(set)} (${triggerOf(set)}) is being planned again by ${plain(set.registration)}.`);
  }
}

/** For a push that came while no machine was registered. */
async function planFirstTime(graph: GraphClient, target: Target, options: TargetOptions): Promise<void> {
  const { revision } = target;
  for (const { id: repoId } of await findRepos(graph, target)) {
    const sha = revision && (await commitOf(graph, repoId, revision));
    if (revision && !sha) continue;
    const name = revision && !sha?.startsWith(revision.toLowerCase()) ? revision : options.branch;
    const { Push, Tag } = await graph.request(UnplannedTriggerDocument, { repoId, sha, name });
    const trigger = Push[0] ?? Tag[0];
    if (!trigger) continue;
    await graph.request(PlanTriggerDocument, { id: trigger.id, machine: options.machine });
    return print("It had no plan, and is being planned now.");
  }
  throw new SdmError(
    "not-found",
    "The hub has had no such push. What was there before sdm watch needs a new commit.",
  );
}
