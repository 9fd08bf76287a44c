import { fenced } from "../../forge/fit-text.js";
import { lastAttemptOf, tailOf } from "../goals/logs.js";
import { goalsOf, standingSets } from "../goals/standing-sets.js";
import type { Hub } from "../hub.js";
import { logUrl, campaignUrl } from "../web/links.js";
import type { CampaignRow, PartRow } from "./tables.js";

const TAIL_BYTES = 8 * 1024;
const MAX_LOGS = 3;

const link = (label: string, url: string | null): string[] =>
  url && /^https?:\/\/[^\s<>]+$/.test(url) ? [`[${label}](<${url}>)`] : [];

export function pullRequestBody(hub: Hub, campaign: CampaignRow, part: PartRow, body: string): string {
  const unbuilt = part.checks === "none" ? ["**Nothing built this branch,** so the change is untested."] : [];
  return [body, ...unbuilt, ...link("Part of a campaign", campaignUrl(hub, campaign.id))].join("\n\n");
}

export async function issueBody(hub: Hub, campaign: CampaignRow, part: PartRow): Promise<string> {
  const links = [
    ...link("The checks", part.checksUrl),
    ...link("The campaign", campaignUrl(hub, campaign.id)),
  ];
  return [
    "This change was tried on a branch, and did not pass. Push a fix to that branch, and it gets a pull request once it passes.",
    fenced(`Branch: ${part.branch}\nCommit: ${part.sha}\n${part.detail}`),
    links.join(" · "),
    ...(await failedLogs(hub, part)),
  ].join("\n\n");
}

async function failedLogs(hub: Hub, { repoId, sha }: PartRow): Promise<string[]> {
  const { db } = hub.store;
  const goals = await goalsOf(db, await standingSets(db, { repoId, sha: sha ?? "" }));
  const blocks: string[] = [];
  for (const goal of goals.filter(({ state }) => state === "failure").slice(0, MAX_LOGS)) {
    const attempt = await lastAttemptOf(db, goal.id);
    if (!attempt) continue;
    const tail = await tailOf(hub, attempt, TAIL_BYTES);
    blocks.push(fenced(`# ${goal.uniqueName}\n${tail}`), ...link("The whole log", logUrl(hub, goal.id)));
  }
  return blocks;
}
