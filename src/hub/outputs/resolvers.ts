import type { Resolvers } from "../graphql/generated/resolvers.js";
import { countingOutputs } from "./set-outputs.js";

export const outputResolvers: Resolvers = {
  SdmGoalSet: {
    async outputs(set, _args, { hub }) {
      const outputs = await countingOutputs(hub.store.db, { scope: set.id });
      return outputs.map(({ id, name, from, size, createdAt }) => ({
        id,
        classifier: name,
        goalName: from,
        size,
        ts: createdAt,
        path: `/outputs/${id}`,
      }));
    },
  },
};
