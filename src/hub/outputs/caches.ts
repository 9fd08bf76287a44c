import type { GoalSetRow } from "../goals/tables.js";
import type { Db } from "../store/store.js";
import type { FoundArchive } from "./archives.js";

interface CacheScope {
  id: string;
  label: string;
}

/**
 * The scopes that a goal set reads, its own first, which is the only one that it writes. The default branch's
 * is not known by the branch's name: a tag, a fork's branch, or a branch that becomes the default may have that.
 */
export async function cacheScopes(db: Db, set: GoalSetRow): Promise<[CacheScope, ...CacheScope[]]> {
  const scope = (label: string, ...ref: (string | null)[]): CacheScope => ({
    id: JSON.stringify([set.registration, ...ref]),
    label,
  });
  const shared = scope("the default branch", "default");
  if (set.triggerType !== "push") {
    return [scope(`this ${set.triggerType.replace("_", " ")}`, set.triggerType, set.triggerId), shared];
  }
  const repo = await db
    .selectFrom("repo")
    .select("defaultBranch")
    .where("id", "=", set.repoId)
    .executeTakeFirst();
  const isDefault = set.branch !== null && set.branch === repo?.defaultBranch;
  return isDefault ? [shared] : [scope("this branch", "branch", set.branch), shared];
}

/** The cache with this key, or else, if an older one will do, the latest with this name. */
export async function findCache(
  db: Db,
  set: GoalSetRow,
  { name, key, older }: { name: string; key: string; older?: boolean },
): Promise<FoundArchive | undefined> {
  const scopes = await cacheScopes(db, set);
  for (const wanted of older ? [key, undefined] : [key]) {
    for (const { id: scope, label } of scopes) {
      const cache = await db
        .selectFrom("archive")
        .selectAll()
        .where((where) =>
          where.and({ kind: "cache", whole: 1, repoId: set.repoId, scope, name, key: wanted }),
        )
        .orderBy("id", "desc")
        .limit(1)
        .executeTakeFirst();
      if (cache) return { ...cache, from: label };
    }
  }
  return undefined;
}
