import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import type { DeliveryRow } from "./tables.js";

/** The pause after each failure. After one more, about an hour in all, a delivery is set aside. */
const RETRY_SECONDS = [1, 2, 5, 15, 60, 300, 900, 1800];
const MAX_REASON_LENGTH = 2_000;

type Failed = Pick<DeliveryRow, "id" | "failures">;

export async function failDelivery(tx: Transaction, delivery: Failed, reason: string): Promise<void> {
  const seconds = RETRY_SECONDS[delivery.failures];
  // The spread parts an event that crashes its machine from those that were only sent with it.
  const delay = Math.round((seconds ?? 0) * 1000 * (0.5 + Math.random()));
  await tx.db
    .updateTable("delivery")
    .set({
      sessionId: null,
      failures: delivery.failures + 1,
      reason: reason.slice(0, MAX_REASON_LENGTH),
      availableAt: Date.now() + delay,
      setAside: seconds === undefined ? 1 : 0,
    })
    .where("id", "=", delivery.id)
    .execute();
  tx.notify(Topic.machines);
}

/** Queues again what these sessions were handling. With `failure`, it counts against each delivery. */
export async function returnDeliveries(
  tx: Transaction,
  sessionIds: string[],
  failure?: string,
): Promise<void> {
  const returned = await tx.db
    .updateTable("delivery")
    .set(({ ref }) => ({ sessionId: null, availableAt: ref("createdAt") }))
    .where("sessionId", "in", sessionIds)
    .returning(["id", "failures"])
    .execute();
  if (failure) for (const delivery of returned) await failDelivery(tx, delivery, failure);
}

interface Acknowledgement {
  deliveryId: string;
  sessionId: string;
  machine: string;
  /** Undefined for success. */
  failure: string | undefined;
}

export async function acknowledge(
  tx: Transaction,
  { deliveryId, sessionId, machine, failure }: Acknowledgement,
): Promise<void> {
  tx.notify(Topic.work);
  if (failure === undefined) {
    // Work that outlasts its socket is answered on the next one, so any session of the machine may say so.
    const versions = tx.db.selectFrom("registration").select("id").where("name", "=", machine);
    await tx.db
      .deleteFrom("delivery")
      .where("id", "=", deliveryId)
      .where("registrationId", "in", versions)
      .execute();
    return;
  }
  const delivery = await tx.db
    .selectFrom("delivery")
    .select(["id", "failures"])
    .where((where) => where.and({ id: deliveryId, sessionId }))
    .executeTakeFirst();
  if (delivery) await failDelivery(tx, delivery, failure);
}

export async function redeliver(tx: Transaction, ids: readonly string[] | undefined): Promise<number> {
  if (ids?.length === 0) return 0;
  const queued = await tx.db
    .updateTable("delivery")
    .set({ setAside: 0, failures: 0, reason: null, availableAt: Date.now() })
    .where("setAside", "=", 1)
    .$if(ids !== undefined, (query) => query.where("id", "in", ids ?? []))
    .returning("id")
    .execute();
  tx.notify(Topic.work);
  return queued.length;
}
