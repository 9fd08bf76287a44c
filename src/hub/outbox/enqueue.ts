import { sql } from "kysely";
import { hashOf } from "../keys/tokens.js";
import { newId, toJson } from "../store/columns.js";
import { repoIdOf } from "../store/fair-queues.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import type { Payloads } from "./tables.js";

interface Effect<Kind extends keyof Payloads> {
  kind: Kind;
  key: string;
  lane: string;
  payload: Payloads[Kind];
  /** Holds it back, so that changes which follow closely are made as one. */
  delayMs?: number;
}

/** Adds a side effect, in place of any with the same key that has not been made yet. */
export async function enqueue<Kind extends keyof Payloads>(
  tx: Transaction,
  { kind, key, lane, payload, delayMs = 0 }: Effect<Kind>,
): Promise<void> {
  const id = hashOf(`${kind}:${key}`);
  await tx.db
    .insertInto("outbox")
    .values({
      id,
      lane,
      repoId: repoIdOf(payload),
      kind,
      payload: toJson(payload),
      place: newId(),
      version: 1,
      availableAt: Date.now() + delayMs,
      claimedUntil: 0,
      failures: 0,
    })
    .onConflict((conflict) =>
      conflict.column("id").doUpdateSet((row) => ({
        payload: row.ref("excluded.payload"),
        version: row("outbox.version", "+", 1),
        // A change to one that is being sent is held back as a new one is.
        ...(delayMs > 0 && {
          availableAt: sql<number>`case when outbox."claimedUntil" > 0 then excluded."availableAt" else outbox."availableAt" end`,
        }),
      })),
    )
    .execute();
  if (delayMs === 0) tx.notify(Topic.outbox);
}
