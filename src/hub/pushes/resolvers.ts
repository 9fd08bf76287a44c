import { SdmError } from "../../support/errors.js";
import type { Context } from "../graphql/context.js";
import { filterOf, passes } from "../graphql/filters.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { requireRole } from "../keys/access.js";
import { accounts, pageUrl, repoOf, repos } from "../repos/entities.js";
import type { AccountRow } from "../repos/tables.js";
import { fromJson } from "../store/columns.js";
import { branches, commitAt, commits, deletedBranches, pushes, tags } from "./entities.js";
import { pushRef } from "./push-ref.js";
import { refId, type CommitRow, type PushRow, type RefRow } from "./tables.js";
import { setWatched, watchRepo } from "./watch.js";

const commitBefore = (push: PushRow, _args: unknown, context: Context): Promise<CommitRow> | null =>
  push.before === null ? null : commitAt(context, push.repoId, push.before);

/** The entities' scopes leave out the rows that have no commit. */
const commitOf = (row: PushRow | RefRow, _args: unknown, context: Context): Promise<CommitRow> =>
  commitAt(context, row.repoId, row.sha ?? "");

const pusherOf = (push: PushRow, _args: unknown, context: Context): Promise<AccountRow | null> =>
  accounts.find(context, push.pusherId);

export const pushResolvers: Resolvers = {
  Query: { Push: pushes.list, Tag: tags.list, DeletedBranch: deletedBranches.list, Commit: commits.list },
  Mutation: {
    watchRepo(_root, request, { hub, caller }) {
      requireRole(caller, "admin");
      return watchRepo(hub, request);
    },
    unwatchRepo(_root, { id }, { hub, caller }) {
      requireRole(caller, "admin");
      return setWatched(hub, id, false);
    },
    async pushRef(_root, { repoId, name }, context) {
      requireRole(context.caller, "operator");
      const repo = await repos.find(context, repoId);
      if (!repo) throw new SdmError("not-found", "There is no repository with that id.");
      return pushRef(context.hub, context.caller, repo, name);
    },
  },
  Repo: { branches: (repo, args, context) => branches.having(context, { repoId: repo.id }, args) },
  Branch: { commit: commitOf, repo: (branch, _args, context) => repos.get(context, branch.repoId) },
  Push: {
    branch: (push) => push.name,
    before: commitBefore,
    after: (push, args, context) => (passes(push, filterOf(args)) ? commitOf(push, args, context) : null),
    commits: (push, _args, context) =>
      fromJson(push.commits).map((sha) => commitAt(context, push.repoId, sha)),
    pusher: pusherOf,
    repo: repoOf,
    isHead: async (push, _args, context) =>
      (await branches.find(context, refId(push.repoId, "branch", push.name)))?.pushId === push.id,
  },
  Tag: { ref: (tag) => `refs/tags/${tag.name}`, commit: commitOf, pusher: pusherOf, repo: repoOf },
  DeletedBranch: { commit: commitBefore, repo: repoOf },
  Commit: {
    url: (commit, _args, context) => pageUrl(context, commit.repoId, { commit: commit.sha }),
    author: (commit, args, context) => accounts.find(context, commit.authorId, args),
    committer: (commit, args, context) => accounts.find(context, commit.committerId, args),
    repo: repoOf,
    pushes: (commit, args, context) =>
      pushes.having(context, { sha: commit.sha, repoId: commit.repoId }, args),
    tags: (commit, args, context) => tags.having(context, { sha: commit.sha, repoId: commit.repoId }, args),
  },
};
