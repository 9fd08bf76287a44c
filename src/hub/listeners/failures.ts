import { sql } from "kysely";
import { Entity } from "../graphql/entity.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { requireMachine } from "../keys/access.js";
import { repos } from "../repos/entities.js";
import { newId } from "../store/columns.js";
import { Topic } from "../topics.js";

const KEPT_FOR_MACHINE = 200;
const MAX_NAME_LENGTH = 300;
const MAX_MESSAGE_LENGTH = 2_000;

const failures = new Entity("listenerFailure", {
  order: ["id", "desc"],
  conditions: { since: (time) => sql`ts >= ${time}` },
});

const short = (text: string): string => text.slice(0, MAX_NAME_LENGTH);

export const failureResolvers: Resolvers = {
  Query: { ListenerFailure: failures.list },
  ListenerFailure: { repo: (failure, _args, context) => repos.find(context, failure.repoId) },
  Mutation: {
    async reportListenerFailure(_root, { input }, { hub, caller }) {
      requireMachine(caller, input.registration);
      const failure = {
        id: newId(),
        registration: short(input.registration),
        kind: short(input.kind),
        listener: short(input.listener),
        subject: input.subject ? short(input.subject) : null,
        repoId: input.repoId ? short(input.repoId) : null,
        message: input.message.slice(0, MAX_MESSAGE_LENGTH),
        ts: Date.now(),
      };
      await hub.store.write(async (tx) => {
        const { db } = tx;
        tx.notify(Topic.machines);
        await db.insertInto("listenerFailure").values(failure).execute();
        const { registration } = failure;
        const newest = db
          .selectFrom("listenerFailure")
          .select("id")
          .where("registration", "=", registration)
          .orderBy("id", "desc")
          .limit(KEPT_FOR_MACHINE);
        await db
          .deleteFrom("listenerFailure")
          .where("registration", "=", registration)
          .where("id", "not in", newest)
          .execute();
      });
      return true;
    },
  },
};
