import { hasEnded, type GoalState } from "../../protocol/goals/goal-states.js";
import { latestPlans } from "../../protocol/goals/latest-plans.js";
import { words, link } from "../chat/markup.js";
import { isCurrent } from "../goals/allows.js";
import { goalsOf } from "../goals/standing-sets.js";
import type { GoalRow, GoalSetRow } from "../goals/tables.js";
import type { Hub } from "../hub.js";
import { fromJson } from "../store/columns.js";
import { pushUrl } from "../web/links.js";
import type { Card } from "./card.js";
import { goalControls } from "./goal-controls.js";

const MAX_LINES = 20;

/** In the order in which goals deserve a line. */
const marks: Record<GoalState, string> = {
  failure: "❌",
  waiting_for_approval: "✋",
  waiting_for_pre_approval: "✋",
  in_process: "▶️",
  approved: "⏳",
  pre_approved: "⏳",
  requested: "⏳",
  stopped: "⏹️",
  canceled: "🚫",
  planned: "⚪",
  success: "✅",
  skipped: "➖",
};
const states = Object.keys(marks) as GoalState[];

/** The goals of each machine's latest plan for a trigger, and what can be done with them. */
export async function goalsCard(hub: Hub, trigger: Pick<GoalSetRow, "triggerId" | "sha">): Promise<Card> {
  const { db } = hub.store;
  const all = await db
    .selectFrom("goalSet")
    .selectAll()
    .where((where) => where.and(trigger))

    .execute();
  const sets = latestPlans(all);
  const goals = await goalsOf(db, sets);
  if (goals.length === 0) return { attachments: [], actions: [] };

  const nameOf = ({ registration, name }: GoalRow): string =>
    sets.length > 1 ? `${registration}: ${name}` : name;
  const urgency = ({ state, heldBackBy }: GoalRow): number =>
    heldBackBy === null ? states.indexOf(state) : states.length;
  const shown = new Set([...goals].sort((one, other) => urgency(one) - urgency(other)).slice(0, MAX_LINES));
  const lines = goals
    .filter((goal) => shown.has(goal))
    .map((goal) => lineOf(goal, nameOf(goal), pushUrl(hub, trigger.triggerId, goal.id)));
  const rest = goals.filter((goal) => !shown.has(goal));
  if (rest.length > 0)
    lines.push(`${link(pushUrl(hub, trigger.triggerId), `and ${rest.length} more`)}: ${tally(rest)}`);

  const isOpen = ({ goalSetId }: GoalRow): boolean =>
    sets.some((set) => set.id === goalSetId && isCurrent(set));
  const { looks, actions } = goalControls(goals.filter(isOpen), nameOf);
  return { attachments: [{ color: colorOf(goals), text: lines.join("\n"), actions: looks }], actions };
}

function lineOf({ state, description, externalUrls }: GoalRow, name: string, url: string): string {
  const [external] = fromJson(externalUrls);
  const more = external ? ` · ${link(external.url, words(external.label || "Details", 30))}` : "";
  return `${marks[state]} ${link(url, words(name, 60))}: ${words(description)}${more}`;
}

function tally(goals: GoalRow[]): string {
  const counts = states.map((state) => [goals.filter((goal) => goal.state === state).length, state] as const);
  return counts
    .flatMap(([count, state]) => (count > 0 ? `${count} ${state.replaceAll("_", " ")}` : []))
    .join(", ");
}

function colorOf(goals: GoalRow[]): string | undefined {
  if (goals.some(({ state }) => state === "failure")) return "danger";
  if (goals.some(({ state }) => !hasEnded(state))) return "warning";
  return goals.every(({ state }) => state === "success") ? "good" : undefined;
}
