import type { ReactNode } from "react";
import {
  countOf,
  describeCounts,
  isRedCheck,
  type CampaignState,
  type Checks,
  type PartState,
  type StateCount,
} from "../../../../src/protocol/campaigns.js";
import type { CampaignHeadFragment } from "../../generated/graphql.js";
import type { Look } from "../../ui/badge.js";
import type { Tone } from "../../ui/icon.js";
import "./campaigns.css";

export const campaignLooks: Record<CampaignState, Look> = {
  running: { label: "Running", icon: "running", tone: "info" },
  halted: { label: "Halted", icon: "waiting", tone: "danger" },
  done: { label: "Done", icon: "check", tone: "neutral" },
  closing: { label: "Closing", icon: "running", tone: "neutral" },
  closed: { label: "Closed", icon: "canceled", tone: "neutral" },
};

export const partLooks: Record<PartState, Look> = {
  waiting: { label: "Waiting", icon: "queued", tone: "neutral" },
  running: { label: "Transforming", icon: "running", tone: "info" },
  branch: { label: "Branch", icon: "branch", tone: "neutral" },
  pull_request: { label: "Pull request", icon: "pull-request", tone: "info" },
  issue: { label: "Issue", icon: "alert", tone: "danger" },
  merged: { label: "Merged", icon: "check", tone: "success" },
  live: { label: "Live", icon: "globe", tone: "success" },
  failed: { label: "Failed", icon: "failure", tone: "danger" },
  closed: { label: "Closed", icon: "canceled", tone: "neutral" },
  skipped: { label: "Skipped", icon: "skipped", tone: "neutral" },
  unchanged: { label: "Unchanged", icon: "planned", tone: "neutral" },
};

export const checkLooks: Record<Checks, Look> = {
  pending: { label: "Checking", icon: "running", tone: "info" },
  passed: { label: "Passed", icon: "success", tone: "success" },
  failed: { label: "Failed", icon: "failure", tone: "danger" },
  timeout: { label: "Timed out", icon: "timer", tone: "danger" },
  none: { label: "No checks", icon: "unknown", tone: "warning" },
};

export const commandOf = ({ transform, parameters }: CampaignHeadFragment): string =>
  [transform, ...Object.entries(parameters as object).map(([key, value]) => `${key}=${String(value)}`)].join(
    " ",
  );

function toneOf({ state, checks }: StateCount): Tone | undefined {
  if (isRedCheck(checks)) return "danger";
  if (state === "waiting") return undefined;
  return state === "branch" ? "info" : partLooks[state].tone;
}

/** What waits is the part of the bar that is still empty. */
export function Progress({ counts }: { counts: readonly StateCount[] }): ReactNode {
  const share = (tone: Tone): number =>
    countOf(counts, (one) => toneOf(one) === tone) / countOf(counts, () => true);
  return (
    <div className="stack tight">
      <div className="campaign-bar" aria-hidden>
        {(["success", "info", "danger", "neutral"] as const).map(
          (tone) =>
            share(tone) > 0 && <i key={tone} data-tone={tone} style={{ width: `${100 * share(tone)}%` }} />,
        )}
      </div>
      <span className="muted small">{describeCounts(counts)}</span>
    </div>
  );
}
