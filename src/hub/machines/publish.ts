import { passes } from "../graphql/filters.js";
import { fromJson, newId, toJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import type { Subscription } from "./tables.js";

interface Subscriber extends Subscription {
  registrationId: string;
  machine: string;
}

/** One transaction may publish hundreds of events. */
const subscribersOf = new WeakMap<Transaction, Subscriber[]>();

async function subscribers(tx: Transaction): Promise<Subscriber[]> {
  let all = subscribersOf.get(tx);
  if (!all) {
    const active = tx.db.selectFrom("registration").where("active", "=", 1);
    const rows = await active.select(["id", "name", "subscriptions"]).execute();
    all = rows.flatMap(({ id, name, subscriptions }) =>
      fromJson(subscriptions).map((subscription) => ({ ...subscription, registrationId: id, machine: name })),
    );
    subscribersOf.set(tx, all);
  }
  return all;
}

/**
 * Queues an event for the active version of each machine that subscribes to it, and counts the
 * deliveries. With `replan`, only for planning subscriptions, and of one machine if it names one.
 */
export function publish(
  tx: Transaction,
  type: string,
  subject: object,
  replan?: { machine: string | undefined; number: number },
): Promise<number> {
  const isMeant = ({ plans, machine }: Subscriber): boolean =>
    !replan || (plans && machine === (replan.machine ?? machine));
  return deliver(tx, { type, subject, replan: replan?.number ?? null }, isMeant);
}

/** For an event that may be heard of, but must get no goals. */
export const publishToListeners = (tx: Transaction, type: string, subject: object): Promise<number> =>
  deliver(tx, { type, subject, replan: null }, ({ plans }) => !plans);

async function deliver(
  tx: Transaction,
  { type, subject, replan }: { type: string; subject: object; replan: number | null },
  isMeant: (subscriber: Subscriber) => boolean,
): Promise<number> {
  const wanting = (await subscribers(tx)).filter(
    (subscriber) => subscriber.type === type && passes(subject, subscriber.filter) && isMeant(subscriber),
  );
  if (wanting.length === 0) return 0;

  const now = Date.now();
  const event = { type, subject: toJson(subject), replan };
  const queued = { availableAt: now, createdAt: now, setAside: 0, failures: 0 } as const;
  await tx.db
    .insertInto("delivery")
    .values(
      wanting.map(({ registrationId, name }) => ({
        id: newId(),
        registrationId,
        operation: name,
        ...event,
        ...queued,
      })),
    )
    .execute();
  tx.notify(Topic.work);
  return wanting.length;
}
