import { onEvent, type EventHandler, type HubEvent } from "../../client/event-handler.js";
import {
  CreateGoalSetDocument,
  PlanPullRequestDocument,
  PlanPushDocument,
  PlanTagDocument,
  PlanTaskDocument,
} from "../../protocol/generated/machine.js";
import { codeOf, messageOf } from "../../support/errors.js";
import { describeTrigger, type Runtime } from "../runtime.js";
import {
  triggerOfPullRequest,
  triggerOfPush,
  triggerOfTag,
  triggerOfTask,
  type Trigger,
} from "../triggers/trigger.js";
import { decide, type Plan } from "./plan-goals.js";

/** Plans each kind of trigger that the machine has rules for, and has the hub store the plans. */
export function planningHandlers(
  runtime: Runtime,
  shapePlan: (plan: Plan, trigger: Trigger) => Plan = (plan) => plan,
): EventHandler[] {
  const { machine, logger } = runtime;

  const plan = async (triggers: Trigger[], { correlationId, replan }: HubEvent<unknown>): Promise<void> => {
    for (const trigger of triggers) {
      const fields = { correlationId: trigger.push.id };
      logger.debug(`Planning ${describeTrigger(trigger)}`, fields);
      const decision = await decide(machine, trigger, { ...runtime, correlationId });
      runtime.recentPlans.set(trigger, replan, decision.goals);
      const input = await store(runtime, shapePlan(decision.plan, trigger), replan);

      const goals = input.goals.map(({ uniqueName }) => uniqueName).join(", ");
      if (input.error) logger.error(`Cannot plan ${describeTrigger(trigger)}: ${input.error}`, fields);
      else logger.info(`Planned ${describeTrigger(trigger)}: ${goals || input.name}`, fields);
    }
  };

  const options = { plans: true };
  const handlers = {
    push: () =>
      onEvent(PlanPushDocument, options, (event) => plan(event.data.Push.map(triggerOfPush), event)),
    tag: () => onEvent(PlanTagDocument, options, (event) => plan(event.data.Tag.map(triggerOfTag), event)),
    pull_request: () =>
      onEvent(PlanPullRequestDocument, options, (event) =>
        plan(event.data.PullRequest.map(triggerOfPullRequest), event),
      ),
    task: () =>
      onEvent(PlanTaskDocument, options, (event) => plan(event.data.Task.map(triggerOfTask), event)),
  };
  const types = [...machine.triggerTypes, ...(machine.taskRules.size > 0 ? (["task"] as const) : [])];
  return types.map((type) => handlers[type]());
}

/** Returns what was stored. Sending a refused plan again would not help, so it becomes a failed one. */
async function store({ graphClient }: Runtime, plan: Plan, replan: number): Promise<Plan> {
  const send = async (stored: Plan): Promise<Plan> => {
    const { errorKind: _, ...input } = stored;
    await graphClient.request(CreateGoalSetDocument, { input: { ...input, replan } });
    return stored;
  };
  try {
    return await send(plan);
  } catch (error) {
    if (codeOf(error) !== "invalid" && codeOf(error) !== "too-large") throw error;
    return send({ ...plan, goals: [], rules: [], error: `The hub refused the plan: ${messageOf(error)}` });
  }
}
