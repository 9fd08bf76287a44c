import type { UpdateQueryBuilder, UpdateResult } from "kysely";
import { SdmError } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import { fromJson } from "../store/columns.js";
import { findRow } from "../store/rows.js";
import type { Db, Tables, Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { showCampaign } from "./card.js";
import { decideCampaign, STANDING, type Course, type Tally } from "./decide-campaign.js";
import type { Change } from "./decide-part.js";
import type { CampaignRow } from "./tables.js";

export const courseOf = ({ state, rules }: CampaignRow): Course => ({ state, rules: fromJson(rules) });

/** Whoever changes a campaign or any of its parts holds this first. */
export async function lockCampaign(tx: Transaction, id: string): Promise<CampaignRow> {
  await tx.lock(`campaign:${id}`);
  const campaign = await findRow(tx.db, "campaign", id);
  if (campaign) return campaign;
  throw new SdmError("not-found", `There is no campaign with the id "${id}". See "sdm campaign list".`);
}

export const tallyOf = (db: Db, campaignId: string): Promise<Tally> =>
  db
    .selectFrom("campaignPart")
    .select(({ fn }) => [...STANDING, fn.countAll<number>().as("count")])
    .where("campaignId", "=", campaignId)
    .groupBy(STANDING)
    .execute();

type PartsUpdate = UpdateQueryBuilder<Tables, "campaignPart", "campaignPart", UpdateResult>;

/** Changes the parts that a `where` then chooses, and has a worker look at them. */
export const changeParts = ({ db }: Transaction, campaignId: string, change: Change): PartsUpdate =>
  db
    .updateTable("campaignPart")
    .set((row) => ({ lookAt: Date.now(), ...change, version: row("version", "+", 1) }))
    .where("campaignId", "=", campaignId);

/** Stores a locked campaign with all that follows from its parts, so that a red one halts it in the same transaction. */
export async function advance(hub: Hub, tx: Transaction, given: CampaignRow): Promise<CampaignRow> {
  const { db } = tx;
  const { id } = given;
  const tally = await tallyOf(db, id);
  const { state, admit } = decideCampaign(courseOf(given), tally);
  if (admit > 0) {
    const next = db
      .selectFrom("campaignPart")
      .select("id")
      .where((where) => where.and({ campaignId: id, turn: "held" }))
      .orderBy("slug")
      .limit(admit);
    await changeParts(tx, id, { turn: "due" }).where("id", "in", next).execute();
  }
  const campaign = { ...given, state, updatedAt: Date.now() };
  await db.updateTable("campaign").set(campaign).where("id", "=", id).execute();
  await showCampaign(hub, tx, campaign, tally);
  tx.notify(Topic.campaigns);
  return campaign;
}
