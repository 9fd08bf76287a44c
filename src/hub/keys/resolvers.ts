import type { Resolvers } from "../graphql/generated/resolvers.js";
import { fromJson } from "../store/columns.js";
import { requireRole } from "./access.js";
import { createKey, revokeKey } from "./keys.js";

export const keyResolvers: Resolvers = {
  Query: {
    viewer: (_root, _args, { hub, caller }) => ({ workspace: hub.workspace, ...caller }),
    ApiKey(_root, _args, { hub, caller }) {
      requireRole(caller, "admin");
      return hub.store.db.selectFrom("apiKey").selectAll().orderBy("id").execute();
    },
  },
  Mutation: {
    createApiKey(_root, { name, role, machines }, { hub, caller }) {
      requireRole(caller, "admin");
      return hub.store.write((tx) => createKey(tx, { name, role, machines: machines ?? [] }, caller));
    },
    revokeApiKey(_root, { name }, { hub, caller }) {
      requireRole(caller, "admin");
      return hub.store.write((tx) => revokeKey(tx, name, caller));
    },
  },
  ApiKey: { machines: (key) => fromJson(key.machines) },
};
