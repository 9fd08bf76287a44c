import type { Hub } from "../hub.js";
import { enqueue } from "../outbox/enqueue.js";
import type { RepoRow } from "../repos/tables.js";
import { fromJson } from "../store/columns.js";
import type { Db, Transaction } from "../store/store.js";

/** One machine's goals for one commit. */
export interface SummaryKey {
  repoId: string;
  sha: string;
  registration: string;
}

declare module "../outbox/tables.js" {
  interface Payloads {
    /** What it says is worked out when it is sent. */
    "commit-summary": SummaryKey;
  }
}

/** For each machine, the types of event that it plans goals for. */
export async function plannersOf(db: Db): Promise<Map<string, Set<string>>> {
  const rows = await db
    .selectFrom("registration")
    .select(["name", "subscriptions"])
    .where("active", "=", 1)
    .orderBy("name")
    .execute();
  return new Map(
    rows.map(({ name, subscriptions }) => [
      name,
      new Set(
        fromJson(subscriptions)
          .filter(({ plans }) => plans)
          .map(({ type }) => type),
      ),
    ]),
  );
}

/** For these machines, or else for every one that plans pushes or pull requests. */
export async function queueSummaries(
  hub: Hub,
  tx: Transaction,
  { id: repoId, connectionId }: Pick<RepoRow, "id" | "connectionId">,
  sha: string,
  machines?: string[],
): Promise<void> {
  if (!hub.outboxEnabled || !hub.forges.get(connectionId)?.api) return;
  await tx.lock(`statuses:${sha}`);
  const all = async (): Promise<string[]> =>
    [...(await plannersOf(tx.db))]
      .filter(([, types]) => types.has("Push") || types.has("PullRequest"))
      .map(([name]) => name);
  for (const registration of machines ?? (await all())) {
    const payload = { repoId, sha, registration };
    await enqueue(tx, {
      kind: "commit-summary",
      key: `${repoId}:${sha}:${registration}`,
      lane: connectionId,
      payload,
    });
  }
}
