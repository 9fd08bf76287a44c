import { isProduction, type Plan, type PlannedGoal } from "../../machine/planning/index.js";
import { SdmError } from "../../support/errors.js";
import { plain } from "../print/output.js";

/** Why a local run stops before this goal, if it does. */
export function gateOf({
  environment,
  approvalRequired,
  preApprovalRequired,
}: PlannedGoal): string | undefined {
  if (isProduction(environment)) return "targets production";
  return approvalRequired || preApprovalRequired ? "needs approval" : undefined;
}

/** Makes the goals that a local run must not start wait for an approval, which nobody can give. */
export function withGates(plan: Plan): Plan {
  const goals = plan.goals.map((goal) => {
    const gate = gateOf(goal);
    if (!gate) return goal;
    return {
      ...goal,
      preApprovalRequired: true,
      descriptions: { waiting_for_pre_approval: `Not run: it ${gate}` },
    };
  });
  return { ...plan, goals };
}

/** The plan with one goal, which waits for nothing. */
export function withOnly(plan: Plan, name: string): Plan {
  const { goals } = plan;
  const goal = goals.find(({ uniqueName }) => uniqueName === name) ?? goals.find((it) => it.name === name);
  const refuse = (message: string): SdmError => new SdmError("usage", plain(message));
  if (!goal) {
    const names = goals.map(({ uniqueName }) => uniqueName).join(", ") || "none";
    throw refuse(`This push gets no goal named "${name}". Its goals: ${names}. sdm plan shows why.`);
  }
  const gate = gateOf(goal);
  if (gate) throw refuse(`"${name}" ${gate}, so sdm run does not run it. Push, and let a hub run it.`);
  return { ...plan, goals: [{ ...goal, after: [] }] };
}
