import { activityStateOf } from "../../protocol/goals/activity-state.js";
import type { GoalProgress } from "../../protocol/frames.js";
import { advance, hasEnded, type GoalAction } from "../../protocol/goals/goal-states.js";
import { SdmError } from "../../support/errors.js";
import { noteActivity, refreshActivity } from "../activity/record.js";
import { recordDeployment } from "../deploys/deployments.js";
import { releaseLock } from "../deploys/locks.js";
import type { Hub } from "../hub.js";
import { noteGoalsChanged } from "../lifecycle/note-change.js";
import { publish } from "../machines/publish.js";
import { flag, fromJson, toJson } from "../store/columns.js";
import { findRow } from "../store/rows.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { nodeOf, type Node } from "./allows.js";
import { describe, shorten } from "./describe.js";
import { queueStatuses } from "./statuses.js";
import type { GoalDefinition, GoalRow, GoalSetRow, Provenance } from "./tables.js";

const MAX_RETRY_DELAY_MS = 60 * 60_000;
const MAX_PROVENANCE = 100;

/** What is recorded on a goal together with an action. */
export interface Note extends GoalProgress {
  by?: Omit<Provenance, "ts">;
}

/**
 * A goal set that no other transaction can change. Every change of a goal goes through one, together with
 * what follows from it: its dependants, its attempt, its lock, its events and its commit status.
 */
export class LockedSet {
  private constructor(
    private readonly hub: Hub,
    private readonly tx: Transaction,
    readonly set: GoalSetRow,
    private nodes: Node[],
  ) {}

  static async open(hub: Hub, tx: Transaction, id: string): Promise<LockedSet> {
    await tx.lock(`goal-set:${id}`);
    const set = await findRow(tx.db, "goalSet", id);
    if (!set) throw new SdmError("not-found", `There is no goal set with the id "${id}".`);
    const rows = await tx.db
      .selectFrom("goal")
      .selectAll()
      .where("goalSetId", "=", id)
      .orderBy("id")
      .execute();
    return new LockedSet(hub, tx, set, rows.map(nodeOf));
  }

  static async containing(hub: Hub, tx: Transaction, goalId: string): Promise<LockedSet> {
    const goal = await tx.db
      .selectFrom("goal")
      .select("goalSetId")
      .where("id", "=", goalId)
      .executeTakeFirst();
    if (!goal) throw new SdmError("not-found", `There is no goal with the id "${goalId}".`);
    return LockedSet.open(hub, tx, goal.goalSetId);
  }

  goal(id: string): GoalRow {
    return this.node(id).row;
  }

  /** False, with nothing changed, when the goal's state does not allow the action. */
  async act(goalId: string, action: GoalAction, note: Note = {}): Promise<boolean> {
    const target = this.node(goalId);
    const advanced = advance(this.nodes, target.uniqueName, action);
    if (!advanced) return false;

    const changed: GoalRow[] = [];
    for (const [index, node] of advanced.entries()) {
      if (node === this.nodes[index]) continue;
      const columns = node.row.id === goalId ? actedOn(node, action, note) : standing(node);
      changed.push(await this.save(node, columns));
    }
    if (activityStateOf(advanced) !== activityStateOf(this.nodes)) await refreshActivity(this.tx, this.set);
    this.nodes = advanced;

    const { state, description, lock } = this.goal(goalId);
    if (target.state === "in_process" && state !== "in_process") {
      const running = this.tx.db
        .updateTable("attempt")
        .where("goalId", "=", goalId)
        .where("leaseUntil", "is not", null);
      await running.set({ revoked: description }).execute();
      if (lock !== null) await releaseLock(this.tx, { goalId, attemptId: null });
      if (state === "success" || state === "waiting_for_approval") await this.noteLive(goalId);
    }
    const pending = flag(this.nodes.some((node) => !hasEnded(node.state)));
    if (pending !== this.set.pending) {
      this.set.pending = pending;
      await this.tx.db.updateTable("goalSet").set({ pending }).where("id", "=", this.set.id).execute();
    }
    await announce(this.hub, this.tx, this.set, changed);
    return true;
  }

