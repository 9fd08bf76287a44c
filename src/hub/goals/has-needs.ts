import { sql, type Expression, type SqlBool } from "kysely";

/** For a query of goals: it needs a lock or labels. Word for word the condition of the index `goal_needs`. */
export const hasNeeds: Expression<SqlBool> = sql<SqlBool>`(goal.lock is not null or goal.labels != '[]')`;
