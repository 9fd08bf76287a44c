import { passes } from "../graphql/filters.js";
import { fromJson, newId, toJson } from "../store/columns.js";
import { prepared } from "../store/prepared.js";
import { repoIdOf } from "../store/fair-queues.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import type { DeliveryRow, Subscription } from "./tables.js";

interface Subscriber extends Subscription {
  registrationId: string;
  machine: string;
}

interface Audience {
  subscribers: Subscriber[];
  skillsAreOn: boolean;
}

/** One transaction may publish hundreds of events. */
const audiences = new WeakMap<Transaction, Audience>();

async function audienceOf(tx: Transaction): Promise<Audience> {
  let audience = audiences.get(tx);
  if (!audience) {
    const aSkill = tx.db.selectFrom("skillConfiguration").select("skill").where("enabled", "=", 1).limit(1);
    const active = tx.db.selectFrom("registration").where("active", "=", 1);
    const rows = await active.select(["id", "name", "subscriptions", aSkill.as("aSkill")]).execute();
    const subscribers = rows.flatMap(({ id, name, subscriptions }) =>
      fromJson(subscriptions).map((subscription) => ({ ...subscription, registrationId: id, machine: name })),
    );
    audiences.set(tx, (audience = { subscribers, skillsAreOn: rows.some((row) => row.aSkill !== null) }));
  }
  return audience;
}

/** It is read with the subscribers, so that a hub with no skill turned on makes no query for them. */
export const skillsAreOn = async (tx: Transaction): Promise<boolean> => (await audienceOf(tx)).skillsAreOn;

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

const insertDeliveries = prepared((db, ...rows: Omit<DeliveryRow, "sessionId" | "reason">[]) =>
  db.insertInto("delivery").values(rows),
);

async function deliver(
  tx: Transaction,
  { type, subject, replan }: { type: string; subject: object; replan: number | null },
  isMeant: (subscriber: Subscriber) => boolean,
): Promise<number> {
  const wanting = (await audienceOf(tx)).subscribers.filter(
    (subscriber) => subscriber.type === type && passes(subject, subscriber.filter) && isMeant(subscriber),
  );
  if (wanting.length === 0) return 0;

  const now = Date.now();
  const event = { type, subject: toJson(subject), replan, repoId: repoIdOf(subject) };
  const queued = { availableAt: now, createdAt: now, setAside: 0, failures: 0 } as const;
  await insertDeliveries(
    tx.db,
    ...wanting.map(({ registrationId, name }) => ({
      id: newId(),
      registrationId,
      operation: name,
      ...event,
      ...queued,
    })),
  );
  tx.notify(Topic.work);
  return wanting.length;
}
