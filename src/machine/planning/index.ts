export { triggerOfPullRequest, triggerOfPush, triggerOfTag } from "../triggers/trigger.js";
export type { Trigger } from "../triggers/trigger.js";
export { isProduction, type PlannedGoal } from "./goal-inputs.js";
export { planGoals, type Plan, type PlanningDeps } from "./plan-goals.js";
