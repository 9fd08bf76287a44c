import { RateLimitError } from "../../support/errors.js";
import { codeOf, messageOf } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import { fromJson, newId } from "../store/columns.js";
import { FairQueues, repoAfter, type Queue } from "../store/fair-queues.js";
import type { Db, Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { logFailure, startWorker } from "../worker.js";
import type { Courier } from "./courier.js";
import { pausedUntil, pauseLane } from "./lanes.js";
import type { OutboxRow, Payloads } from "./tables.js";

/** GitHub asks that writes are not sent many at a time. It holds for all hubs together. */
const SENDS_PER_LANE = 3;
/** A claim is renewed while its effect is being sent, so this is how long a dead hub holds one up. */
const CLAIM_MS = 15_000;
const RENEW_AFTER_MS = 4_000;
const MAX_PAUSE_MS = 5 * 60_000;

type Sender = (payload: Payloads[keyof Payloads], signal: AbortSignal) => Promise<void>;
type Mender = (payload: Payloads[keyof Payloads], tx: Transaction) => Promise<void>;

/** An outage or a bad token is waited out for about a day. A refusal of the request itself is not. */
const triesFor = (error: unknown): number =>
  ["invalid", "not-found"].includes(codeOf(error) ?? "") ? 4 : 300;

/** Makes the side effects in the outbox. One id is never in flight twice, so the last version lands last. */
export async function startOutbox(
  hub: Hub,
  couriers: readonly Courier[],
): Promise<{ stop(): Promise<void> }> {
  const { store, logger } = hub;
  const sending = new Map<OutboxRow, Promise<void>>();
  const stopping = new AbortController();
  const unclaimed = { claimedBy: null, claimedUntil: 0 };
  const queues = new FairQueues();
  // SQLite has no other hub, so any claim is left from one that was killed.
  if (store.kind === "sqlite") {
    await store.write((tx) =>
      tx.db.updateTable("outbox").set(unclaimed).where("claimedBy", "is not", null).execute(),
    );
  }

  const record = async (
    tx: Transaction,
    { id, lane, kind, payload, version, failures, claimedBy }: OutboxRow,
    { menders }: Courier,
    error: unknown,
  ): Promise<void> => {
    const row = tx.db.updateTable("outbox").where("id", "=", id);
    const wasOurs = await row
      .set(unclaimed)
      .where("claimedBy", "=", claimedBy)
      .returning("id")
      .executeTakeFirst();
    if (error instanceof RateLimitError) {
      await pauseLane(tx, lane, Date.now() + error.retryAfterMs);
    } else if (!wasOurs) {
      await (menders?.[kind] as Mender | undefined)?.(fromJson(payload), tx);
    } else if (error !== undefined && failures + 1 < triesFor(error)) {
      const availableAt = Date.now() + Math.min(MAX_PAUSE_MS, 500 * 2 ** failures);
      await row.set({ failures: failures + 1, availableAt }).execute();
    } else {
      await tx.db.deleteFrom("outbox").where("id", "=", id).where("version", "=", version).execute();
    }
  };

  const send = async (row: OutboxRow, courier: Courier): Promise<void> => {
    let failure: unknown;
    try {
      const sender = courier.senders[row.kind] as Sender | undefined;
      if (!sender) throw new Error("This release of open-sdm cannot send it.");
      await sender(fromJson(row.payload), stopping.signal);
    } catch (error) {
      failure = error;
      const givesUp = row.failures + 1 >= triesFor(error);
      if ((row.failures === 0 || givesUp) && !stopping.signal.aborted) {
        logger.warn(
          `A ${row.kind} for ${row.lane} ${givesUp ? "is given up" : "must wait"}: ${messageOf(error)}`,
          { correlationId: (fromJson(row.payload) as { correlationId?: string }).correlationId },
        );
      }
    }
    await store.write((tx) => record(tx, row, courier, failure));
  };

  /** A lane that sends in order has only its first effect to offer. */
  const dueIn = (db: Db, lane: string, { inOrder }: Courier): Queue<Pick<OutboxRow, "id" | "repoId">> => {
    const now = Date.now();
    const waiting = db.selectFrom("outbox").where("lane", "=", lane);
    const first = db.selectFrom("outbox").where("id", "=", waiting.select("id").orderBy("place").limit(1));
    const due = (inOrder ? first : waiting)
      .select(["id", "repoId"])
      .where("availableAt", "<=", now)
      .where("claimedUntil", "<=", now);
    return {
      name: lane,
      oldest: (limit) => due.orderBy("availableAt").limit(limit).execute(),
      byRepo: (after, limit) =>
        due.where(repoAfter(after)).orderBy("repoId").orderBy("availableAt").limit(limit).execute(),
    };
  };

  const claim = async (lane: string, courier: Courier): Promise<OutboxRow[]> => {
    if ([...sending.keys()].filter((row) => row.lane === lane).length >= SENDS_PER_LANE) return [];
    if ((await dueIn(store.db, lane, courier).oldest(1)).length === 0) return [];
    if ((await pausedUntil(store.db, lane)) > Date.now()) return [];
    return store.write(async (tx) => {
      await tx.lock(`outbox:${lane}`);
      const inFlight = await tx.db
        .selectFrom("outbox")
        .select("lane")
        .where("claimedBy", "is not", null)
        .where("claimedUntil", ">", Date.now())
        .execute();
      const room = SENDS_PER_LANE - inFlight.filter((row) => row.lane === lane).length;
      const ids = room > 0 ? (await queues.next(dueIn(tx.db, lane, courier), room)).map(({ id }) => id) : [];
      if (ids.length === 0) return [];
      return tx.db
        .updateTable("outbox")
        .set({ claimedBy: newId(), claimedUntil: Date.now() + CLAIM_MS })
        .where("id", "in", ids)
        .where("claimedUntil", "<=", Date.now())
        .returningAll()
        .execute();
    });
  };

  const renewClaims = async (): Promise<void> => {
    for (const row of sending.keys()) {
      const claimedUntil = Date.now() + CLAIM_MS;
      if (claimedUntil < row.claimedUntil + RENEW_AFTER_MS) continue;
      const { id, claimedBy } = row;
      await store.write((tx) =>
        tx.db
          .updateTable("outbox")
          .set({ claimedUntil })
          .where((where) => where.and({ id, claimedBy }))
          .execute(),
      );
      row.claimedUntil = claimedUntil;
    }
  };

  const worker = startWorker(hub, {
    task: "send from the outbox",
    topics: [Topic.outbox],
    sweepMs: 500,
    async run() {
      await renewClaims();
      for (const courier of couriers) {
        for (const lane of await courier.lanes()) {
          for (const row of await claim(lane, courier)) {
            const sent = send(row, courier)
              .catch((error: unknown) => logFailure(logger, "update the outbox", error))
              .finally(() => {
                sending.delete(row);
                worker.wake();
              });
            sending.set(row, sent);
          }
        }
      }
    },
  });

  return {
    async stop() {
      await worker.stop();
      const patience = setTimeout(() => stopping.abort(), 2_000);
      await Promise.all(sending.values());
      clearTimeout(patience);
    },
  };
}
