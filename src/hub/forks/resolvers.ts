import { filterOf } from "../graphql/filters.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { approvalOf, needsApproval } from "./approvals.js";
import { approveFork } from "./approve-fork.js";

const MAX_LISTED = 100;

export const forkResolvers: Resolvers = {
  Query: {
    forksAwaitingApproval: (_root, args, { hub }) => {
      const { repoId: repoIds } = filterOf(args);
      return hub.store.db
        .selectFrom("pullRequest")
        .selectAll()
        .where((where) => where.and({ fromFork: 1, state: "open" }))
        .$if(Boolean(repoIds), (query) => query.where("repoId", "in", ["", ...(repoIds ?? []).map(String)]))
        .where(({ not, exists, selectFrom }) =>
          not(
            exists(
              selectFrom("forkApproval")
                .select("sha")
                .whereRef("pullRequestId", "=", "pullRequest.id")
                .whereRef("sha", "=", "pullRequest.headSha"),
            ),
          ),
        )
        .orderBy("updatedAt", "desc")
        .limit(MAX_LISTED)
        .execute();
    },
  },
  Mutation: { approveFork: (_root, { id, sha }, context) => approveFork(context, id, sha) },
  PullRequest: {
    awaitsApproval: async (pull, _args, { hub }) =>
      pull.state === "open" && (await needsApproval(hub.store.db, pull)),
    forkApproval: async (pull, _args, { hub }) =>
      (pull.fromFork === 1 ? await approvalOf(hub.store.db, pull.id, pull.headSha) : undefined) ?? null,
  },
};
