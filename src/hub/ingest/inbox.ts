import { batchesOf, newId, toJson } from "../store/columns.js";
import { prepared } from "../store/prepared.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import type { InboxRow, StoredWebhook, WebhookRow } from "./tables.js";

const MAX_REPO_ID_LENGTH = 200;

/** As its forge knows it. All webhooks that name none count as one repository's. */
export const repoOf = ({ events }: StoredWebhook): string =>
  events[0]?.repo.forgeId.slice(0, MAX_REPO_ID_LENGTH) ?? "";

const insertUnseen = prepared((db, ...rows: WebhookRow[]) =>
  db
    .insertInto("webhook")
    .values(rows)
    .onConflict((conflict) => conflict.doNothing())
    .returning("id"),
);
const insertWaiting = prepared((db, ...rows: Omit<InboxRow, "problem">[]) =>
  db.insertInto("inbox").values(rows),
);

/** Records the webhooks whose ids are new, and queues their events for the correlator. */
export async function addToInbox(tx: Transaction, all: StoredWebhook[]): Promise<void> {
  for (const webhooks of batchesOf(all)) {
    const rows = webhooks.map(({ id, type, batchId, start, size }) => ({ id, type, batchId, start, size }));
    const unseen = new Set((await insertUnseen(tx.db, ...rows)).map(({ id }) => id));
    const waiting = webhooks
      .filter(({ id, events }) => unseen.delete(id) && events.length > 0)
      .map((webhook) => ({
        id: newId(),
        webhookId: webhook.id,
        connectionId: webhook.connectionId,
        repoId: repoOf(webhook),
        events: toJson(webhook.events),
      }));
    await insertWaiting(tx.db, ...waiting);
    if (waiting.length > 0) tx.notify(Topic.inbox);
  }
}
