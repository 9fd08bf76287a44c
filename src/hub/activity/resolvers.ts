import { sql } from "kysely";
import { latestPlans } from "../../protocol/goals/latest-plans.js";
import { goalSets } from "../goals/entities.js";
import type { GoalSetRow } from "../goals/tables.js";
import type { Context } from "../graphql/context.js";
import { Entity, pageOf } from "../graphql/entity.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { pullRequests } from "../issues/entities.js";
import { branches, commitAt } from "../pushes/entities.js";
import { refId } from "../pushes/tables.js";
import { accounts, repos } from "../repos/entities.js";
import { pushUrl } from "../web/links.js";
import { brokenDefaultBranches, findRepos, listActivity } from "./queries.js";
import type { ActivityRow } from "./tables.js";

const activities = new Entity("activity", { order: ["id", "desc"] });

const setsOf = ({ triggerId, sha }: ActivityRow, _args: unknown, context: Context): Promise<GoalSetRow[]> =>
  goalSets.having(context, { triggerId, sha }, { _orderBy: "id", _ordering: "desc" });

export const activityResolvers: Resolvers = {
  Query: {
    Activity: (_root, filter, { hub }) => listActivity(hub.store.db, filter).execute(),
    brokenDefaultBranches: (_root, args, { hub }) =>
      brokenDefaultBranches(hub.store.db, pageOf(args).first).execute(),
    findRepos: (_root, args, { hub }) => findRepos(hub.store.db, args.text ?? "", pageOf(args)),
  },
  Activity: {
    url: ({ triggerId }, _args, { hub }) => pushUrl(hub, triggerId),
    repo: ({ repoId }, _args, context) => repos.get(context, repoId),
    commit: ({ repoId, sha }, _args, context) => commitAt(context, repoId, sha),
    author: ({ authorId }, _args, context) => accounts.find(context, authorId),
    pullRequest: ({ triggerType, triggerId }, _args, context) =>
      triggerType === "pull_request" ? pullRequests.find(context, triggerId) : null,
    goalSets: setsOf,
    async latestGoalSets(activity, args, context) {
      return latestPlans(await setsOf(activity, args, context)).sort((one, other) =>
        one.registration.localeCompare(other.registration),
      );
    },
  },
  Repo: {
    defaultHead: ({ id, defaultBranch }, _args, context) =>
      branches.find(context, defaultBranch && refId(id, "branch", defaultBranch)),
    recentBranches: (repo, args, { hub }) =>
      hub.store.db
        .selectFrom("ref")
        .selectAll()
        .where((where) => where.and({ repoId: repo.id, refType: "branch" }))
        .where("sha", "is not", null)
        .orderBy(sql`case when name = ${repo.defaultBranch} then 0 else 1 end`)
        .orderBy(sql`coalesce("pushId", '')`, "desc")
        .orderBy("name")
        .limit(pageOf(args).first)
        .execute(),
  },

  Branch: { activity: ({ pushId }, _args, context) => activities.find(context, pushId) },
};
