import { sql } from "kysely";
import { machineLock } from "../machines/takeover.js";
import { ARCHIVES_LOCK, ARCHIVES_TOPIC } from "../outputs/upkeep.js";
import { fromJson, idAt } from "../store/columns.js";
import type { Db, Transaction } from "../store/store.js";
import { removeOld, tableRule, type Condition, type Rule } from "./rule.js";

/** How far back each environment that is live can always be rolled. */
const KEPT_DEPLOYMENTS = 10;
/** An event is queued a moment after what it tells of was stored. */
const QUEUEING_MS = 60_000;

const setsOfActivity = sql`"goalSet"."triggerId" = activity."triggerId" and "goalSet".sha = activity.sha`;
const goalsOfActivity = sql`"goalSet" join goal on goal."goalSetId" = "goalSet".id`;

/** For a query of `activity`: it is a head, is unfinished, holds a lock, or has a deployment that passes `counts`. */
export const isCurrent = (counts: Condition): Condition => sql`(
  exists (
    select 1 from ref where ref.id = activity."repoId" || ':branch:' || activity."refName"
      and (ref."pushId" = activity."triggerId" or ref.guessed = 1 and ref.sha is not null)
  )
  or exists (
    select 1 from "pullRequest" as pull
    where pull.id = activity."triggerId" and pull.state = 'open' and pull."headSha" = activity.sha
  )
  or exists (select 1 from "goalSet" where ${setsOfActivity} and pending + 0 = 1)
  or exists (
    select 1 from ${goalsOfActivity} where ${setsOfActivity} and (
      exists (select 1 from lock as held where held.id = goal.lock and held."goalId" = goal.id)
      or exists (select 1 from deployment where deployment."goalId" = goal.id and ${counts})
    )
  )
)`;

/** Its logs go first, and theirs is the age that counts for a goal that ran. */
const isRecent = (before: number): Condition => sql`(
  exists (select 1 from "goalSet" where ${setsOfActivity} and ts + 0 >= ${before})
  or exists (
    select 1 from ${goalsOfActivity} where ${setsOfActivity} and (
      goal.ts + 0 >= ${before}
      or exists (select 1 from attempt where attempt."goalId" = goal.id and "logExpired" + 0 = 0)
    )
  )
)`;

/** Nothing goes that a machine has yet to hear of. */
async function beforeQueuedEvents(db: Db, before: number): Promise<number> {
  const { oldest } = await db
    .selectFrom("delivery")
    .select(({ fn }) => fn.min<number | null>("createdAt").as("oldest"))
    .executeTakeFirstOrThrow();
  return Math.min(before, (oldest ?? Infinity) - QUEUEING_MS);
}

const setsOf = (db: Db, activityIds: string[]) =>
  db
    .selectFrom("activity")
    .innerJoin("goalSet", (join) => join.on(sql<boolean>`${setsOfActivity}`))
    .select("goalSet.id")
    .where("activity.id", "in", activityIds);

/** Holds off a retry or a rollback, and leaves out what is about to be planned again. */
async function secureTriggers(tx: Transaction, ids: string[]): Promise<string[]> {
  for (const { id } of await setsOf(tx.db, ids).orderBy("goalSet.id").execute())
    await tx.lock(`goal-set:${id}`);
  const replans = await tx.db
    .selectFrom("delivery")
    .select("subject")
    .where("replan", "is not", null)
    .execute();
  const wanted = new Set(replans.map(({ subject }) => (fromJson(subject) as { id?: string }).id));
  const rows = await tx.db
    .selectFrom("activity")
    .select(["id", "triggerId"])
    .where("id", "in", ids)
    .execute();
  return rows.filter(({ triggerId }) => !wanted.has(triggerId)).map(({ id }) => id);
}

async function removeTriggers(tx: Transaction, ids: string[]): Promise<void> {
  const { db } = tx;
  const sets = setsOf(db, ids);
  const goals = db.selectFrom("goal").select("goal.id").where("goalSetId", "in", sets);
  const going = db.selectFrom("activity").where("activity.id", "in", ids);
  await tx.lock(ARCHIVES_LOCK);
  const outputs = await db.deleteFrom("archive").where("scope", "in", sets).returning("id").execute();
  if (outputs.length > 0) tx.notify(ARCHIVES_TOPIC);
  await db.deleteFrom("attempt").where("goalId", "in", goals).execute();
  await db.deleteFrom("goal").where("goalSetId", "in", sets).execute();
  await db.deleteFrom("plan").where("id", "in", sets).execute();
  await db.deleteFrom("goalSet").where("id", "in", sets).execute();
  // A tag's ref stays where it is, or the next comparison with git would make its push up again.
  await db
    .updateTable("ref")
    .set({ pushId: null })
    .where("id", "in", going.select(sql<string>`"repoId" || ':tag:' || "refName"`.as("id")))
    .where("pushId", "in", ids)
    .execute();
  await db.deleteFrom("push").where("id", "in", going.select("triggerId")).execute();
  await db.deleteFrom("task").where("id", "in", going.select("triggerId")).execute();
}

