import { audit } from "../audit/audit.js";
import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { requireRole } from "../keys/access.js";
import { dropType, storedTypes } from "./types.js";

export const customEventsFeature = (hub: Hub): Feature => ({
  resolvers: {
    Query: { CustomEventType: () => storedTypes(hub.store.db) },
    Mutation: {
      async dropCustomEventType(_root, { name }, { caller }) {
        requireRole(caller, "admin");
        await hub.store.write(async (tx) => {
          await dropType(tx, name);
          await audit(tx, caller, "event-type.drop", name);
        });
        return true;
      },
    },
  },
});
