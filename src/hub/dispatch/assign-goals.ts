import { mayTakeLock } from "../deploys/locks.js";
import { startAttempt } from "../goals/attempts.js";
import type { AttemptRow } from "../goals/tables.js";
import type { RegistrationRow } from "../machines/tables.js";
import { fromJson, toJson, type Json } from "../store/columns.js";
import type { Db } from "../store/store.js";
import type { Connection } from "./connection.js";
import { render, takeTurn, totalOf, type Round, type Team } from "./team.js";

export type OpenAttempt = Pick<AttemptRow, "id" | "instance" | "revoked">;

/** Gives requested goals to the sockets of a version that have a free slot. */
export async function assignGoals(
  round: Round,
  { registration, members }: Team,
  { open, onFault }: { open: OpenAttempt[]; onFault: (connection: Connection) => void },
): Promise<void> {
  const { hub } = round;
  const text = registration.goalSubscription;
  const room = new Map(
    members.map(({ connection, slots }) => [
      connection,
      slots - open.filter(({ instance }) => instance === connection.holder.instance).length,
    ]),
  );
  if (text === null || totalOf(room) === 0) return;

  const requested = hub.store.db
    .selectFrom("goal")
    .where("state", "=", "requested")
    .where("registrationId", "in", await plannersFor(hub.store.db, registration));
  // Only needs that some free socket meets are asked for, so goals that nobody can take block no others.
  const labelled = [...room].some(([connection, free]) => free > 0 && connection.labels.length > 0);
  const needs = labelled
    ? await requested.select("labels").distinct().execute()
    : [{ labels: toJson<string[]>([]) }];
  const meets = (labels: Json<string[]>) => (connection: Connection) =>
    fromJson(labels).every((label) => connection.labels.includes(label));
  const met = needs.filter(({ labels }) =>
    [...room].some(([connection, free]) => free > 0 && meets(labels)(connection)),
  );
  if (met.length === 0) return;

  const goals = await requested
    .select(["id", "goalSetId", "labels"])
    .where(
      "labels",
      "in",
      met.map(({ labels }) => labels),
    )
    .where("availableAt", "<=", Date.now())
    .where(mayTakeLock)
    // A goal that is retried waits until its canceled attempt has really stopped.
    .where(({ not, exists, selectFrom }) =>
      not(
        exists(
          selectFrom("attempt")
            .select("id")
            .whereRef("goalId", "=", "goal.id")
            .where("leaseUntil", "is not", null),
        ),
      ),
    )
    .orderBy("id")
    .limit(totalOf(room))
    .execute();

  const assignments = goals.map(async (goal) => {
    const connection = takeTurn(room, meets(goal.labels));
    if (!connection) return;
    try {
      const holder = { ...connection.holder, sessionId: connection.session.id };
      const started = await hub.store.write((tx) => startAttempt(hub, tx, goal, holder));
      if (!started) return;
      const data = await render(round, { text, type: "SdmGoal", subject: started.goal }, new Map());
      connection.send({ assign: { token: started.attempt.id, attempt: started.attempt.number, data } });
    } catch (error) {
      // The attempt may exist. The first heartbeat on the next socket shows that it never arrived.
      onFault(connection);
      throw error;
    }
  });
  // The next pass counts free slots, so it must not begin while one of these is still being claimed.
  await Promise.allSettled(assignments);
  await Promise.all(assignments);
}

/** A version runs the goals that it planned. The latest durable one also runs those of absent durable ones. */
async function plannersFor(db: Db, { id, name, policy }: RegistrationRow): Promise<string[]> {
  if (policy === "ephemeral") return [id];
  const durable = await db
    .selectFrom("registration")
    .select(({ selectFrom }) => [
      "id",
      selectFrom("session")
        .select("session.id")
        .whereRef("registrationId", "=", "registration.id")
        .where("lost", "=", 0)
        .where("pausedUntil", "<=", Date.now())
        .limit(1)
        .as("aSession"),
    ])
    .where((where) => where.and({ name, policy }))
    .orderBy("rank", "desc")
    .execute();
  if (durable[0]?.id !== id) return [id];
  return [id, ...durable.filter(({ aSession }) => aSession === null).map((absent) => absent.id)];
}
