import type { CheckRun, CommitStatus } from "../../forge/forge-api.js";
import type { Hub } from "../hub.js";
import type { Courier } from "../outbox/courier.js";
import { findRow, getRow } from "../store/rows.js";
import { checkRunOf } from "./goal-check.js";
import { mendStatus } from "./mend-status.js";
import { queueSummaries } from "./queue-summary.js";
import { summaryOf } from "./summary.js";

/** One lane for each forge that the hub has credentials for. It sends check runs where it can, else statuses. */
export function checksCourier(hub: Hub): Courier {
  const { db } = hub.store;

  /** Looks the repository up now, since it may have been renamed while this waited. */
  async function send(
    repoId: string,
    signal: AbortSignal,
    status: CommitStatus,
    inFull: () => Promise<CheckRun>,
  ): Promise<void> {
    const repo = await getRow(db, "repo", repoId);
    const api = hub.forges.get(repo.connectionId)?.api?.with({ signal });
    await (api?.setCheckRun ? api.setCheckRun(repo, await inFull()) : api?.setCommitStatus(repo, status));
  }

  return {
    lanes: () => [...hub.forges].filter(([, forge]) => forge.api).map(([id]) => id),
    senders: {
      async "commit-status"({ repoId, goalId, correlationId, ...status }, signal) {
        await send(repoId, signal, status, () => checkRunOf(hub, status, goalId));
        const level = status.state === "pending" ? "debug" : "info";
        hub.logger[level](`Set the status ${status.context} to ${status.state}`, { correlationId, goalId });
      },
      async "commit-summary"(key, signal) {
        const summary = await summaryOf(hub, key);
        await send(key.repoId, signal, summary, async () => summary);
      },
    },
    menders: {
      async "commit-status"({ goalId }, tx) {
        if (goalId) await mendStatus(hub, tx, goalId);
      },
      async "commit-summary"({ repoId, sha, registration }, tx) {
        const repo = await findRow(tx.db, "repo", repoId);
        if (repo) await queueSummaries(hub, tx, repo, sha, [registration]);
      },
    },
  };
}
