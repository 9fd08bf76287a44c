import { buffer } from "node:stream/consumers";
import type { CheckRun, CommitStatus } from "../../forge/forge-api.js";
import { annotationsIn } from "../../protocol/goals/annotations.js";
import { readLog } from "../goals/logs.js";
import type { AttemptRow } from "../goals/tables.js";
import { fromJson } from "../store/columns.js";
import type { Hub } from "../hub.js";

const TAIL_BYTES = 16 * 1024;

/** The goal that a check run's id names. */
export const goalIdOf = (checkId: string): string => checkId.replace(/\/.*/, "");

/** The machine masked the log before it sent it. */
async function tailOf(hub: Hub, { id, logBytes }: AttemptRow): Promise<string> {
  const start = Math.max(0, logBytes - TAIL_BYTES);
  const text = (await buffer(readLog(hub, id, start, logBytes))).toString();
  return start === 0 ? text : `…\n${text.replace(/^(.*\n(?=.)|\uFFFD+)/, "")}`;
}

/** A goal's status, with what its last attempt has to show once it has ended. */
export async function checkRunOf(
  hub: Hub,
  status: CommitStatus,
  goalId: string | undefined,
): Promise<CheckRun> {
  const bare = {
    ...status,
    id: status.context,
    hasStarted: false,
    text: "",
    annotations: [],
    canRerun: false,
  };
  const goal =
    goalId && (await hub.store.db.selectFrom("goal").selectAll().where("id", "=", goalId).executeTakeFirst());
  if (!goal) return bare;
  const attempt = await hub.store.db
    .selectFrom("attempt")
    .selectAll()
    .where("goalId", "=", goal.id)
    .orderBy("number", "desc")
    .limit(1)
    .executeTakeFirst();
  const id = `${goal.id}/${attempt?.number ?? 0}`;
  if (status.state === "pending") return { ...bare, id, hasStarted: goal.state === "in_process" };
  const { error } = await hub.store.db
    .selectFrom("goalSet")
    .select("error")
    .where("id", "=", goal.goalSetId)
    .executeTakeFirstOrThrow();
  const canRetry = goal.heldBackBy === null && fromJson(goal.definition).retryFeasible;
  return {
    ...bare,
    id,
    text: attempt ? await tailOf(hub, attempt) : "",
    annotations: annotationsIn(goal.data),
    canRerun: status.state !== "success" && (canRetry || error !== null),
  };
}
