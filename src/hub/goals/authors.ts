import { commitId } from "../pushes/tables.js";
import type { Db } from "../store/store.js";
import type { GoalSetRow } from "./tables.js";

/** The logins and addresses, in lower case, of whoever wrote, committed or brought a goal set's commit. */
export async function authorsOf(db: Db, { repoId, sha, triggerId }: GoalSetRow): Promise<string[]> {
  const commit = db.selectFrom("gitCommit").where("id", "=", commitId(repoId, sha));
  const accounts = await db
    .selectFrom("account")
    .select(["login", "email"])
    .where((where) =>
      where.or([
        where("id", "=", commit.select("authorId")),
        where("id", "=", commit.select("committerId")),
        where("id", "=", db.selectFrom("push").select("pusherId").where("id", "=", triggerId)),
        where("id", "=", db.selectFrom("pullRequest").select("authorId").where("id", "=", triggerId)),
      ]),
    )
    .execute();
  return accounts.flatMap(({ login, email }) => [login, email]).flatMap((name) => name?.toLowerCase() ?? []);
}
