import { Entity } from "../graphql/entity.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { requireRole } from "../keys/access.js";

const entries = new Entity("audit", { order: ["id", "desc"] });

export const auditResolvers: Resolvers = {
  Query: {
    AuditEntry(root, args, context) {
      requireRole(context.caller, "admin");
      return entries.list(root, args, context);
    },
  },
};
