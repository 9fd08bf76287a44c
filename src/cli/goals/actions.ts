import type { GraphClient } from "../../client/graph-client.js";
import {
  ApproveGoalDocument,
  CancelGoalDocument,
  RetryGoalDocument,
  RollBackGoalDocument,
  type ShownGoalFragment,
  type ShownSetFragment,
} from "../../protocol/generated/cli.js";
import { hasEnded, type GoalState } from "../../protocol/goals/goal-states.js";
import { codeOf, messageOf, SdmError } from "../../support/errors.js";
import { goalCells, goalJson, slugOf, triggerJson, triggerOf } from "../print/goals.js";
import { printJson } from "../print/json.js";
import { plain, print, remark, shellWord } from "../print/output.js";
import { findHub } from "../remote/find-hub.js";
import { findTarget } from "../remote/target.js";
import {
  currentSets,
  findSets,
  goalsNamed,
  goalsOf,
  standingSets,
  type FoundGoal,
  type TargetOptions,
} from "./find-goals.js";
import { approveForks } from "./forks.js";

/** One commit can have a goal of this name on two branches or machines. It is never guessed which is meant. */
function soleGoal(sets: ShownSetFragment[], name: string, applies: (state: GoalState) => boolean): FoundGoal {
  const named = goalsNamed(sets, name);
  const fitting = named.filter(({ goal }) => applies(goal.state));
  const places = new Set(fitting.map(({ set }) => `${triggerOf(set)} by ${plain(set.registration)}`));
  if (places.size > 1) {
    const advice = "Pick one with --branch, --machine, OWNER/REPO@TAG or OWNER/REPO#NUMBER.";
    throw new SdmError("usage", `"${name}" was planned for ${[...places].join(" and for ")}. ${advice}`);
  }
  // With none that fits, the hub says why.
  return fitting[0] ?? named[0];
}

async function lookUp(
  text: string,
  options: TargetOptions,
): Promise<{ graph: GraphClient; sets: ShownSetFragment[] }> {
  const { graph } = findHub(options);
  return { graph, sets: await currentSets(graph, await findTarget(graph, text), options) };
}

/** Changes each goal, and shows it as it then is. */
async function change(
  found: FoundGoal[],
  { json }: TargetOptions,
  request: (id: string) => Promise<{ goal: ShownGoalFragment }>,
  onRefusal = (error: unknown): void => {
    remark(plain(messageOf(error)));
    process.exitCode = 1;
  },
): Promise<void> {
  const goals: object[] = [];
  for (const { set, goal: before } of found) {
    const answer = await request(before.id).catch((error: unknown) => {
      if (found.length === 1 || codeOf(error) !== "conflict") throw error;
      onRefusal(error);
    });
    if (!answer) continue;
    goals.push({ ...triggerJson(set), ...goalJson(answer.goal) });
    const [name, state, , description] = goalCells(answer.goal);
    if (!json) print([slugOf(set), triggerOf(set), name, state, description].join("  "));
  }
  if (json) printJson({ goals });
}

const isWaiting = (state: GoalState): boolean => state.startsWith("waiting_for");

export async function approve(text: string, name: string | undefined, options: TargetOptions): Promise<void> {
  if (name === undefined) return approveWithoutGoal(text, options);
  const { graph, sets } = await lookUp(text, options);
  await change([soleGoal(sets, name, isWaiting)], options, (id) =>
    graph.request(ApproveGoalDocument, { id }),
  );
}

/** That is for a fork's commit. A goal is never approved unnamed, so otherwise this only says what waits. */
async function approveWithoutGoal(text: string, options: TargetOptions): Promise<void> {
  const { graph } = findHub(options);
  const target = await findTarget(graph, text);
  if (await approveForks(graph, target, text, options)) return;
  const waiting = goalsOf(standingSets(await findSets(graph, target, options))).filter(({ goal }) =>
    isWaiting(goal.state),
  );
  if (waiting.length === 0) {
    throw new SdmError(
      "not-found",
      "No goal and no pull request from a fork waits there. sdm status shows which do.",
    );
  }
  const commands = waiting.map(({ set, goal }) =>
    plain(`  sdm approve ${shellWord(slugOf(set))} ${shellWord(goal.uniqueName)}`),
  );
  throw new SdmError("usage", ["Name the goal to approve:", ...new Set(commands)].join("\n"));
}

export async function retry(text: string, name: string | undefined, options: TargetOptions): Promise<void> {
  const { graph, sets } = await lookUp(text, options);
  const found =
    name === undefined
      ? goalsOf(sets).filter(({ goal }) => goal.state === "failure")
      : [soleGoal(sets, name, (state) => hasEnded(state) && state !== "success")];
  if (found.length === 0)
    print("No goal of that commit has failed. Name one that was stopped or canceled, or use sdm replan.");
  await change(found, options, (id) => graph.request(RetryGoalDocument, { id }));
}

export async function rollback(text: string, name: string, options: TargetOptions): Promise<void> {
  const { graph, sets } = await lookUp(text, options);
  await change([soleGoal(sets, name, hasEnded)], options, (id) =>
    graph.request(RollBackGoalDocument, { id }),
  );
}

export async function cancel(
  text: string,
  name: string | undefined,
  options: TargetOptions & { reason?: string },
): Promise<void> {
  const { graph, sets } = await lookUp(text, options);
  const isOpen = (state: GoalState): boolean => !hasEnded(state);
  const found =
    name === undefined
      ? goalsOf(sets).filter(({ goal }) => isOpen(goal.state))
      : [soleGoal(sets, name, isOpen)];
  if (found.length === 0) print("Every goal of that commit has ended already.");
  const { reason } = options;
  // One of several may have ended meanwhile, not least because what it waits for was just canceled.
  await change(
    found,
    options,
    (id) => graph.request(CancelGoalDocument, { id, reason }),
    () => undefined,
  );
}
