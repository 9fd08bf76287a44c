import { batched, Entity, pageOf } from "../graphql/entity.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { CHARACTERS_PER_VALUE, MAX_PAGE } from "../graphql/limits.js";
import { fromJson } from "../store/columns.js";
import { parsePlace } from "./names.js";
import { readableBy } from "./readable.js";
import type { Place } from "./tables.js";
import { directPlace } from "./users.js";
import { actionsOf, textOf } from "./views.js";

const files = new Entity("chatFile", { order: ["id", "asc"] });

export const messageResolvers: Resolvers = {
  Query: {
    async ChatMessage(_root, args, { hub, caller }) {
      const { db } = hub.store;
      const { id, place, threadId, topLevel, before, changedSince } = args;
      const { first, offset } = pageOf(args);
      let query = db
        .selectFrom("chatMessage")
        .selectAll()
        .where(await readableBy(db, caller));
      if (id) query = query.where("id", "=", id);
      if (place) {
        const places = [parsePlace(place), ...(place.startsWith("@") ? [await directPlace(db, place)] : [])];
        query = query.where("place", "in", places);
      }
      if (threadId) query = query.where("threadId", "=", threadId);
      if (topLevel) query = query.where("threadId", "is", null);
      if (before) query = query.where("id", "<", before);
      query =
        typeof changedSince === "number"
          ? query.where("updatedAt", ">=", changedSince).orderBy("updatedAt").orderBy("id")
          : query.where("removed", "=", 0).orderBy("id", "desc");
      return query.limit(first).offset(offset).execute();
    },
    async ChatPlace(_root, _args, { hub, caller }) {
      const { db } = hub.store;
      const own = await directPlace(db, caller.name);
      const active = await db
        .selectFrom("chatMessage")
        .select(({ fn }) => ["place", fn.max("createdAt").as("at")])
        .where(await readableBy(db, caller))
        .groupBy("place")
        .orderBy("at", "desc")
        .limit(MAX_PAGE)
        .execute();
      const channels = await db
        .selectFrom("chatChannel")
        .select("id")
        .$if(caller.role !== "admin", (query) => query.where("isPrivate", "=", 0))
        .orderBy("id")
        .limit(MAX_PAGE)
        .execute();
      const lastAt = new Map(active.map(({ place, at }) => [place, at]));
      const places = new Set([...lastAt.keys(), own, ...channels.map(({ id }): Place => `#${id}`)]);
      return [...places].map((place) => ({ place, isOwn: place === own, lastMessageAt: lastAt.get(place) }));
    },
  },
  ChatMessage: {
    text: textOf,
    body({ body }, _args, context) {
      context.spend(body.length / CHARACTERS_PER_VALUE);
      return fromJson(body);
    },
    actions: actionsOf,
    file: ({ id, file }) => file && { id, ...fromJson(file) },
    replyCount: ({ id }, _args, context) =>
      batched(context, "replyCount", async (ids) => {
        const counts = await context.hub.store.db
          .selectFrom("chatMessage")
          .select(({ fn }) => ["threadId", fn.countAll<number>().as("count")])
          .where("threadId", "in", ids)
          .where("removed", "=", 0)
          .groupBy("threadId")
          .execute();
        return ids.map((wanted) => counts.find(({ threadId }) => threadId === wanted)?.count ?? 0);
      }).load(id),
  },
  ChatFile: { content: async ({ id }, _args, context) => (await files.find(context, id))?.content ?? "" },
};
