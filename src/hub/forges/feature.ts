import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { forgeCallResolvers } from "./call-resolvers.js";
import { forgeResolvers } from "./resolvers.js";

export function forgesFeature(_hub: Hub, { webhookSecret }: { webhookSecret: string | undefined }): Feature {
  const { Query, Mutation } = forgeCallResolvers;
  return { resolvers: { Query: { ...Query, ...forgeResolvers(webhookSecret).Query }, Mutation } };
}
