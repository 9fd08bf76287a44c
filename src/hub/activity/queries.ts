import { sql, type SelectQueryBuilder } from "kysely";
import { pageOf, type Page } from "../graphql/entity.js";
import { contains } from "../graphql/filters.js";
import type { QueryActivityArgs } from "../graphql/generated/resolvers.js";
import type { RepoRow } from "../repos/tables.js";
import type { Db, Tables } from "../store/store.js";
import type { ActivityRow } from "./tables.js";

type Query<Table extends keyof Tables, Row> = SelectQueryBuilder<Tables, Table, Row>;

const reposContaining = (db: Db, part: string): Query<"repo", object> =>
  db.selectFrom("repo").where(contains(sql`owner || '/' || name`, part));

const accountsContaining = (db: Db, part: string): Query<"account", object> =>
  db
    .selectFrom("account")
    .where(
      contains(sql`coalesce(login, '') || ' ' || coalesce(name, '') || ' ' || coalesce(email, '')`, part),
    );

export function listActivity(db: Db, filter: QueryActivityArgs): Query<"activity", ActivityRow> {
  const { repo, author, states, before, goalId } = filter;
  const { repoId, branch: refName, triggerType, triggerId, sha } = filter;
  const equal = Object.entries({ repoId, refName, triggerType, triggerId, sha }).filter(([, value]) => value);
  let query = db
    .selectFrom("activity")
    .selectAll()
    .where((where) => where.and(Object.fromEntries(equal)));
  if (repo) query = query.where("repoId", "in", reposContaining(db, repo).select("id"));
  if (author) query = query.where("authorId", "in", accountsContaining(db, author).select("id"));
  if (states?.length) query = query.where("state", "in", states);
  if (goalId) query = query.where("sha", "=", db.selectFrom("goal").select("sha").where("id", "=", goalId));
  if (before) query = query.where("id", "<", before);
  // Most rules plan for a pull request's branch, whose push is listed already. A skill passes over many events.
  if (!triggerId)
    query = query.where(sql<boolean>`not ("triggerType" in ('pull_request', 'task') and state = 'no_goals')`);
  return query.orderBy("id", "desc").limit(pageOf(filter).first);
}

/** A push that still runs, or that has no goals, says nothing yet about its branch. */
export function brokenDefaultBranches(db: Db, first: number): Query<"activity", ActivityRow> {
  const lastVerdicts = sql<string>`(
    select (
      select id from activity
      where "repoId" = repo.id and "refName" = repo."defaultBranch"
        and "triggerType" = 'push'
        and case when state in ('success', 'failure', 'waiting') then true else false end
      order by id desc limit 1
    ) from repo
  )`;
  // The `case` and the concatenation keep the database from the state's index, which holds every repository's
  // history. Of a concatenation, PostgreSQL expects so few matches that it would read a branch's whole past.
  return db
    .selectFrom("activity")
    .selectAll()
    .where("id", "in", lastVerdicts)
    .where(sql`state || ''`, "=", "failure")
    .orderBy("id", "desc")
    .limit(first);
}

export const findRepos = (db: Db, part: string, { first, offset }: Page): Promise<RepoRow[]> =>
  reposContaining(db, part)
    .selectAll()
    .orderBy(sql`lower(owner)`)
    .orderBy(sql`lower(name)`)
    .orderBy("id")
    .limit(first)
    .offset(offset)
    .execute();
