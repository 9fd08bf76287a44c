import { skillOfKind } from "../../protocol/skills.js";
import { SdmError } from "../../support/errors.js";
import { goalSets } from "../goals/entities.js";
import { Entity } from "../graphql/entity.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { requireMachine } from "../keys/access.js";
import { commitAt } from "../pushes/entities.js";
import { repos } from "../repos/entities.js";
import { fromJson } from "../store/columns.js";
import { startTask } from "./start-task.js";

const tasks = new Entity("task", { order: ["ts", "desc"] });

export const taskResolvers: Resolvers = {
  Query: { Task: tasks.list },
  Mutation: {
    startTask(_root, { input }, { hub, caller }) {
      requireMachine(caller, input.registration);
      // Such a task gets the secrets of the configuration that it names.
      if (skillOfKind(input.kind) !== undefined)
        throw new SdmError("invalid", "Only the hub starts a skill's run.");
      return hub.store.write((tx) => startTask(tx, input));
    },
  },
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
