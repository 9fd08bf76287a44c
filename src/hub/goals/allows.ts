import { changeOf, type GoalNode } from "../../protocol/goals/goal-states.js";
import { fromJson } from "../store/columns.js";
import type { GoalDefinition, GoalRow, GoalSetRow } from "./tables.js";

/** A stored goal, as the state table reads it. */
export type Node = GoalNode & GoalDefinition & { row: GoalRow };

export function nodeOf(row: GoalRow): Node {
  const { state, heldBackBy, failures, losses } = row;
  return {
    ...fromJson(row.definition),
    state,
    heldBackBy,
    failures,
    losses,
    preApproved: row.preApproved === 1,
    row,
  };
}

/** What a person can do to one goal. */
export type Intervention = "approve" | "retry" | "cancel";

export const allows = (goal: GoalRow, kind: Intervention): boolean =>
  changeOf(nodeOf(goal), { kind }) !== undefined;

/** A set that failed to be planned, or was planned again, has no goal left to act on. */
export const isCurrent = ({ error, replannedBy }: Pick<GoalSetRow, "error" | "replannedBy">): boolean =>
  error === null && replannedBy === null;
