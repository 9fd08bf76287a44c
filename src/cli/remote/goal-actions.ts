import {
  ApproveGoalDocument,
  CancelGoalDocument,
  ReplanDocument,
  RetryGoalDocument,
  RollBackGoalDocument,
  type ShownGoalFragment,
  type ShownSetFragment,
} from "../../protocol/generated/cli.js";
import { hasEnded, type GoalState } from "../../protocol/goal-states.js";
import { codeOf, SdmError } from "../../support/errors.js";
import { goalCells, slugOf, triggerOf } from "../print/goals.js";
import { plain, print } from "../print/output.js";
import { findHub } from "./find-hub.js";
import { currentSets, goalsNamed, type FoundGoal, type TargetOptions } from "./target.js";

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
  print([slugOf(set), name, state, description].join("  "));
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
  const sets = await currentSets(graph, target, options);
  const places = new Set(sets.map((set) => `${triggerOf(set)} by ${plain(set.registration)}`));
  const [set] = sets;
  if (!set || places.size > 1) {
    throw new SdmError(
      "usage",
      `That commit was planned for ${[...places].join(" and for ")}. Pick one with --branch or --machine.`,
    );
  }
  await graph.request(ReplanDocument, { goalSetId: set.id });
  print(`${slugOf(set)} is being planned again by ${plain(set.registration)}.`);
}
