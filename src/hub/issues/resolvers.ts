import type { Resolvers } from "../graphql/generated/resolvers.js";
import { branches, commitAt } from "../pushes/entities.js";
import { refId } from "../pushes/tables.js";
import { accounts, pageUrl, repoOf } from "../repos/entities.js";
import { fromJson } from "../store/columns.js";
import { issues, pullRequests } from "./entities.js";

export const issueResolvers: Resolvers = {
  Query: { Issue: issues.list, PullRequest: pullRequests.list },
  Issue: {
    url: (issue, _args, context) => pageUrl(context, issue.repoId, { issue: issue.number }),
    openedBy: (issue, args, context) => accounts.find(context, issue.authorId, args),
    closedBy: (issue, args, context) => accounts.find(context, issue.closedById, args),
    assignees: (issue, _args, context) => fromJson(issue.assigneeIds).map((id) => accounts.get(context, id)),
    repo: repoOf,
  },
  PullRequest: {
    url: (pull, _args, context) => pageUrl(context, pull.repoId, { pullRequest: pull.number }),
    async branch(pull, _args, context) {
      const branch = pull.fromFork
        ? null
        : await branches.find(context, refId(pull.repoId, "branch", pull.branchName));
      return branch?.sha ? branch : null;
    },
    head: (pull, _args, context) => commitAt(context, pull.repoId, pull.headSha),
    base: (pull, _args, context) => commitAt(context, pull.repoId, pull.baseSha),
    author: (pull, args, context) => accounts.find(context, pull.authorId, args),
    repo: repoOf,
  },
};
