import { RateLimitError } from "../../support/errors.js";
import { codeOf, messageOf } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import { fromJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { logFailure, startWorker } from "../worker.js";
import type { Courier } from "./courier.js";
import { pausedUntil, pauseLane } from "./lanes.js";
import type { OutboxRow, Payloads } from "./tables.js";

/** GitHub asks that writes are not sent many at a time. */
const SENDS_PER_LANE = 3;
/** Longer than a sender may take. */
const CLAIM_MS = 45_000;
const MAX_PAUSE_MS = 5 * 60_000;

type Sender = (payload: Payloads[keyof Payloads], signal: AbortSignal) => Promise<void>;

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
  await store.write((tx) =>
    tx.db.updateTable("outbox").set(unclaimed).where("claimedBy", "=", hub.id).execute(),
  );

  const record = async (
    tx: Transaction,
    { id, lane, version, failures }: OutboxRow,
    error: unknown,
  ): Promise<void> => {
    const row = tx.db.updateTable("outbox").where("id", "=", id);
    if (error instanceof RateLimitError) {
      await pauseLane(tx, lane, Date.now() + error.retryAfterMs);
    } else if (error !== undefined && failures + 1 < triesFor(error)) {
      const availableAt = Date.now() + Math.min(MAX_PAUSE_MS, 500 * 2 ** failures);
      await row.set({ failures: failures + 1, availableAt }).execute();
    } else {
      await tx.db.deleteFrom("outbox").where("id", "=", id).where("version", "=", version).execute();
    }
    await row.set(unclaimed).execute();
  };

  const send = async (row: OutboxRow, { senders }: Courier): Promise<void> => {
    let failure: unknown;
    try {
      const sender = senders[row.kind] as Sender | undefined;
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
    await store.write((tx) => record(tx, row, failure));
  };

  const dueIn = async (lane: string, { inOrder }: Courier, now: number): Promise<{ id: string }[]> => {
    const waiting = store.db.selectFrom("outbox").select("id").where("lane", "=", lane);
    if (inOrder) {
      const first = await waiting.select(["availableAt", "claimedUntil"]).orderBy("place").limit(1).execute();
      return first.filter((row) => row.availableAt <= now && row.claimedUntil <= now);
    }
    return waiting
      .where("availableAt", "<=", now)
      .where("claimedUntil", "<=", now)
      .orderBy("availableAt")
      .limit(SENDS_PER_LANE - [...sending.keys()].filter((row) => row.lane === lane).length)
      .execute();
  };

  const claim = async (lane: string, courier: Courier): Promise<OutboxRow[]> => {
    const now = Date.now();
    const due = await dueIn(lane, courier, now);
    if (due.length === 0 || (await pausedUntil(store.db, lane)) > now) return [];
    return store.write((tx) =>
      tx.db
        .updateTable("outbox")
        .set({ claimedBy: hub.id, claimedUntil: now + CLAIM_MS })
        .where(
          "id",
          "in",
          due.map(({ id }) => id),
        )
        .where("claimedUntil", "<=", now)
        .returningAll()
        .execute(),
    );
  };

  const worker = startWorker(hub, {
    task: "send from the outbox",
    topics: [Topic.outbox],
    sweepMs: 500,
    async run() {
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
