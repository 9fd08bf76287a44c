import type { CommitStatus } from "../../forge/forge.js";
import { hasEnded, type GoalState } from "../../protocol/goal-states.js";
import type { Hub } from "../hub.js";
import { enqueue } from "../outbox/enqueue.js";
import type { Payloads } from "../outbox/tables.js";
import { fromJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import type { GoalRow, GoalSetRow } from "./tables.js";

/** One commit can have goals as a branch's head, as a tag and as a pull request. */
const suffixes = { push: "", tag: " (tag)", pull_request: " (pull request)" };

/** Forges have no word for a goal that did not run. It must not stay pending, nor pass a required check. */
function statusOf(state: GoalState): CommitStatus["state"] {
  if (state === "success" || state === "failure") return state;
  return hasEnded(state) ? "error" : "pending";
}

type Shown = Pick<GoalRow, "uniqueName" | "state" | "description" | "externalUrls">;

export async function queueStatuses(
  hub: Hub,
  tx: Transaction,
  set: GoalSetRow,
  goals: Shown[],
): Promise<void> {
  if (!hub.outboxEnabled || goals.length === 0) return;
  const { repoId, sha } = set;
  const repo = await tx.db
    .selectFrom("repo")
    .select("connectionId")
    .where("id", "=", repoId)
    .executeTakeFirstOrThrow();
  if (!hub.forges.get(repo.connectionId)?.api) return;
  for (const goal of goals) {
    const context = `${set.registration}/${goal.uniqueName}${suffixes[set.triggerType]}`;
    const targetUrl = fromJson(goal.externalUrls).find(({ url }) => /^https?:\/\//.test(url))?.url;
    await enqueue(tx, {
      kind: "commit-status",
      key: `${repoId}:${sha}:${context}`,
      lane: repo.connectionId,
      payload: {
        repoId,
        sha,
        context,
        state: statusOf(goal.state),
        description: goal.description,
        targetUrl,
      },
    });
  }
}

/** Looks the repository up now, since it may have been renamed while this waited. */
export async function sendStatus(
  hub: Hub,
  { repoId, ...status }: Payloads["commit-status"],
  signal: AbortSignal,
): Promise<void> {
  const repo = await hub.store.db
    .selectFrom("repo")
    .selectAll()
    .where("id", "=", repoId)
    .executeTakeFirstOrThrow();
  await hub.forges.get(repo.connectionId)?.api?.setCommitStatus(repo, status, signal);
}
