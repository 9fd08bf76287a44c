import type { Resolvers } from "../graphql/generated/resolvers.js";

export const ingestResolvers: Resolvers = {
  Query: {
    async uncorrelatedWebhooks(_root, _args, { hub }) {
      const rows = await hub.store.db
        .selectFrom("inbox")
        .select("problem")
        .where("problem", "is not", null)
        .limit(20)
        .execute();
      return rows.flatMap(({ problem }) => problem ?? []);
    },
  },
};
