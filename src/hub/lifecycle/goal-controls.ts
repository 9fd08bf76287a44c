import { hasEnded } from "../../protocol/goals/goal-states.js";
import { ACTION_PREFIX, type MessageAction, type SlackAction } from "../../protocol/chat/messages.js";
import type { GoalRow } from "../goals/tables.js";
import { fromJson } from "../store/columns.js";

/** More goals than this get a menu. */
const MAX_BUTTONS = 3;
const MAX_OPTIONS = 15;

interface Offer {
  /** A built-in one. */
  command: string;
  label: string;
  style?: string;
  appliesTo(goal: GoalRow): boolean;
}

const offers: Offer[] = [
  {
    command: "approve",
    label: "Approve",
    style: "primary",
    appliesTo: ({ state }) => state === "waiting_for_approval" || state === "waiting_for_pre_approval",
  },
  {
    command: "retry",
    label: "Retry",
    appliesTo: ({ state, heldBackBy, definition }) =>
      ["failure", "stopped", "canceled"].includes(state) &&
      heldBackBy === null &&
      fromJson(definition).retryFeasible,
  },
  { command: "cancel", label: "Cancel", appliesTo: ({ state }) => state !== "planned" && !hasEnded(state) },
];

/** What can be done with these goals now. */
export function goalControls(
  goals: GoalRow[],
  nameOf: (goal: GoalRow) => string,
): { looks: SlackAction[]; actions: MessageAction[] } {
  const controls = offers.flatMap(({ command, label, style, appliesTo }): [SlackAction, MessageAction][] => {
    const chosen = goals.filter(appliesTo).slice(0, MAX_OPTIONS);
    // A goal can wait for approval more than once, and a button for one wait must not end another.
    const idOf = (name: string, of: GoalRow[]): string =>
      [command, name, ...(command === "approve" ? [Math.max(...of.map(({ ts }) => ts))] : [])].join("-");
    if (chosen.length <= MAX_BUTTONS) {
      return chosen.map((goal) => [
        { type: "button", text: `${label} ${nameOf(goal)}`, style },
        { id: idOf(goal.id, [goal]), command, parameters: [{ name: "goal", value: goal.id }] },
      ]);
    }
    const options = chosen.map((goal) => ({ text: nameOf(goal), value: goal.id }));
    return [
      [
        { type: "select", text: `${label}…`, options },
        { id: idOf("any", chosen), command, parameters: [], parameter_name: "goal" },
      ],
    ];
  });
  return {
    looks: controls.map(([look, { id }]) => ({ ...look, name: ACTION_PREFIX + id })),
    actions: controls.map(([, action]) => action),
  };
}
