import type { Webhook } from "../../forge/forge.js";
import { SdmError } from "../../support/errors.js";
import { hashOf } from "../keys/tokens.js";
import { batchesOf, newId, toJson } from "../store/columns.js";
import type { Store, Transaction } from "../store/store.js";
import { Topic } from "../topics.js";

const MAX_WAITING_BYTES = 256 * 1024 * 1024;
const MAX_ID_LENGTH = 200;
const BUSY_BATCH = 8;
const BUSY_MS = 50;

export interface Arrival extends Webhook {
  connectionId: string;
  body: Buffer;
}

/** Stores webhooks. Those that arrive together share one commit. */
export class Intake {
  private batch: { arrivals: Arrival[]; stored: Promise<void> } | undefined;
  private waitingBytes = 0;
  private busyUntil = 0;

  constructor(private readonly store: Store) {}

  /** Whether webhooks are queueing up, as they do in a burst. */
  get isBusy(): boolean {
    return performance.now() < this.busyUntil;
  }

  /** Resolves once the webhook, or an earlier delivery of it, is on disk. */
  async save(arrival: Arrival): Promise<void> {
    if (this.waitingBytes > MAX_WAITING_BYTES) {
      throw new SdmError(
        "unavailable",
        "The store cannot keep up with webhooks. Deliver this one again later.",
      );
    }
    if (!this.batch) {
      const arrivals: Arrival[] = [];
      const stored = new Promise(setImmediate).then(() => {
        this.batch = undefined;
        if (arrivals.length >= BUSY_BATCH) this.busyUntil = performance.now() + BUSY_MS;
        return this.store.write((tx) => insert(tx, arrivals));
      });
      this.batch = { arrivals, stored };
    }
    this.batch.arrivals.push(arrival);
    this.waitingBytes += arrival.body.length;
    try {
      await this.batch.stored;
    } finally {
      this.waitingBytes -= arrival.body.length;
    }
  }
}

const idOf = ({ connectionId, deliveryId }: Arrival): string =>
  `${connectionId}:${deliveryId.length > MAX_ID_LENGTH ? hashOf(deliveryId) : deliveryId}`;

async function insert(tx: Transaction, all: Arrival[]): Promise<void> {
  const receivedAt = Date.now();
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
        repoId: arrival.events[0]?.repo.forgeId.slice(0, MAX_ID_LENGTH) ?? "",
        events: toJson(arrival.events),
      }));
    if (waiting.length === 0) continue;
    await tx.db.insertInto("inbox").values(waiting).execute();
    tx.notify(Topic.inbox);
  }
}
