import type { Forge } from "../../forge/forge.js";
import { messageOf } from "../../support/errors.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { requireRole } from "../keys/access.js";

const problemOf = async ({ api }: Forge): Promise<string | undefined> =>
  api?.checkAccess().then(() => undefined, messageOf);

export const forgeResolvers = (webhookSecret: string | undefined): Resolvers => ({
  Query: {
    async forgeChecks(_root, _args, { hub, caller }) {
      requireRole(caller, "admin");
      const used = await hub.store.db.selectFrom("org").select("connectionId").distinct().execute();
      return Promise.all(
        [...hub.forges].map(async ([id, forge]) => ({
          kind: forge.kind,
          apiUrl: forge.apiUrl,
          settings: forge.settingsHint,
          hasRepos: used.some(({ connectionId }) => connectionId === id),
          hasWebhookSecret: Boolean(webhookSecret),
          hasToken: forge.api !== undefined,
          problem: await problemOf(forge),
        })),
      );
    },
  },
});
