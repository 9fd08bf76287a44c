import { onEvent, type EventHandler } from "../../client/event-handler.js";
import { OnGoalCompletedDocument, OnGoalsSetDocument } from "../../protocol/generated/machine.js";
import { goalEventOf } from "../goals/goal-event.js";
import { openTrigger, type Runtime } from "../runtime.js";
import { triggerOfGoalSet } from "../triggers/trigger.js";
import { notifyAll, onTrigger } from "./notify.js";

/** The subscriptions behind a machine's goal listeners, for those that it has. */
export function goalListenerHandlers(runtime: Runtime): EventHandler[] {
  const { name, listeners } = runtime.machine;
  const options = { filters: { registration: [name] } };

  const onGoalsSet = (): EventHandler =>
    onEvent(OnGoalsSetDocument, options, async ({ data, correlationId }) => {
      for (const set of data.SdmGoalSet) {
        const goals = set.goals.map((goal) => goalEventOf(goal, set));
        const invocation = {
          ...openTrigger(runtime, triggerOfGoalSet(set), correlationId).context,
          goalSetId: set.id,
          goalSetName: set.name,
          goalSet: goals.length > 0 ? { name: set.name, goals } : undefined,
        };
        await notifyAll(runtime, onTrigger("GoalsSet", invocation), listeners.goalsSet, invocation);
      }
    });

  const onGoalCompleted = (): EventHandler =>
    onEvent(OnGoalCompletedDocument, options, async ({ data, correlationId }) => {
      for (const { set, ...goal } of data.SdmGoal) {
        const invocation = {
          ...openTrigger(runtime, triggerOfGoalSet(set), correlationId).context,
          completedGoal: goalEventOf(goal, set),
          allGoals: set.goals.map((other) => goalEventOf(other.id === goal.id ? goal : other, set)),
        };
        await notifyAll(
          runtime,
          onTrigger("GoalCompletion", invocation),
          listeners.goalCompletion,
          invocation,
        );
      }
    });

  return [
    ...(listeners.goalsSet.length > 0 ? [onGoalsSet()] : []),
    ...(listeners.goalCompletion.length > 0 ? [onGoalCompleted()] : []),
  ];
}
