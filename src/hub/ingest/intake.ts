import { brotliCompressSync, constants } from "node:zlib";
import type { Webhook } from "../../forge/forge.js";
import { SdmError } from "../../support/errors.js";
import { hashOf } from "../keys/tokens.js";
import { newId } from "../store/columns.js";
import { prepared } from "../store/prepared.js";
import type { Store, Transaction } from "../store/store.js";
import { Burst } from "./burst.js";
import { addToInbox, repoOf } from "./inbox.js";
import { addToSpool, isSpooledByOthers, isSpoolEmpty } from "./spool.js";
import type { StoredWebhook, WebhookBatchRow } from "./tables.js";

const MAX_ID_LENGTH = 200;
const MAX_WAITING_BYTES = 256 * 2 ** 20;
/** A full batch is committed at once, so that the disk syncs it while the next is being read. */
const FULL_BATCH = { count: 16, bytes: 2 ** 20 };
/** How long a batch waits for the commit before it, whose connection may have hung. */
const MAX_OPEN_MS = 100;
/** So many of a repository's webhooks in one burst go straight to the inbox, where they have their turns. */
const SHARE_OF_BURST = 4;
const MAX_SHARES = 10_000;

export interface Arrival extends Webhook {
  connectionId: string;
  body: Buffer;
}

interface Batch {
  arrivals: Arrival[];
  bytes: number;
  close(this: void): void;
  stored: Promise<void>;
}

/** Stores webhooks. Those that arrive together, or while the last commit is synced, share one commit. */
export class Intake {
  readonly burst = new Burst();
  readonly #id = newId();
  #batch: Batch | undefined;
  #lastCommit: Promise<unknown> = Promise.resolve();
  #waitingBytes = 0;
  /** How many each repository has sent since a burst began. Kept while any are spooled, so that none is overtaken. */
  readonly #sent = new Map<string, number>();

  constructor(private readonly store: Store) {}

  /** Resolves once the webhook, or an earlier delivery of it, is on disk. */
  save(arrival: Arrival): Promise<void> {
    if (this.#waitingBytes > MAX_WAITING_BYTES) {
      const message = "The store cannot keep up with webhooks. Deliver this one again later.";
      return Promise.reject(new SdmError("unavailable", message));
    }
    const batch = (this.#batch ??= this.#openBatch());
    batch.arrivals.push(arrival);
    batch.bytes += arrival.body.length;
    this.#waitingBytes += arrival.body.length;
    if (batch.arrivals.length >= FULL_BATCH.count || batch.bytes >= FULL_BATCH.bytes) batch.close();
    return batch.stored;
  }

  #openBatch(): Batch {
    let commit: () => void;
    const batch: Batch = {
      arrivals: [],
      bytes: 0,
      close: () => {
        if (this.#batch !== batch) return;
        this.#batch = undefined;
        clearTimeout(timer);
        void this.burst.noteBatch(batch.arrivals.length, batch.stored);
        commit();
      },
      stored: new Promise<void>((resolve) => (commit = resolve))
        .then(() => this.store.write((tx) => this.#insert(tx, batch.arrivals)))
        .finally(() => (this.#waitingBytes -= batch.bytes)),
    };
    const timer = setTimeout(batch.close, MAX_OPEN_MS);
    void this.#lastCommit.then(() => setImmediate(batch.close));
    this.#lastCommit = batch.stored.catch(() => undefined);
    return batch;
  }

  async #insert(tx: Transaction, arrivals: Arrival[]): Promise<void> {
    const webhooks = await storeBodies(tx, arrivals);
    if (!this.burst.isOn && (await isSpoolEmpty(tx.db))) {
      this.#sent.clear();
      return addToInbox(tx, webhooks);
    }
    const within = new Set(webhooks.filter((webhook) => this.#takeShare(repoOf(webhook))));
    // What another hub spooled, or this one before a restart, may be of the same repositories.
    if (within.size > 0 && (await isSpooledByOthers(tx.db, this.#id))) {
      for (const webhook of within) this.#sent.set(repoOf(webhook), SHARE_OF_BURST);
      within.clear();
    }
    await addToInbox(tx, [...within]);
    await addToSpool(
      tx,
      this.#id,
      webhooks.filter((webhook) => !within.has(webhook)),
    );
  }

  #takeShare(repo: string): boolean {
    const sent = this.#sent.get(repo) ?? 0;
    if (sent === SHARE_OF_BURST || (sent === 0 && this.#sent.size === MAX_SHARES)) return false;
    this.#sent.set(repo, sent + 1);
    return true;
  }
}

/** Bodies repeat themselves so much that this takes less time than writing them whole. */
const FASTEST = { params: { [constants.BROTLI_PARAM_QUALITY]: 0 } };

const insertBatch = prepared((db, row: WebhookBatchRow) => db.insertInto("webhookBatch").values(row));

async function storeBodies(tx: Transaction, arrivals: Arrival[]): Promise<StoredWebhook[]> {
  const batchId = newId();
  const bodies = brotliCompressSync(Buffer.concat(arrivals.map(({ body }) => body)), FASTEST);
  await insertBatch(tx.db, { id: batchId, bodies });
  let end = 0;
  return arrivals.map(({ connectionId, deliveryId, type, events, body: { length: size } }) => {
    const id = `${connectionId}:${deliveryId.length > MAX_ID_LENGTH ? hashOf(deliveryId) : deliveryId}`;
    end += size;
    return { id, type, batchId, start: end - size, size, connectionId, events };
  });
}
