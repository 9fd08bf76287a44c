import { sql } from "kysely";
import { kindOfSkill, labelOfConfiguration, type SkillTask } from "../../protocol/skills.js";
import { goals, goalSets } from "../goals/entities.js";
import { pageOf } from "../graphql/entity.js";
import type { SkillRunResolvers, SkillRunsArgs } from "../graphql/generated/resolvers.js";
import { repos } from "../repos/entities.js";
import type { Db } from "../store/store.js";
import type { TaskRow } from "../tasks/tables.js";

const RUNS_PER_PAGE = 50;

export const runOf = (task: TaskRow): SkillTask => JSON.parse(task.parameters) as SkillTask;

export function runsOf(db: Db, skill: string, args: Partial<SkillRunsArgs>): Promise<TaskRow[]> {
  const name = args.configuration ? labelOfConfiguration({ skill, name: args.configuration }) : undefined;
  return db
    .selectFrom("task")
    .selectAll()
    .where((where) => where.and({ kind: kindOfSkill(skill), name }))
    .$if(Boolean(args.before), (query) =>
      // Runs can share a millisecond, so their ids break the tie.
      query.where(sql<boolean>`(ts, id) < (select ts, id from task where id = ${args.before})`),
    )
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom("activity")
            .select("activity.id")
            .whereRef("triggerId", "=", "task.id")
            .where("state", "=", "no_goals"),
        ),
      ),
    )
    .orderBy("ts", "desc")
    .orderBy("id", "desc")
    .limit(pageOf(args, RUNS_PER_PAGE).first)
    .execute();
}

export const runResolvers: SkillRunResolvers = {
  configuration: (task) => runOf(task).configuration,
  event: (task) => runOf(task).event.type,
  repo: (task, _args, context) => repos.get(context, task.repoId),
  async goal(task, _args, context) {
    const [newest] = await goalSets.having(context, { triggerId: task.id });
    return (newest && (await goals.having(context, { goalSetId: newest.id }))[0]) ?? null;
  },
};