const pushesAndGoals: Rule = {
  what: "pushes and goals",
  tables: ["activity", "push", "goalSet", "plan", "goal", "attempt"],
  period: "history",
  async *sweep(hub, limit) {
    const before = await beforeQueuedEvents(hub.store.db, limit);
    yield* removeOld(hub, {
      table: "activity",
      by: "id",
      before: idAt(before),
      keep: sql`(${isCurrent(sql`true`)} or ${isRecent(before)})`,
      secure: secureTriggers,
      alongWith: removeTriggers,
    });
  },
};

const isoDate = (time: number): string => new Date(Math.max(0, time)).toISOString();

const hasRowOfCommit = (table: string, owner: string): Condition => sql`exists (
  select 1 from ${sql.table(table)} as other
  where other.sha = ${sql.table(owner)}.sha and other."repoId" || '' = ${sql.table(owner)}."repoId"
)`;

/** In an order that lets one sweep remove a row and then what only that row kept. */
export const historyRules: Rule[] = [
  tableRule("deployments", "history", ["deployment"], (before) => ({
    by: "id",
    before: idAt(before),
    keep: sql`(
      exists (
        select 1 from deployment as live
        where live."repoId" = deployment."repoId" and live.live = 1 and live.environment = deployment.environment
      ) and not exists (
        select 1 from (
          select later.id from deployment as later
          where later."repoId" = deployment."repoId" and later.environment = deployment.environment
            and later.id > deployment.id
          limit 1 offset ${sql.lit(KEPT_DEPLOYMENTS - 1)}
        ) as tenth
      )
    )`,
  })),
  pushesAndGoals,
  tableRule("deleted branches and tags", "history", ["push", "ref"], (before) => ({
    by: "id",
    before: idAt(before),
    // Asked with `is null`, SQLite would sort every deletion for each batch.
    among: sql`coalesce(sha, '') = ''`,
    // Its branch's goals can still deploy, and those who undeploy it must then hear of the deletion.
    keep: sql`exists (
      select 1 from push as earlier
      where earlier."repoId" = push."repoId" and earlier.name = push.name and earlier.id < push.id
        and earlier.sha is not null
    )`,
    alongWith: ({ db }, ids) =>
      db
        .deleteFrom("ref")
        .where(
          "id",
          "in",
          db
            .selectFrom("push")
            .select(sql<string>`"repoId" || ':' || "refType" || ':' || name`.as("id"))
            .where("push.id", "in", ids),
        )
        .where("pushId", "in", ids)
        .execute(),
  })),
  tableRule("tasks that were never planned", "history", ["task"], (before) => ({
    by: "ts",
    before,
    keep: sql`(
      exists (select 1 from activity where "triggerId" = task.id)
      or exists (select 1 from delivery where replan is not null and type = 'Task' and "createdAt" < ${before + QUEUEING_MS})
    )`,
  })),
  tableRule("closed issues", "history", ["issue"], (before) => ({
    by: "updatedAt",
    before: isoDate(before),
    among: sql`state <> 'open'`,
  })),
  tableRule("closed pull requests", "history", ["pullRequest", "forkApproval"], (before) => ({
    by: "updatedAt",
    before: isoDate(before),
    among: sql`state <> 'open'`,
    keep: sql`exists (select 1 from activity where "triggerId" = "pullRequest".id)`,
    alongWith: ({ db }, ids) => db.deleteFrom("forkApproval").where("pullRequestId", "in", ids).execute(),
  })),
  ...(["build", "artifact", "commitStatus"] as const).map((table) =>
    tableRule("reports of outside tools", "history", [table], (before) => ({
      by: "timestamp",
      before: isoDate(before),
      keep: sql`(${hasRowOfCommit("push", table)} or ${hasRowOfCommit("goalSet", table)})`,
    })),
  ),
  tableRule("releases", "history", ["forgeRelease"], (before) => ({
    by: "timestamp",
    before: isoDate(before),
    keep: sql`exists (
      select 1 from push
      where push."repoId" = "forgeRelease"."repoId" and push.name = "forgeRelease"."tagName" and "refType" = 'tag'
    )`,
  })),
  tableRule("commits", "history", ["gitCommit"], (before) => ({
    by: "seenWith",
    before: idAt(before),
    keep: sql`(
      exists (select 1 from push where push.id = "gitCommit"."seenWith")
      or ${hasRowOfCommit("push", "gitCommit")}
      or ${hasRowOfCommit("goalSet", "gitCommit")}
    )`,
  })),
  tableRule("versions of machines", "history", ["registration", "commandList", "skillList"], (before) => ({
    by: "registeredAt",
    before,
    // The last durable version of a name takes over again when an ephemeral one leaves.
    keep: sql`(
      active = 1
      or policy = 'durable' and not exists (
        select 1 from registration as later
        where later.name = registration.name and later.policy = 'durable' and later.rank > registration.rank
      )
      or exists (select 1 from session where "registrationId" = registration.id)
      or exists (select 1 from delivery where "registrationId" = registration.id)
      or exists (select 1 from "goalSet" where pending in (0, 1) and "registrationId" = registration.id)
    )`,
    async secure(tx, ids) {
      const versions = tx.db.selectFrom("registration").select("name").distinct().where("id", "in", ids);
      for (const { name } of await versions.orderBy("name").execute()) await tx.lock(machineLock(name));
      return ids;
    },
    async alongWith({ db }, ids) {
      await db.deleteFrom("commandList").where("registrationId", "in", ids).execute();
      await db.deleteFrom("skillList").where("registrationId", "in", ids).execute();
    },
  })),
];
