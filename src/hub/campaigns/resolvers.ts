import { sql } from "kysely";
import type { StateCount } from "../../protocol/campaigns.js";
import { Entity, pageOf } from "../graphql/entity.js";
import { contains } from "../graphql/filters.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { repos } from "../repos/entities.js";
import { fromJson } from "../store/columns.js";
import { campaignUrl } from "../web/links.js";
import { courseOf, tallyOf } from "./advance.js";
import { closeCampaign, mergeCampaign, resumeCampaign } from "./controls.js";
import { isBusy } from "./decide-campaign.js";
import { startCampaign } from "./start-campaign.js";

const campaigns = new Entity("campaign", { order: ["createdAt", "desc"] });
const parts = new Entity("campaignPart", { order: ["slug", "asc"] });
const changes = new Entity("campaignChange", { order: ["id", "asc"] });

export const campaignResolvers: Resolvers = {
  Query: { Campaign: campaigns.list, CampaignPart: parts.list },
  Mutation: {
    startCampaign: (_root, { input }, context) => startCampaign(context, input),
    mergeCampaign: (_root, args, context) => mergeCampaign(context, args),
    resumeCampaign: (_root, { id }, context) => resumeCampaign(context, id),
    closeCampaign: (_root, { id, deleteBranches }, context) => closeCampaign(context, id, deleteBranches),
  },
  Campaign: {
    parameters: (campaign) => fromJson(campaign.parameters),
    rules: (campaign) => fromJson(campaign.rules),
    url: ({ id }, _args, { hub }) => campaignUrl(hub, id),
    isBusy: async (campaign, _args, { hub }) =>
      isBusy(courseOf(campaign), await tallyOf(hub.store.db, campaign.id)),
    async counts({ id }, _args, { hub }) {
      const counts = new Map<string, StateCount>();
      for (const { state, checks, count } of await tallyOf(hub.store.db, id)) {
        const key = `${state} ${checks}`;
        counts.set(key, { state, checks, count: count + (counts.get(key)?.count ?? 0) });
      }
      return [...counts.values()];
    },
    parts({ id }, args, { hub }) {
      const { first, offset } = pageOf(args);
      const states = args.states ?? [];

      return hub.store.db
        .selectFrom("campaignPart")
        .selectAll()
        .where("campaignId", "=", id)
        .where(contains(sql`slug`, args.text ?? ""))
        .$if(states.length > 0, (query) => query.where("state", "in", states))
        .orderBy("slug")
        .orderBy("id")
        .limit(first)
        .offset(offset)
        .execute();
    },
  },
  CampaignPart: {
    repo: (part, _args, context) => repos.get(context, part.repoId),
    environments: (part) => fromJson(part.environments),
    async change(part, _args, context) {
      const change = await changes.find(context, part.id);
      if (!change) return null;
      const { pushed, skippedFiles } = fromJson(change.report);
      return { files: [], diff: "", isCut: false, ...pushed, skippedFiles };
    },
  },
};
