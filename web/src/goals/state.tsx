import type { ReactNode } from "react";
import type { ActivityState, SdmGoalState } from "../generated/graphql.js";
import { Badge, type Look } from "../ui/badge.js";
import { Icon, type Tone } from "../ui/icon.js";

export type State = SdmGoalState | ActivityState;

export const looks: Record<State, Look> = {
  unplanned: { label: "Not planned", icon: "unknown", tone: "neutral" },
  no_goals: { label: "No goals", icon: "skipped", tone: "neutral" },
  planned: { label: "Planned", icon: "planned", tone: "neutral" },
  requested: { label: "Queued", icon: "queued", tone: "info" },
  running: { label: "Running", icon: "running", tone: "info" },
  in_process: { label: "Running", icon: "running", tone: "info" },
  waiting: { label: "Needs approval", icon: "waiting", tone: "warning" },
  waiting_for_pre_approval: { label: "Needs approval", icon: "waiting", tone: "warning" },
  waiting_for_approval: { label: "Needs approval", icon: "waiting", tone: "warning" },
  pre_approved: { label: "Voting", icon: "queued", tone: "warning" },
  approved: { label: "Voting", icon: "queued", tone: "warning" },
  success: { label: "Passed", icon: "success", tone: "success" },
  failure: { label: "Failed", icon: "failure", tone: "danger" },
  stopped: { label: "Stopped", icon: "stopped", tone: "neutral" },
  skipped: { label: "Skipped", icon: "skipped", tone: "neutral" },
  canceled: { label: "Canceled", icon: "canceled", tone: "neutral" },
};

export function StateIcon({ state }: { state: State }): ReactNode {
  const { icon, label, tone } = looks[state];
  return <Icon name={icon} label={label} tone={tone} />;
}

export const StateBadge = ({ state }: { state: State }): ReactNode => <Badge look={looks[state]} />;

const urgency: Tone[] = ["danger", "warning", "info", "success", "neutral"];

/** Those that need a person first, and otherwise as they were. */
export const byUrgency = <Goal extends { state: State }>(goals: readonly Goal[]): Goal[] =>
  goals.toSorted(
    (one, other) => urgency.indexOf(looks[one.state].tone) - urgency.indexOf(looks[other.state].tone),
  );
