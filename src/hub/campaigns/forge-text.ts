import { stripVTControlCharacters } from "node:util";
import { goalsOf, standingSets } from "../checks/summary.js";
import { readLog } from "../goals/logs.js";
import type { Hub } from "../hub.js";
import { logUrl } from "../web/links.js";
import { campaignUrl } from "./card.js";
import type { CampaignRow, PartRow } from "./tables.js";

const TAIL_BYTES = 8 * 1024;
const MAX_LOGS = 3;

/** The fence is longer than any in the text, which so cannot end it, mention anyone or close an issue. */
export function fenced(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}text\n${text.trimEnd()}\n${fence}`;
}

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

/** The machine masked them before it sent them. */
async function failedLogs(hub: Hub, { repoId, sha }: PartRow): Promise<string[]> {
  const { db } = hub.store;
  const goals = await goalsOf(db, await standingSets(db, { repoId, sha: sha ?? "" }));
  const blocks: string[] = [];
  for (const goal of goals.filter(({ state }) => state === "failure").slice(0, MAX_LOGS)) {
    const attempt = await db
      .selectFrom("attempt")
      .select(["id", "logBytes"])
      .where("goalId", "=", goal.id)
      .orderBy("number", "desc")
      .executeTakeFirst();
    if (!attempt) continue;
    const start = Math.max(0, attempt.logBytes - TAIL_BYTES);
    const chunks: Buffer[] = [];
    for await (const chunk of readLog(hub, attempt.id, start, attempt.logBytes)) chunks.push(chunk);
    const text = stripVTControlCharacters(Buffer.concat(chunks).toString()).replace(/[^\P{Cc}\n\t]/gu, "");
    const tail = start > 0 ? text.replace(/^.*\n(?=.)/, "…\n") : text;
    blocks.push(fenced(`# ${goal.uniqueName}\n${tail}`), ...link("The whole log", logUrl(hub, goal.id)));
  }
  return blocks;
}
