import type { Expression, ExpressionBuilder, SqlBool } from "kysely";
import type { Checks } from "../../protocol/campaigns.js";
import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import type { Actor } from "../goals/interventions.js";
import { requireRole } from "../keys/access.js";
import { flag, fromJson, toJson } from "../store/columns.js";
import type { Tables, Transaction } from "../store/store.js";
import { advance, changeParts, lockCampaign } from "./advance.js";
import { isClosing } from "./decide-campaign.js";
import type { CampaignRow } from "./tables.js";

/** `act` changes the parts, and gives what changes in the campaign itself. */
function control(
  { hub, caller }: Actor,
  { id, verb, flags = {} }: { id: string; verb: string; flags?: Record<string, boolean> },
  act: (tx: Transaction, campaign: CampaignRow) => Promise<Partial<CampaignRow>>,
): Promise<CampaignRow> {
  requireRole(caller, "operator");
  return hub.store.write(async (tx) => {
    const campaign = await lockCampaign(tx, id);
    if (isClosing(campaign) && verb !== "close")
      throw new SdmError(
        "conflict",
        `Cannot ${verb} a campaign that was closed. Run its transform to start another.`,
      );
    const change = await act(tx, campaign);
    const how = [campaign.transform, ...Object.keys(flags).filter((name) => flags[name])];
    await audit(tx, caller, `campaign.${verb}`, `${id} (${how.join(", ")})`);
    return advance(hub, tx, { ...campaign, ...change });
  });
}

export async function mergeCampaign(
  actor: Actor,
  { id, ...flags }: { id: string; unchecked: boolean; onGreen: boolean },
): Promise<{ campaign: CampaignRow; count: number }> {
  const allowed: Checks[] = flags.unchecked ? ["passed", "none"] : ["passed"];
  let count = 0;
  const campaign = await control(actor, { id, verb: "merge", flags }, async (tx, { rules }) => {
    const approved = await changeParts(tx, id, { refused: 0, failures: 0, problem: null })
      .set((row) => ({ approvedSha: row.ref("sha") }))
      .where("state", "=", "pull_request")
      .where("checks", "in", allowed)
      .returning("id")
      .execute();
    count = approved.length;
    return flags.onGreen
      ? { rules: toJson({ ...fromJson(rules), merge: flags.unchecked ? "unchecked" : "green" }) }
      : {};
  });
  return { campaign, count };
}

export const resumeCampaign = (actor: Actor, id: string): Promise<CampaignRow> =>
  control(actor, { id, verb: "resume" }, async (tx) => {
    await goOn(tx, id);
    await runAgain(tx, id, (where) => where.or({ state: "failed", outcome: "failed" }));
    return { state: "running" };
  });

export const closeCampaign = (actor: Actor, id: string, deleteBranches: boolean): Promise<CampaignRow> =>
  control(actor, { id, verb: "close", flags: { deleteBranches } }, async (tx) => {
    await changeParts(tx, id, {}).execute();
    return { state: "closing", deletesBranches: flag(deleteBranches) };
  });

/** What is red now halts nothing any more, and the forge is asked again about everything. */
export async function goOn(tx: Transaction, id: string): Promise<void> {
  await changeParts(tx, id, { excused: 1 })
    .where((where) => where("state", "=", "failed").or("checks", "in", ["failed", "timeout"]))
    .execute();
  await changeParts(tx, id, { refused: 0, refreshedAt: 0, failures: 0, problem: null }).execute();
}

/** Has the transform run once more in these repositories, unless it is still to run there. */
export async function runAgain(
  tx: Transaction,
  id: string,
  which: (where: ExpressionBuilder<Tables, "campaignPart">) => Expression<SqlBool>,
): Promise<void> {
  await changeParts(tx, id, { state: "waiting", detail: null })
    .where(which)
    .where("turn", "=", "done")
    .where("state", "in", ["failed", "closed", "skipped", "unchanged"])
    .execute();
  await changeParts(tx, id, { turn: "held", outcome: null })
    .where(which)
    .where("turn", "=", "done")
    .execute();
}
