import { describeCounts } from "../../protocol/campaigns.js";
import { words, link } from "../chat/markup.js";
import { postMessage } from "../chat/messages.js";
import type { Hub } from "../hub.js";
import { fromJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import { campaignUrl } from "../web/links.js";
import { isRed, type Tally } from "./decide-campaign.js";
import type { CampaignRow } from "./tables.js";

const MAX_LISTED = 5;

/** Posts or rewrites the campaign's one message. */
export async function showCampaign(
  hub: Hub,
  tx: Transaction,
  campaign: CampaignRow,
  tally: Tally,
): Promise<void> {
  const { id, home, title, state } = campaign;
  if (home === null) return;
  const red = tally.some(isRed)
    ? await tx.db
        .selectFrom("campaignPart")
        .select(["slug", "detail", "issueUrl", "pullUrl"])
        .where("campaignId", "=", id)
        .where((where) => where("state", "=", "failed").or("checks", "in", ["failed", "timeout"]))
        .orderBy("excused")
        .orderBy("slug")
        .limit(MAX_LISTED)
        .execute()
    : [];
  const text = [
    `Campaign ${link(campaignUrl(hub, id), words(title))} is ${state}: ${describeCounts(tally)}`,
    ...red.map(
      ({ slug, detail, issueUrl, pullUrl }) =>
        `• ${link(pullUrl ?? issueUrl ?? undefined, words(slug))}: ${words(detail ?? "failed", 200)}`,
    ),
    ...(state === "halted" ? [`To go on, resume it on its page, or run \`sdm campaign resume ${id}\`.`] : []),
  ].join("\n");
  await postMessage(hub, tx, { ...fromJson(home), body: { text }, key: `campaign/${id}` });
}
