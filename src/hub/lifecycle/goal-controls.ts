import { ACTION_PREFIX, type MessageAction, type SlackAction } from "../../protocol/chat/messages.js";
import { allows, type Intervention } from "../goals/allows.js";
import type { GoalRow } from "../goals/tables.js";

/** More goals than this get a menu. */
const MAX_BUTTONS = 3;
const MAX_OPTIONS = 15;

/** Each is also the name of a built-in command. */
const offers: { command: Intervention; label: string; style?: string }[] = [
  { command: "approve", label: "Approve", style: "primary" },
  { command: "retry", label: "Retry" },
  { command: "cancel", label: "Cancel" },
];

/** What can be done with these goals now. */
export function goalControls(
  goals: GoalRow[],
  nameOf: (goal: GoalRow) => string,
): { looks: SlackAction[]; actions: MessageAction[] } {
  const controls = offers.flatMap(({ command, label, style }): [SlackAction, MessageAction][] => {
    // One that is only planned ends with the goal that it waits for.
    const chosen = goals
      .filter((goal) => goal.state !== "planned" && allows(goal, command))
      .slice(0, MAX_OPTIONS);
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
