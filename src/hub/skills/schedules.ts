import { turnAfter } from "../../protocol/schedules.js";
import { kindOfSkill, labelOfConfiguration } from "../../protocol/skills.js";
import type { Hub } from "../hub.js";
import { batchesOf } from "../store/columns.js";
import type { Db, Store } from "../store/store.js";
import { startWorker, type Worker } from "../worker.js";
import { offers } from "./catalog.js";
import { configurations, nextTurnOf } from "./configurations.js";
import { selectsRepo } from "./selection.js";
import { defaultHeads, startRun } from "./start-runs.js";
import type { Configuration, ConfigurationRow } from "./tables.js";

const SWEEP_MS = 1_000;
const RUNS_PER_TRANSACTION = 50;
/** As long as a delivery waits for its machine. */
const WAIT_FOR_RUN_MS = 7 * 24 * 60 * 60_000;

export const startSkillSchedules = (hub: Hub): Worker =>
  startWorker(hub, {
    task: "start scheduled skills",
    sweepMs: SWEEP_MS,
    async run() {
      const due = hub.store.db.selectFrom("skillConfiguration").select(["skill", "name", "dueAt"]);
      for (const turn of await due.where("dueAt", "<=", Date.now()).execute()) await fire(hub.store, turn);
    },
  });

/** However many turns have passed, this is one. It is safe to repeat, so the clock moves on last. */
async function fire(store: Store, turn: Pick<ConfigurationRow, "skill" | "name" | "dueAt">): Promise<void> {
  const { skill, name, dueAt } = turn;
  const [configuration] = await configurations(store.db, { skill, name, enabled: 1 });
  if (!configuration || dueAt === null) return;
  const offered = await offers(store.db);
  const busy = await busyRepos(store.db, configuration);
  const heads = (await defaultHeads(store.db)).filter(
    (repo) => selectsRepo(configuration, repo) && !busy.has(repo.id),
  );
  for (const batch of batchesOf(heads, RUNS_PER_TRANSACTION)) {
    await store.write(async (tx) => {
      for (const { sha, branch, ...repo } of batch) {
        const ref = { type: "branch", name: branch } as const;
        const event = { type: "schedule", dueAt } as const;
        if (sha) await startRun(tx, offered, configuration, { event, key: String(dueAt), repo, sha, ref });
      }
    });
  }
  await store.write((tx) =>
    tx.db
      .updateTable("skillConfiguration")
      .set({ dueAt: nextTurnOf(configuration, turnAfter) })
      .where((where) => where.and(turn))
      .execute(),
  );
}

/** Those whose last run has not ended, so that turns do not pile up. */
async function busyRepos(db: Db, configuration: Configuration): Promise<Set<string>> {
  const runs = await db
    .selectFrom("task")
    .leftJoin("goalSet", "goalSet.triggerId", "task.id")
    .select("task.repoId")
    .where("kind", "=", kindOfSkill(configuration.skill))
    .where("task.name", "=", labelOfConfiguration(configuration))
    .where("task.ts", ">", Date.now() - WAIT_FOR_RUN_MS)
    .where("postsStatus", "=", 0)
    .where((where) => where.or([where("goalSet.id", "is", null), where("pending", "=", 1)]))
    .execute();
  return new Set(runs.map(({ repoId }) => repoId));
}
