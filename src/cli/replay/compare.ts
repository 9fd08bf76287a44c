import type { Plan, PlannedGoal } from "../../machine/planning/index.js";
import type { ComparedSetFragment } from "../../protocol/generated/machine.js";
import type { RuleResult } from "../../protocol/goals/plan.js";
import type { FindingKind } from "../commands/replay.js";

export interface Difference {
  kind: FindingKind;
  /** A goal, a rule or a repository. Differences with the same kind and name are reported as one. */
  name: string;
  detail?: string;
}

/** What a plan gains, loses and changes, against the stored one. */
export function differences({ error, goals }: ComparedSetFragment, plan: Plan): Difference[] {
  // A plan that failed is stored with a goal that stands for the failure.
  const before = new Map((error ? [] : goals).map((goal) => [goal.uniqueName, goal]));
  const found = plan.goals.flatMap((goal): Difference[] => {
    const name = goal.uniqueName;
    const stored = before.get(name);
    before.delete(name);
    if (!stored) return [{ kind: "gains", name }];
    const was = traitsOf({ ...stored, after: stored.preConditions.map(({ uniqueName }) => uniqueName) });
    const changed = Object.entries(traitsOf(goal)).filter(([trait, now]) => now !== was[trait]);
    const detail = changed.map(([trait, now]) => `${trait}: ${was[trait]} → ${now}`).join("; ");
    return detail ? [{ kind: "changes", name, detail }] : [];
  });
  return [...found, ...[...before.keys()].map((name): Difference => ({ kind: "losses", name }))];
}

type Traits = Pick<
  PlannedGoal,
  | "after"
  | "environment"
  | "approvalRequired"
  | "preApprovalRequired"
  | "lock"
  | "deploys"
  | "labels"
  | "secrets"
>;

const listed = (names: readonly string[] = []): string => [...new Set(names)].sort().join(", ");

const traitsOf = (goal: Traits): Record<string, string> => ({
  after: listed(goal.after) || "nothing",
  environment: goal.environment ?? "none",
  approval: String(goal.approvalRequired),
  preApproval: String(goal.preApprovalRequired),
  lock: goal.lock ?? "none",
  deploys: String(goal.deploys ?? false),
  labels: listed(goal.labels) || "none",
  secrets: listed(goal.secrets) || "none",
});

/** Named after the rule, since its message may differ for each push. */
export function errorOf({ rules, error }: Plan): Difference {
  const culpritAmong = (candidates: RuleResult[]): RuleResult | undefined => {
    const rule = candidates.find(({ result }) => result === "error");
    return rule && (culpritAmong(rule.rules) ?? rule);
  };
  const rule = culpritAmong(rules);
  const name = rule ? `${rule.name}${rule.source ? ` (${rule.source})` : ""}` : "the goals as a set";
  return { kind: "errors", name, detail: error };
}