  /** Records what a running goal says of itself. It is not an event. */
  async noteProgress(goalId: string, progress: GoalProgress): Promise<void> {
    const description = progress.description && shorten(progress.description);
    const row = await this.save(this.node(goalId), {
      ...noted(progress),
      ...(description && { description }),
    });
    noteActivity(this.tx, this.set);
    if (!description && !progress.externalUrls) return;
    await queueStatuses(this.hub, this.tx, this.set, [row]);
    await noteGoalsChanged(this.tx, this.set);
  }

  async cancelAll(note: Note, chosen: (goal: GoalDefinition) => boolean = () => true): Promise<void> {
    for (const { row } of this.nodes.filter(chosen)) await this.act(row.id, { kind: "cancel" }, note);
  }

  /** Records that the goal's commit is live, if it is a goal that deploys. */
  async noteLive(goalId: string): Promise<void> {
    const { deploys, row } = this.node(goalId);
    const { repoId, environment, sha, branch, registration } = row;
    if (!deploys || environment === null) return;
    await recordDeployment(this.tx, { repoId, environment, sha, branch, goalId, registration });
  }

  private node(id: string): Node {
    const node = this.nodes.find(({ row }) => row.id === id);
    if (!node) throw new Error(`Goal ${id} is not in set ${this.set.id}.`);
    return node;
  }

  private async save(node: Node, columns: Partial<GoalRow>): Promise<GoalRow> {
    const update = { ...columns, ts: Date.now() };
    await this.tx.db.updateTable("goal").set(update).where("id", "=", node.row.id).execute();
    return (node.row = { ...node.row, ...update });
  }
}

/** Tells machines, log readers, open pages and the forge that these goals are new or have changed state. */
export async function announce(hub: Hub, tx: Transaction, set: GoalSetRow, goals: GoalRow[]): Promise<void> {
  for (const goal of goals) {
    await publish(tx, "SdmGoal", goal);
    tx.notify(Topic.goal(goal.id));
  }
  await queueStatuses(hub, tx, set, goals);
  await noteGoalsChanged(tx, set);
  noteActivity(tx, set);
  tx.notify(Topic.work);
}

function standing(node: Node, reason?: string): Partial<GoalRow> {
  const { state, heldBackBy, failures, losses } = node;
  const description = describe(node, reason);
  return {
    state,
    heldBackBy,
    failures,
    losses,
    preApproved: flag(node.preApproved),
    description,
    deadline: null,
    stranded: 0,
    availableAt: Date.now(),
  };
}

function noted({ phase, data, externalUrls }: GoalProgress): Partial<GoalRow> {
  return {
    ...(phase !== undefined && { phase: shorten(phase) }),
    ...(data !== undefined && { data }),
    ...(externalUrls && { externalUrls: toJson(externalUrls) }),
  };
}

function actedOn(node: Node, action: GoalAction, note: Note): Partial<GoalRow> {
  const now = Date.now();
  const columns = { ...standing(node, note.description), phase: null, ...noted(note), availableAt: now };
  if (action.kind === "finish" && node.state === "requested") {
    columns.availableAt += Math.min(MAX_RETRY_DELAY_MS, node.retryDelayMs * 2 ** (node.failures - 1));
  }
  if (action.kind === "finish" && node.state === "in_process" && node.timeoutMs !== null) {
    columns.deadline = now + node.timeoutMs;
  }
  if (note.by) {
    const earlier = fromJson(node.row.provenance).slice(1 - MAX_PROVENANCE);
    // A vote names its approval by this time, so no two may share one.
    const ts = Math.max(now, (earlier.at(-1)?.ts ?? 0) + 1);
    columns.provenance = toJson([...earlier, { ...note.by, ts }]);
  }
  return columns;
}
