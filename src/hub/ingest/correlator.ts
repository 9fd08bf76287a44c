import { setTimeout as pause } from "node:timers/promises";
import type { ForgeEvent } from "../../protocol/forge-events.js";
import { codeOf, messageOf } from "../../support/errors.js";
import { recordBuild, recordStatus } from "../builds/record.js";
import { rerun } from "../checks/rerun.js";
import type { Hub } from "../hub.js";
import { recordIssue, recordPullRequest } from "../issues/record-issue.js";
import { CORRELATION_LOCK, recordRefEvent } from "../pushes/record-push.js";
import { recordRelease } from "../releases/record-release.js";
import { recordRepo, recordRepoEvent } from "../repos/record-repo.js";
import { fromJson } from "../store/columns.js";
import { FairQueues, repoAfter, type Queue } from "../store/fair-queues.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { logFailure, startWorker, type Worker } from "../worker.js";
import type { Burst } from "./burst.js";

const BATCH_SIZE = 50;
/** During a burst, answering the forge comes first, and correlation pauses this long after each batch. */
const REST_MS = 400;

/** Turns stored events into repositories, pushes, issues and deliveries, each repository's in the order they came. */
export async function startCorrelator(hub: Hub, burst: Burst): Promise<Worker> {
  const { store } = hub;
  await store.write((tx) =>
    tx.db.updateTable("inbox").set({ problem: null }).where("problem", "is not", null).execute(),
  );

  const correlateBatch = async (ids: string[]): Promise<void> => {
    const triggers = await store.write(async (tx) => {
      await tx.lock(CORRELATION_LOCK);
      const rows = await tx.db.deleteFrom("inbox").where("id", "in", ids).returningAll().execute();
      const recorded = [];
      for (const { connectionId, events, webhookId } of rows.sort((a, b) => (a.id < b.id ? -1 : 1))) {
        for (const event of fromJson(events)) {
          const correlationId = await correlate(hub, tx, connectionId, event);
          if (correlationId) recorded.push({ repo: event.repo, correlationId, webhookId });
        }
      }
      return recorded;
    });
    for (const { repo, ...fields } of triggers)
      hub.logger.info(`Took a webhook of ${repo.owner}/${repo.name}`, fields);
  };

  /** One event that cannot be stored must not hold up those behind it. */
  const correlateOrSetAside = async (ids: string[]): Promise<void> => {
    try {
      await correlateBatch(ids);
    } catch (error) {
      if (codeOf(error) === "unavailable" || codeOf(error) === "disk-full") throw error;
      if (ids.length > 1) {
        for (const id of ids) await correlateOrSetAside([id]);
        return;
      }
      logFailure(hub.logger, "correlate a webhook, which is kept for the next start", error);
      const problem = messageOf(error);
      await store.write((tx) => tx.db.updateTable("inbox").set({ problem }).where("id", "in", ids).execute());
    }
  };

  const queues = new FairQueues();
  const waiting = store.db.selectFrom("inbox").select(["id", "repoId"]).where("problem", "is", null);
  const inbox: Queue<{ id: string; repoId: string }> = {
    name: "inbox",
    oldest: (limit) => waiting.orderBy("id").limit(limit).execute(),
    byRepo: (after, limit) =>
      waiting.where(repoAfter(after)).orderBy("repoId").orderBy("id").limit(limit).execute(),
  };

  return startWorker(hub, {
    task: "correlate events",
    topics: [Topic.inbox],
    sweepMs: 2_000,
    async run() {
      const rows = await queues.next(inbox, BATCH_SIZE);
      if (rows.length === 0) return false;
      await correlateOrSetAside(rows.map(({ id }) => id));
      if (rows.every(({ id }) => burst.mayPutOff(id))) await pause(REST_MS);
      return rows.length === BATCH_SIZE;
    },
  });
}

/** Returns the id of a new push or tag, or of a pull request that has changed. */
async function correlate(
  hub: Hub,
  tx: Transaction,
  connectionId: string,
  event: ForgeEvent,
): Promise<string | void> {
  const repo = await recordRepo(hub, tx, connectionId, event.repo);
  switch (event.kind) {
    case "repo":
      return recordRepoEvent(tx, repo, event);
    case "ref":
      return recordRefEvent(tx, repo, event);
    case "build":
      return void (await recordBuild(tx, repo.id, event.build));
    case "status":
      return recordStatus(tx, repo.id, event.status);
    case "release":
      return recordRelease(tx, repo, event);
    case "issue":
      return recordIssue(tx, repo, event);
    case "pull-request":
      return recordPullRequest(hub, tx, repo, event);
    case "rerun":
      return rerun(hub, tx, repo, event);
  }
}
