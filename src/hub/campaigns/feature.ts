import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { startWorker } from "../worker.js";
import { campaignResolvers } from "./resolvers.js";
import { CampaignWorker } from "./worker.js";

const KEPT_MS = 180 * 24 * 60 * 60_000;

/** Transforms that were run through the hub, followed from branch to merged to live. */
export const campaignsFeature = (hub: Hub): Feature => ({
  resolvers: campaignResolvers,
  async start() {
    const workers = [
      await CampaignWorker.start(hub),
      startWorker(hub, {
        task: "remove old campaigns",
        sweepMs: 60 * 60_000,
        run: () => removeOldCampaign(hub),
      }),
    ];
    return { stop: async () => void (await Promise.all(workers.map((worker) => worker.stop()))) };
  },
});

/** Forgets one in which nothing has happened for long, if there is one. What it left on the forge stays. */
export async function removeOldCampaign({ store }: Hub): Promise<boolean> {
  const before = Date.now() - KEPT_MS;
  const old = await store.db
    .selectFrom("campaign")
    .select("id")
    .where("updatedAt", "<", before)
    .executeTakeFirst();
  if (!old) return false;
  const { id } = old;
  await store.write(async (tx) => {
    const { db } = tx;
    await tx.lock(`campaign:${id}`);
    const removed = db.deleteFrom("campaign").where("id", "=", id).where("updatedAt", "<", before);
    if (!(await removed.returning("id").executeTakeFirst())) return;
    const parts = db.selectFrom("campaignPart").select("id").where("campaignId", "=", id);
    await db.deleteFrom("campaignChange").where("id", "in", parts).execute();
    await db.deleteFrom("campaignPart").where("campaignId", "=", id).execute();
  });
  return true;
}
