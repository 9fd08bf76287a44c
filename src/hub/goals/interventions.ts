import { progress, resultStates } from "../../protocol/frames.js";
import type { GoalAction } from "../../protocol/goals/goal-states.js";
import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import type { MutationFinishGoalArgs } from "../graphql/generated/resolvers.js";
import { parseInput } from "../http/answers.js";
import type { Hub } from "../hub.js";
import { requireMachine, requireRole, type Caller } from "../keys/access.js";
import { publish } from "../machines/publish.js";
import { fromJson } from "../store/columns.js";
import type { Db, Transaction } from "../store/store.js";
import { authorsOf } from "./authors.js";
import { LockedSet, type Note } from "./locked-set.js";
import { queueStatuses } from "./statuses.js";
import type { GoalRow, GoalSetRow, Provenance } from "./tables.js";
import { findTrigger } from "./triggers.js";

/** Who changes a goal from outside its own run. */
export interface Actor {
  hub: Hub;
  caller: Caller;
}

/** Undefined leaves the goal as it is. */
type Decision = [GoalAction, Note] | undefined;

async function commitOf(db: Db, { repoId, sha }: Pick<GoalSetRow, "repoId" | "sha">): Promise<string> {
  const { owner, name } = await db
    .selectFrom("repo")
    .selectAll()
    .where("id", "=", repoId)
    .executeTakeFirstOrThrow();
  return `${owner}/${name}@${sha}`;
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

export function replan({ hub, caller }: Actor, goalSetId: string): Promise<GoalSetRow> {
  requireRole(caller, "operator");
  return hub.store.write((tx) => planAgain(hub, tx, caller, goalSetId));
}

/** When it refuses, it has written nothing. */
export async function planAgain(
  hub: Hub,
  tx: Transaction,
  caller: Pick<Caller, "name">,
  goalSetId: string,
): Promise<GoalSetRow> {
  const locked = await LockedSet.open(hub, tx, goalSetId);
  const { triggerId, sha, registration } = locked.set;
  const later = tx.db
    .selectFrom("goalSet")
    .select("id")
    .where((where) => where.and({ triggerId, sha, registration }))
    .where("replan", ">", locked.set.replan);
  if (await later.executeTakeFirst()) {
    throw new SdmError("conflict", "That goal set has been planned again already. Replan the latest one.");
  }
  const { event } = await findTrigger(tx, locked.set);
  if (
    (await publish(tx, event.type, event.subject, {
      machine: registration,
      number: locked.set.replan + 1,
    })) === 0
  ) {
    throw new SdmError(
      "conflict",
      `No version of the machine "${registration}" is there to plan it. Start one.`,
    );
  }
  await audit(tx, caller, "goal.replan", await commitOf(tx.db, locked.set));
  await locked.cancelAll({
    by: { action: "cancel", userId: caller.name },
    description: `Replanned by ${caller.name}`,
  });
  await queueStatuses(hub, tx, locked.set, []);
  return tx.db
    .updateTable("goalSet")
    .set({ replannedBy: caller.name })
    .where("id", "=", goalSetId)
    .returningAll()
    .executeTakeFirstOrThrow();
}

export function planTrigger(
  { hub, caller }: Actor,
  triggerId: string,
  machine: string | undefined,
): Promise<boolean> {
  requireRole(caller, "operator");
  return hub.store.write(async (tx) => {
    const push = await tx.db.selectFrom("push").selectAll().where("id", "=", triggerId).executeTakeFirst();
    const sha = push?.sha ?? "";
    const { event, repoId } = await findTrigger(tx, {
      triggerType: push?.refType === "tag" ? "tag" : "push",
      triggerId,
      sha,
    });
    if ((await publish(tx, event.type, event.subject, { machine, number: 0 })) === 0) {
      throw new SdmError("conflict", "No machine is there that plans goals for it. Start one.");
    }
    await audit(tx, caller, "goal.replan", await commitOf(tx.db, { repoId, sha }));
    return true;
  });
}
