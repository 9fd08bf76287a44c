import { hashOf } from "../keys/tokens.js";
import type { Db, Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { returnDeliveries } from "./deliveries.js";
import type { SessionRow } from "./tables.js";
import { rebalance } from "./takeover.js";

/** How long a session or an attempt lasts without a sign of life. */
export const LEASE_MS = 20_000;

/** How long a machine has to find another hub. A load balancer may send it to a frozen one a few times. */
const MOVE_MS = 2 * LEASE_MS;

export type OpenSession = SessionRow & { machine: string; version: string };

export async function isTicket(db: Db, ticket: string): Promise<boolean> {
  return Boolean(
    await db.selectFrom("session").select("id").where("ticketHash", "=", hashOf(ticket)).executeTakeFirst(),
  );
}

/** A ticket opens one socket, once. */
export async function redeemTicket(
  tx: Transaction,
  ticket: string,
  hubId: string,
): Promise<OpenSession | undefined> {
  const now = Date.now();
  const session = await tx.db
    .updateTable("session")
    .set({ ticketHash: null, hubId, expiresAt: now + LEASE_MS })
    .where("ticketHash", "=", hashOf(ticket))
    .where("expiresAt", ">", now)
    .returningAll()
    .executeTakeFirst();
  if (!session) return undefined;
  tx.notify(Topic.machines);
  const registration = await tx.db
    .selectFrom("registration")
    .select(["name as machine", "version"])
    .where("id", "=", session.registrationId)
    .executeTakeFirstOrThrow();
  return { ...session, ...registration };
}

/**
 * False when the session is no longer this hub's, as one that was frozen finds. The write orders the
 * transaction before the session's closing, and so before the next socket's first heartbeat.
 */
export async function holdsSession(tx: Transaction, hubId: string, id: string): Promise<boolean> {
  const held = tx.db
    .updateTable("session")
    .set({ hubId })
    .where((where) => where.and({ id, hubId }));
  return (await held.returning("id").executeTakeFirst()) !== undefined;
}

export type Departure =
  /** The machine said goodbye, or will not be let back in. */
  | "left"
  /** The link broke. */
  | "lost"
  /** Its hub stopped, so it is expected back, and keeps its place and its leases. */
  | "hub-stopped";

/** Returns the sessions' deliveries to the queue. Their attempts go on: those belong to the process. */
export async function closeSessions(tx: Transaction, ids: string[], departure: Departure): Promise<void> {
  if (ids.length === 0) return;
  const machines = await tx.db
    .selectFrom("session")
    .innerJoin("registration", "registration.id", "session.registrationId")
    .select("name")
    .distinct()
    .where("session.id", "in", ids)
    .orderBy("name")
    .execute();
  if (departure === "left") {
    await tx.db.deleteFrom("session").where("id", "in", ids).execute();
    tx.notify(Topic.sessionsEnded);
  } else {
    const away = {
      hubId: null,
      slots: 0,
      lost: departure === "lost" ? 1 : 0,
      expiresAt: Date.now() + (departure === "lost" ? LEASE_MS : MOVE_MS),
    } as const;
    await tx.db.updateTable("session").set(away).where("id", "in", ids).execute();
    if (departure === "hub-stopped") {
      await tx.db
        .updateTable("attempt")
        .set({ leaseUntil: away.expiresAt })
        .where("leaseUntil", "is not", null)
        .where("instance", "in", tx.db.selectFrom("session").select("instance").where("id", "in", ids))
        .execute();
    }
  }
  await returnDeliveries(
    tx,
    ids,
    departure === "lost" ? "The machine's link broke while it had this event." : undefined,
  );
  for (const { name } of machines) await rebalance(tx, name);
}

export async function closeSessionsWhere(
  tx: Transaction,
  match: Partial<Pick<SessionRow, "keyId" | "registrationId">>,
  departure: Departure,
): Promise<void> {
  const sessions = await tx.db
    .selectFrom("session")
    .select("id")
    .where((where) => where.and(match))
    .execute();
  await closeSessions(
    tx,
    sessions.map(({ id }) => id),
    departure,
  );
}

/** Closes the sessions of hubs that have died or frozen: all that are held, or those not renewed of late. */
export async function closeAbandonedSessions(tx: Transaction, renewedBefore?: number): Promise<void> {
  const abandoned = await tx.db
    .selectFrom("session")
    .select("id")
    .where("hubId", "is not", null)
    .$if(renewedBefore !== undefined, (held) => held.where("expiresAt", "<", (renewedBefore ?? 0) + LEASE_MS))
    .execute();
  await closeSessions(
    tx,
    abandoned.map(({ id }) => id),
    "hub-stopped",
  );
}
