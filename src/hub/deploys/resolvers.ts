import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import { goals } from "../goals/entities.js";
import { Entity } from "../graphql/entity.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { requireMachine, requireRole } from "../keys/access.js";
import { commitAt } from "../pushes/entities.js";
import { repoOf } from "../repos/entities.js";
import { fromJson } from "../store/columns.js";
import { recordDeployment } from "./deployments.js";
import { releaseLock, visitsBefore } from "./locks.js";

const deployments = new Entity("deployment", { order: ["id", "desc"] });
const locks = new Entity("lock", { order: ["id", "asc"] });

export const deployResolvers: Resolvers = {
  Query: { Deployment: deployments.list, Lock: locks.list },
  Mutation: {
    releaseLock(_root, { name }, { hub, caller }) {
      requireRole(caller, "operator");
      return hub.store.write(async (tx) => {
        const released = await releaseLock(tx, { id: name, lost: 1 });
        if (!released) {
          const advice =
            "A goal that runs gives its lock back when it ends or is canceled. See: sdm deployments";
          throw new SdmError("conflict", `No lost goal holds the lock "${name}". ${advice}`);
        }
        await audit(tx, caller, "lock.release", name);
        return true;
      });
    },
    recordUndeployment(_root, { repoId, environment }, { hub, caller }) {
      requireRole(caller, "machine");
      return hub.store.write(async (tx) => {
        const live = await tx.db
          .selectFrom("deployment")
          .select(["registration", "branch"])
          .where((where) => where.and({ repoId, environment, live: 1 }))
          .executeTakeFirst();
        if (!live) return false;
        requireMachine(caller, live.registration);
        await recordDeployment(tx, { ...live, repoId, environment, sha: null, goalId: null });
        return true;
      });
    },
  },
  Deployment: {
    repo: repoOf,
    commit: ({ repoId, sha }, _args, context) => (sha === null ? null : commitAt(context, repoId, sha)),
    goal: ({ goalId }, _args, context) => goals.find(context, goalId),
  },
  Lock: { name: (lock) => lock.id, goal: ({ goalId }, _args, context) => goals.get(context, goalId) },
  Repo: { deployments: (repo, args, context) => deployments.having(context, { repoId: repo.id }, args) },
  SdmGoal: {
    lock: (goal) => fromJson(goal.definition).lock,
    deploys: (goal) => fromJson(goal.definition).deploys,
    labels: (goal) => fromJson(goal.labels),
    follows: (goal, _args, { hub }) => visitsBefore(hub.store.db, goal),
    rollback: (goal) =>
      fromJson(goal.provenance).findLast(({ action }) => action === "retry" || action === "rollback")
        ?.action === "rollback",
  },
};
