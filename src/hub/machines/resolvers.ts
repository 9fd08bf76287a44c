import { sql } from "kysely";
import { audit } from "../audit/audit.js";
import type { Context } from "../graphql/context.js";
import { batched, Entity } from "../graphql/entity.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { requireRole } from "../keys/access.js";
import { fromJson } from "../store/columns.js";
import { redeliver } from "./deliveries.js";
import { forgetMachine } from "./register.js";
import type { RegistrationRow, SessionRow } from "./tables.js";

const registrations = new Entity("registration", { order: ["registeredAt", "desc"] });
const deliveries = new Entity("delivery", {
  order: ["id", "asc"],
  conditions: { failing: (yes) => (yes ? sql`reason is not null` : sql`reason is null`) },
});
const sessions = new Entity("session", { order: ["id", "asc"] });

async function connectedTo({ id }: RegistrationRow, context: Context): Promise<SessionRow[]> {
  return (await sessions.having(context, { registrationId: id })).filter(({ hubId }) => hubId !== null);
}

function countQueued({ id }: RegistrationRow, _args: unknown, context: Context): Promise<number> {
  return batched(context, "queued", async (ids) => {
    const counts = await context.hub.store.db
      .selectFrom("delivery")
      .select(({ fn }) => ["registrationId", fn.countAll<number>().as("count")])
      .where("registrationId", "in", ids)
      .where("setAside", "=", 0)
      .groupBy("registrationId")
      .execute();
    return ids.map((wanted) => counts.find(({ registrationId }) => registrationId === wanted)?.count ?? 0);
  }).load(id);
}

export const machineResolvers: Resolvers = {
  Query: { Registration: registrations.list, Delivery: deliveries.list },
  Mutation: {
    redeliver(_root, { ids }, { hub, caller }) {
      requireRole(caller, "operator");
      return hub.store.write(async (tx) => {
        await audit(tx, caller, "delivery.redeliver", ids?.join(", ") ?? "all that were set aside");
        return redeliver(tx, ids ?? undefined);
      });
    },
    async forgetMachine(_root, { name }, { hub, caller }) {
      requireRole(caller, "admin");
      await hub.store.write(async (tx) => {
        await forgetMachine(tx, name);
        await audit(tx, caller, "machine.forget", name);
      });
      return true;
    },
  },
  Registration: {
    replicas: async (registration, _args, context) => (await connectedTo(registration, context)).length,
    slots: async (registration, _args, context) =>
      (await connectedTo(registration, context)).reduce((sum, { slots }) => sum + slots, 0),
    labels: async (registration, _args, context) => [
      ...new Set((await connectedTo(registration, context)).flatMap(({ labels }) => fromJson(labels))),
    ],
    queued: countQueued,
  },
  Delivery: {
    registration: (delivery, _args, context) => registrations.get(context, delivery.registrationId),
  },
};
