import type { ActivityState } from "../../protocol/goals/activity-state.js";
import type { GoalSetRow } from "../goals/tables.js";

/** One commit of one trigger, with what lists filter it by, so that no list has to read goals to find it. */
export interface ActivityRow extends Pick<GoalSetRow, "repoId" | "triggerType" | "triggerId" | "sha"> {
  /** Sorts by time. For a push or a tag it is the trigger's own id. */
  id: string;
  /** Its branch or tag. */
  refName: string | null;
  authorId: string | null;
  /** Of each machine's latest plan, together. */
  state: ActivityState;
  ts: number;
}

export interface ActivityTables {
  activity: ActivityRow;
}
