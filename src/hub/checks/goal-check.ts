import type { CheckRun, CommitStatus } from "../../forge/forge-api.js";
import { annotationsIn } from "../../protocol/goals/annotations.js";
import { allows } from "../goals/allows.js";
import { lastAttemptOf, tailOf } from "../goals/logs.js";
import type { Hub } from "../hub.js";
import { getRow, findRow } from "../store/rows.js";

const TAIL_BYTES = 16 * 1024;

/** The goal that a check run's id names. */
export const goalIdOf = (checkId: string): string => checkId.replace(/\/.*/, "");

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
  const goal = goalId && (await findRow(hub.store.db, "goal", goalId));
  if (!goal) return bare;
  const attempt = await lastAttemptOf(hub.store.db, goal.id);
  const id = `${goal.id}/${attempt?.number ?? 0}`;
  if (status.state === "pending") return { ...bare, id, hasStarted: goal.state === "in_process" };
  const { error } = await getRow(hub.store.db, "goalSet", goal.goalSetId);
  return {
    ...bare,
    id,
    text: attempt ? await tailOf(hub, attempt, TAIL_BYTES) : "",
    annotations: annotationsIn(goal.data),
    canRerun: status.state !== "success" && (allows(goal, "retry") || error !== null),
  };
}
