import type { PlannedGoal } from "../../machine/planning/index.js";
import { colors, columns, plain } from "./output.js";

/** Goals by step. A goal's step is one more than the highest of those that it waits for. */
export function goalGraphLines(goals: readonly PlannedGoal[]): string[] {
  const waits = new Map(goals.map(({ uniqueName, after }) => [uniqueName, after]));
  const steps = new Map<string, number>();
  const stepOf = (name: string): number => {
    const step = steps.get(name) ?? 1 + Math.max(0, ...(waits.get(name) ?? []).map(stepOf));
    steps.set(name, step);
    return step;
  };
  const ordered = goals
    .map((goal) => ({ goal, step: stepOf(goal.uniqueName) }))
    .sort((one, other) => one.step - other.step);
  const rows = ordered.map(({ goal, step }, index) => [
    step === ordered[index - 1]?.step ? "" : colors.dim(`${step}.`),
    colors.bold(plain(goal.uniqueName)),
    goal.after.length > 0 ? plain(`after ${goal.after.join(", ")}`) : "",
    colors.yellow(plain(traitsOf(goal))),
  ]);
  return columns(rows, "  ");
}

function traitsOf({ environment, preApprovalRequired, approvalRequired }: PlannedGoal): string {
  const traits = [
    environment && `in ${environment}`,
    preApprovalRequired && "needs approval to start",
    approvalRequired && "needs approval after it has run",
  ];
  return traits.filter(Boolean).join(", ");
}
