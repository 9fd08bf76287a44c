import { SdmError } from "../../support/errors.js";
import { hashOf } from "../keys/tokens.js";
import { findRow, getRow } from "../store/rows.js";
import type { Db } from "../store/store.js";
import type { AttemptRow, GoalRow, GoalSetRow } from "./tables.js";

export interface RunningAttempt {
  attempt: AttemptRow;
  goal: GoalRow;
  set: GoalSetRow;
}

/** The attempt whose token is in `Authorization: Bearer TOKEN`, unless it has ended or been revoked. */
export async function runningAttempt(db: Db, authorization: string | undefined): Promise<RunningAttempt> {
  const token = /^bearer +(.+)$/i.exec(authorization ?? "")?.[1] ?? "";
  const attempt = await findRow(db, "attempt", hashOf(token));
  if (!attempt?.leaseUntil || attempt.revoked !== null) {
    throw new SdmError("unauthenticated", "This needs the token of a goal's attempt that is still running.");
  }
  const goal = await getRow(db, "goal", attempt.goalId);
  const set = await getRow(db, "goalSet", goal.goalSetId);
  return { attempt, goal, set };
}
