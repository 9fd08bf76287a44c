import { progress, resultStates } from "../../protocol/frames.js";
import type { GoalAction } from "../../protocol/goals/goal-states.js";
import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import type { MutationFinishGoalArgs } from "../graphql/generated/resolvers.js";
import { parseInput } from "../http/answers.js";
import type { Hub } from "../hub.js";
import { requireMachine, requireRole, type Caller } from "../keys/access.js";
import { slugOf } from "../repos/names.js";
import { fromJson } from "../store/columns.js";
import { getRow } from "../store/rows.js";
import type { Db } from "../store/store.js";
import { authorsOf } from "./authors.js";
import { LockedSet, type Note } from "./locked-set.js";
import type { GoalRow, GoalSetRow, Provenance } from "./tables.js";

/** Who changes a goal from outside its own run. */
export interface Actor {
  hub: Hub;
  caller: Caller;
}

/** Undefined leaves the goal as it is. */
type Decision = [GoalAction, Note] | undefined;

/** A commit, as the audit log names it. */
export async function commitOf(db: Db, { repoId, sha }: Pick<GoalSetRow, "repoId" | "sha">): Promise<string> {
  return `${slugOf(await getRow(db, "repo", repoId))}@${sha}`;
}

function intervene(
  { hub, caller }: Actor,
  goalId: string,
  decide: (goal: GoalRow, set: GoalSetRow, db: Db) => Decision | Promise<Decision>,
): Promise<GoalRow> {
  return hub.store.write(async (tx) => {
    const locked = await LockedSet.containing(hub, tx, goalId);
    const goal = locked.goal(goalId);
    const decision = await decide(goal, locked.set, tx.db);
    if (decision && !(await locked.act(goalId, ...decision))) {
      const state = goal.state.replaceAll("_", " ");
      throw new SdmError(
        "conflict",
        `Cannot ${decision[0].kind} "${goal.uniqueName}": its state is ${state}.`,
      );
    }
    const action = decision?.[1].by?.action;
    if (action && action !== "finish") {
      await audit(tx, caller, `goal.${action}`, `${goal.uniqueName} of ${await commitOf(tx.db, locked.set)}`);
    }
    return locked.goal(goalId);
  });
}

const by = ({ caller }: Actor, action: Provenance["action"]): Note => ({
  by: { action, userId: caller.name },
});

export function approveGoal(actor: Actor, id: string): Promise<GoalRow> {
  requireRole(actor.caller, "operator");
  const { name, aliases = [] } = actor.caller;
  const names = [name, ...aliases].map((one) => one.toLowerCase());
  return intervene(actor, id, async (goal, set, db) => {
    if (
      !fromJson(goal.definition).approvalByAuthor &&
      (await authorsOf(db, set)).some((author) => names.includes(author))
    ) {
      throw new SdmError(
        "forbidden",
        `"${goal.uniqueName}" must be approved by someone other than ${name}, whose commit it is.`,
      );
    }
    return [
      { kind: "approve" },
      by(actor, goal.state === "waiting_for_pre_approval" ? "pre-approve" : "approve"),
    ];
  });
}

function runAgain(actor: Actor, id: string, kind: "retry" | "rollback"): Promise<GoalRow> {
  requireRole(actor.caller, "operator");
  return intervene(actor, id, (goal, set) => {
    const refuse = (reason: string): SdmError =>
      new SdmError("conflict", `Cannot ${kind} "${goal.uniqueName}": ${reason}.`);
    if (set.error) throw refuse("use sdm replan once the rules are mended");
    if (set.replannedBy) throw refuse("its commit has been planned again since");
    if (goal.heldBackBy) throw refuse(`it was held back by "${goal.heldBackBy}", so start with that`);
    if (!fromJson(goal.definition).retryFeasible) throw refuse("the goal is declared with `retry: false`");
    if (kind === "rollback" && goal.lock === null) throw refuse("it neither deploys nor has a lock");
    return [{ kind }, by(actor, kind)];
  });
}

export const retryGoal = (actor: Actor, id: string): Promise<GoalRow> => runAgain(actor, id, "retry");

export const rollBackGoal = (actor: Actor, id: string): Promise<GoalRow> => runAgain(actor, id, "rollback");

export function cancelGoal(actor: Actor, id: string, reason?: string | null): Promise<GoalRow> {
  const { caller } = actor;
  if (caller.role !== "machine") requireRole(caller, "operator");
  return intervene(actor, id, (goal) => {
    if (caller.role === "machine") requireMachine(caller, goal.registration);
    const description = `Canceled by ${caller.name}${reason ? `: ${reason}` : ""}`;
    return [{ kind: "cancel" }, { ...by(actor, "cancel"), description }];
  });
}

interface Vote {
  id: string;
  approvalTs: number;
  granted: boolean;
  reason?: string | null;
}

/** A vote that comes twice, or about an earlier approval, changes nothing. */
export function voteOnGoal(actor: Actor, { id, approvalTs, granted, reason }: Vote): Promise<GoalRow> {
  requireRole(actor.caller, "machine");
  return intervene(actor, id, (goal) => {
    requireMachine(actor.caller, goal.registration);
    const isOpen = goal.state === "approved" || goal.state === "pre_approved";
    if (!isOpen || fromJson(goal.provenance).at(-1)?.ts !== approvalTs) return undefined;
    const denial = { ...by(actor, "deny"), description: `Approval was denied${reason ? `: ${reason}` : ""}` };
    return [{ kind: "vote", granted }, granted ? {} : denial];
  });
}

export function finishGoal(actor: Actor, given: MutationFinishGoalArgs): Promise<GoalRow> {
  requireRole(actor.caller, "machine");
  const ends = resultStates.filter((state) => state !== "in_process");
  const state = ends.find((end) => end === given.state);
  if (!state) throw new SdmError("invalid", `A goal can be finished only as ${ends.join(", ")}.`);
  const links = given.externalUrls?.map(({ label, url }) => ({ label: label ?? undefined, url }));
  const { externalUrls } = parseInput(progress, { externalUrls: links }, "The goal's end");
  return intervene(actor, given.id, (goal) => {
    requireMachine(actor.caller, goal.registration);
    return [
      { kind: "finish", state },
      { ...by(actor, "finish"), description: given.description ?? undefined, externalUrls },
    ];
  });
}
