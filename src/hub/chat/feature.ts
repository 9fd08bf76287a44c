import type { Feature } from "../feature.js";
import { messageResolvers } from "./message-resolvers.js";
import { chatResolvers } from "./resolvers.js";

export const chatFeature: Feature = {
  resolvers: {
    ...chatResolvers,
    ...messageResolvers,
    Query: { ...chatResolvers.Query, ...messageResolvers.Query },
  },
};
