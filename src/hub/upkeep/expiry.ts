import { endAttempt } from "../goals/attempts.js";
import { LockedSet } from "../goals/locked-set.js";
import type { Hub } from "../hub.js";
import { failDelivery, returnDeliveries } from "../machines/deliveries.js";
import { closeAbandonedSessions, closeSessions, LEASE_MS } from "../machines/sessions.js";
import { rebalance } from "../machines/takeover.js";
import type { Transaction } from "../store/store.js";
import { readTimer, setTimer } from "../timers/timers.js";
import { Topic } from "../topics.js";
import { startWorker, type Worker } from "../worker.js";
import { explainWaiting } from "./waiting-goals.js";

const SWEEP_MS = 1_000;
/** A longer gap between sweeps, on any hub, means that machines could not have renewed anything. */
const OUTAGE_MS = 5_000;
/** Three renewals of its sessions, and less than what is then left of a lease. */
const SILENT_HUB_MS = 12_000;
const SWEEP_TIMER = "expiry-sweep";

/** Ends what has outlived its lease or deadline, and what was waiting for a machine that will not be back. */
export function startExpiry(hub: Hub): Worker {
  return startWorker(hub, {
    task: "expire leases",
    topics: [Topic.sessionsEnded],
    sweepMs: SWEEP_MS,
    async run() {
      await hub.store.write(async (tx) => {
        await tx.lock(SWEEP_TIMER);
        const now = Date.now();
        await forgiveOutage(tx, now);
        await closeAbandonedSessions(tx, now - SILENT_HUB_MS);
        await expireAttempts(hub, tx, now);
        await expireSessions(tx, now);
        await expireOpenGoals(hub, tx, now);
        await cancelOrphans(hub, tx);
      });
      return explainWaiting(hub);
    },
  });
}

async function forgiveOutage(tx: Transaction, now: number): Promise<void> {
  const sinceLastSweep = now - (await readTimer(tx.db, SWEEP_TIMER));
  if (sinceLastSweep > OUTAGE_MS) {
    await tx.db
      .updateTable("attempt")
      .set({ leaseUntil: now + LEASE_MS })
      .where("leaseUntil", "is not", null)
      .where("leaseUntil", "<", now + LEASE_MS)
      .execute();
    await tx.db
      .updateTable("session")
      .set({ expiresAt: now + LEASE_MS })
      .where("expiresAt", "<", now + LEASE_MS)
      .execute();
  }
  if (sinceLastSweep > OUTAGE_MS / 3) await setTimer(tx, SWEEP_TIMER, now);
}

async function expireAttempts(hub: Hub, tx: Transaction, now: number): Promise<void> {
  const lost = await tx.db
    .selectFrom("attempt")
    .selectAll()
    .where("leaseUntil", "is not", null)
    .where("leaseUntil", "<", now)
    .execute();
  const reason = `Its machine was lost: nothing was heard from it for ${LEASE_MS / 1000} seconds.`;
  for (const attempt of lost) await endAttempt(hub, tx, attempt, { kind: "lost", reason });
}

async function expireSessions(tx: Transaction, now: number): Promise<void> {
  const expired = await tx.db.selectFrom("session").select("id").where("expiresAt", "<", now).execute();
  await closeSessions(
    tx,
    expired.map(({ id }) => id),
    "left",
  );

  const handled = await tx.db
    .selectFrom("delivery")
    .leftJoin("session", "session.id", "delivery.sessionId")
    .select(["delivery.id", "failures", "availableAt", "sessionId", "hubId"])
    .where("sessionId", "is not", null)
    .$narrowType<{ sessionId: string }>()
    .execute();
  for (const delivery of handled) {
    // The first was claimed just as its socket closed.
    if (delivery.hubId === null) await returnDeliveries(tx, [delivery.sessionId]);
    else if (delivery.availableAt < now)
      await failDelivery(tx, delivery, "Its machine did not acknowledge it in time.");
  }

  // A delivery can fail, or be queued, just after its version has handed the others over.
  const stranded = await tx.db
    .selectFrom("registration")
    .select("name")
    .distinct()
    .where("active", "=", 0)
    .where(({ exists, selectFrom }) =>
      exists(
        selectFrom("delivery")
          .select("id")
          .whereRef("registrationId", "=", "registration.id")
          .where("sessionId", "is", null),
      ),
    )
    .execute();
  for (const { name } of stranded) await rebalance(tx, name);
}

async function expireOpenGoals(hub: Hub, tx: Transaction, now: number): Promise<void> {
  const overdue = await tx.db
    .selectFrom("goal")
    .select(["id", "goalSetId"])
    .where("deadline", "is not", null)
    .where("deadline", "<", now)
    .execute();
  for (const { id, goalSetId } of overdue) {
    const set = await LockedSet.open(hub, tx, goalSetId);
    const description = `Timed out, as nothing finished it. It last said: ${set.goal(id).description}`;
    if ((set.goal(id).deadline ?? now) < now)
      await set.act(id, { kind: "finish", state: "failure" }, { description });
  }
}

/** A goal that is still running when its ephemeral version leaves is left to its lease, and so to its own reason. */
async function cancelOrphans(hub: Hub, tx: Transaction): Promise<void> {
  const orphans = await tx.db
    .selectFrom("registration")
    .crossJoin("goalSet")
    .select(["goalSet.id", "goalSet.registration", "goalSet.version"])
    .whereRef("goalSet.registrationId", "=", "registration.id")
    .where((where) => where.and({ pending: 1, policy: "ephemeral" }))
    .where(({ not, exists, selectFrom }) =>
      not(exists(selectFrom("session").select("id").whereRef("registrationId", "=", "registration.id"))),
    )
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom("attempt")
            .select("id")
            .whereRef("registrationId", "=", "registration.id")
            .where("leaseUntil", "is not", null),
        ),
      ),
    )
    .limit(100)
    .execute();
  for (const { id, registration, version } of orphans) {
    const description = `Canceled: the ephemeral machine ${registration} ${version} has left`;
    await (await LockedSet.open(hub, tx, id)).cancelAll({ description });
  }
}
