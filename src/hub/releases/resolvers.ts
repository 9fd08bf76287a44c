import { sql } from "kysely";
import { Entity } from "../graphql/entity.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { tags } from "../pushes/entities.js";
import { accounts, repoOf } from "../repos/entities.js";

const releases = new Entity("forgeRelease", {
  order: ["timestamp", "desc"],
  scope: sql`action <> 'deleted'`,
});

export const releaseResolvers: Resolvers = {
  Query: { Release: releases.list },
  Release: {
    repo: repoOf,
    author: (release, _args, context) => accounts.find(context, release.authorId),
    tag: async ({ repoId, tagName: name, draft }, _args, context) =>
      draft ? null : ((await tags.having(context, { repoId, name }, { first: 1 }))[0] ?? null),
  },
  Tag: {
    release: async ({ repoId, name }, _args, context) =>
      (await releases.having(context, { repoId, tagName: name }, { draft: false, first: 1 }))[0] ?? null,
  },
};
