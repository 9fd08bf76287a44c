import { messageOf } from "../../support/errors.js";
import type { Context } from "../graphql/context.js";
import type { ForgeConnection, Resolvers } from "../graphql/generated/resolvers.js";
import type { Hub } from "../hub.js";
import { requireRole } from "../keys/access.js";
import type { Keyring } from "../secrets/keyring.js";
import { fromJson } from "../store/columns.js";
import { webhookUrlOf } from "../web/links.js";
import { connect, disconnect, type Connecting } from "./connect.js";
import type { Connections } from "./connections.js";

export function connectionResolvers(hub: Hub, connections: Connections, keyring: Keyring): Resolvers {
  const asAdmin = ({ caller }: Context): Connecting => {
    requireRole(caller, "admin");
    return { hub, caller, connections, keyring };
  };

  async function describeAll(): Promise<ForgeConnection[]> {
    await connections.refresh(hub, keyring);
    const counts = await hub.store.db
      .selectFrom("repo")
      .select(({ fn }) => ["connectionId", fn.countAll<number>().as("repos")])
      .groupBy("connectionId")
      .execute();
    return connections.list().map((connection) => {
      const { id, forge, row } = connection;
      const stored = row?.sealed ? row : undefined;
      return {
        id,
        kind: forge.kind,
        url: forge.url,
        apiUrl: forge.apiUrl,
        state: stored ? "stored" : forge.api ? "environment" : row ? "disconnected" : "unset",
        settings: forge.settingsHint,
        appId: stored?.appId,
        owners: stored ? fromJson(stored.owners) : [],
        repoCount: counts.find(({ connectionId }) => connectionId === id)?.repos ?? 0,
        webhookUrl: webhookUrlOf(hub, id),
        hasWebhookSecret: connections.webhookSecrets(connection).length > 0,
        changedAt: row?.changedAt,
        changedBy: row?.changedBy,
      };
    });
  }

  return {
    Query: {
      ForgeConnection(_root, _args, { caller }) {
        requireRole(caller, "admin");
        return describeAll();
      },
    },
    Mutation: {
      async connectForge(_root, { input }, context) {
        const { id, ...outcome } = await connect(asAdmin(context), input);
        const connection = (await describeAll()).find((one) => one.id === id);
        if (!connection) throw new Error("A connection was not stored.");
        return { ...outcome, connection };
      },
      disconnectForge: (_root, { id }, context) => disconnect(asAdmin(context), id),
    },
    ForgeConnection: {
      async check({ id }) {
        const { forge, problem } = connections.get(id) ?? {};
        if (!forge?.api) return problem ? { problem, lacks: [] } : null;
        return forge.api.checkAccess().then(
          (lacks) => ({ lacks }),
          (error: unknown) => ({ problem: messageOf(error), lacks: [] }),
        );
      },
    },
  };
}
