import type { Webhook } from "../../forge/forge.js";
import { hashOf } from "../keys/tokens.js";
import { batchesOf, newId, toJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";

const MAX_ID_LENGTH = 200;

export interface Arrival extends Webhook {
  connectionId: string;
  body: Uint8Array;
}

const idOf = ({ connectionId, deliveryId }: Arrival): string =>
  `${connectionId}:${deliveryId.length > MAX_ID_LENGTH ? hashOf(deliveryId) : deliveryId}`;

/** As its forge knows it. All webhooks that name none count as one repository's. */
export const repoOf = ({ events }: Arrival): string => events[0]?.repo.forgeId.slice(0, MAX_ID_LENGTH) ?? "";

/** Stores the webhooks whose delivery ids are new, and queues their events for the correlator. */
export async function addToInbox(tx: Transaction, all: Arrival[], receivedAt: number): Promise<void> {
  for (const arrivals of batchesOf(all)) {
    const inserted = await tx.db
      .insertInto("webhook")
      .values(
        arrivals.map((arrival) => ({
          id: idOf(arrival),
          type: arrival.type,
          receivedAt,
          body: arrival.body,
        })),
      )
      .onConflict((conflict) => conflict.doNothing())
      .returning("id")
      .execute();
    const unseen = new Set(inserted.map(({ id }) => id));
    const waiting = arrivals
      .filter((arrival) => unseen.delete(idOf(arrival)) && arrival.events.length > 0)
      .map((arrival) => ({
        id: newId(),
        webhookId: idOf(arrival),
        connectionId: arrival.connectionId,
        repoId: repoOf(arrival),
        events: toJson(arrival.events),
      }));
    if (waiting.length === 0) continue;
    await tx.db.insertInto("inbox").values(waiting).execute();
    tx.notify(Topic.inbox);
  }
}
