import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { campaignResolvers } from "./resolvers.js";
import { CampaignWorker } from "./worker.js";

/** Transforms that were run through the hub, followed from branch to merged to live. */
export const campaignsFeature = (hub: Hub): Feature => ({
  resolvers: campaignResolvers,
  start: () => CampaignWorker.start(hub),
});
