import { goalSets } from "../goals/entities.js";
import { Entity } from "../graphql/entity.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { commitAt } from "../pushes/entities.js";
import { repos } from "../repos/entities.js";
import { fromJson } from "../store/columns.js";

const tasks = new Entity("task", { order: ["ts", "desc"] });

export const taskResolvers: Resolvers = {
  Query: { Task: tasks.list },

  Task: {
    parameters: (task) => fromJson(task.parameters),
    repo: (task, _args, context) => repos.get(context, task.repoId),
    commit: (task, _args, context) => commitAt(context, task.repoId, task.sha),
    goalSets: (task, _args, context) => goalSets.having(context, { triggerId: task.id }),
  },
  SdmGoalSet: {
    task: (set, _args, context) => (set.triggerType === "task" ? tasks.get(context, set.triggerId) : null),
  },
};
