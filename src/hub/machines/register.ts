import type { RegistrationRequest } from "../../protocol/registration.js";
import { SdmError } from "../../support/errors.js";
import { recordCommands } from "../commands/catalog.js";
import { inheritRuns } from "../commands/custody.js";
import { hashOf, newToken } from "../keys/tokens.js";
import { recordSkills } from "../skills/catalog.js";
import { flag, newId, toJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import { closeSessions, closeSessionsWhere, LEASE_MS } from "./sessions.js";
import type { RegistrationRow, Subscription, TurnColumn } from "./tables.js";
import { handOver, machineLock, rebalance } from "./takeover.js";

/** Records a machine's version and returns the ticket for its socket. */
export async function register(
  tx: Transaction,
  request: RegistrationRequest,
  { subscriptions, keyId }: { subscriptions: Subscription[]; keyId: string },
): Promise<string> {
  const { name, version, instance = null } = request;
  await tx.lock(machineLock(name));
  const versions = tx.db.selectFrom("registration").selectAll().where("name", "=", name);
  const known = await versions.where("version", "=", version).executeTakeFirst();
  const formerSession = known && (await formerSessionOf(tx, known, instance));
  const reconnects = request.reconnect ?? formerSession !== undefined;

  const id = known?.id ?? newId();
  if (!known || !reconnects) {
    const latest = await versions.orderBy("rank", "desc").limit(1).executeTakeFirst();
    const fresh = {
      // A replica that joins a durable version does not make it ephemeral.
      policy: known?.policy === "durable" ? known.policy : request.policy.name,
      rank: (latest?.rank ?? 0) + 1,
      subscriptions: toJson(subscriptions),
      goalSubscription: request.goals?.subscription ?? null,
      registeredAt: Date.now(),
    };
    await tx.db
      .insertInto("registration")
      .values({ id, name, version, active: 0, ...fresh })
      .onConflict((conflict) => conflict.column("id").doUpdateSet(fresh))
      .execute();
    await recordCommands(tx, id, request.commands);
    await recordSkills(tx, id, request.skills);
    if (known) await handOver(tx, known, { id, ...fresh });
  }

  const ticket = newToken();
  const sessionId = newId();
  await tx.db
    .insertInto("session")
    .values({
      id: sessionId,
      registrationId: id,
      keyId,
      instance,
      ticketHash: hashOf(ticket),
      gzip: flag(request.accept_encoding === "gzip"),
      lost: 0,
      slots: 0,
      labels: toJson(request.labels ?? []),
      ...(await mostTurns(tx, id)),
      pausedUntil: 0,
      expiresAt: Date.now() + LEASE_MS,
    })
    .execute();
  if (formerSession) {
    await inheritRuns(tx, { from: formerSession, to: sessionId, confirms: instance !== null });
    await closeSessions(tx, [formerSession], "left");
  }
  await rebalance(tx, name);
  return ticket;
}

/** A replica that joins is owed nothing for the time before. */
function mostTurns(tx: Transaction, registrationId: string): Promise<Record<TurnColumn, number>> {
  return tx.db
    .selectFrom("session")
    .select(({ fn, lit }) =>
      (["eventTurns", "goalTurns", "commandTurns"] as const).map((column) =>
        fn.coalesce(fn.max(column), lit(0)).as(column),
      ),
    )
    .where("registrationId", "=", registrationId)
    .executeTakeFirstOrThrow();
}

/**
 * The session that this registration replaces. Atomist's client does not name its process, so for it any
 * socket of its version that closed without a goodbye in the last moments counts.
 */
async function formerSessionOf(
  tx: Transaction,
  { id }: RegistrationRow,
  instance: string | null,
): Promise<string | undefined> {
  const sessions = tx.db.selectFrom("session").select("id").where("registrationId", "=", id);
  const former =
    instance === null
      ? sessions.where("instance", "is", null).where("hubId", "is", null).where("ticketHash", "is", null)
      : sessions.where("instance", "=", instance);
  return (await former.executeTakeFirst())?.id;
}

/** Makes every version ephemeral, so that what waits for them goes the way it does when such a one leaves. */
export async function forgetMachine(tx: Transaction, name: string): Promise<void> {
  await tx.lock(machineLock(name));
  const versions = await tx.db
    .updateTable("registration")
    .set({ policy: "ephemeral" })
    .where("name", "=", name)
    .returning("id")
    .execute();
  if (versions.length === 0)
    throw new SdmError("not-found", `No machine is named "${name}". See: sdm status`);
  for (const { id } of versions) {
    const connected = tx.db
      .selectFrom("session")
      .select("id")
      .where("registrationId", "=", id)
      .where("hubId", "is not", null);
    if (await connected.executeTakeFirst()) {
      throw new SdmError("conflict", `The machine "${name}" is connected. Stop it first.`);
    }
    await closeSessionsWhere(tx, { registrationId: id }, "left");
  }
  await rebalance(tx, name);
}
