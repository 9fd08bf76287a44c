import { mayTakeLock } from "../deploys/locks.js";
import { startAttempt } from "../goals/attempts.js";
import { hasNeeds } from "../goals/has-needs.js";
import type { RegistrationRow } from "../machines/tables.js";
import { fromJson, toJson, type Json } from "../store/columns.js";
import { repoAfter } from "../store/fair-queues.js";
import type { Db } from "../store/store.js";
import type { Connection } from "./connection.js";
import { render, type Member, type Round, type Team } from "./team.js";
import { Turns } from "./turns.js";

const MAX_BATCH = 200;

interface Options {
  /** By process. */
  usedSlots: Map<string, number>;
  onFault: (connection: Connection) => void;
}

/** Gives requested goals to the sockets of a version that have a free slot. */
export async function assignGoals(round: Round, team: Team, { usedSlots, onFault }: Options): Promise<void> {
  const text = team.registration.goalSubscription;
  const turns = new Turns(team, "goalTurns", ({ slots, instance }) => slots - (usedSlots.get(instance) ?? 0));
  if (text === null || turns.takers.length === 0) return;
  const planners = await plannersFor(round.hub.store.db, team.registration);
  // Whichever came first every time could starve the others.
  planners.push(...planners.splice(0, Math.floor(Math.random() * planners.length)));
  for (const planner of planners) {
    if (turns.takers.length > 0) await assignPlanned(round, turns, { planner, text, onFault });
  }
}

const meets = (labels: Json<string[]>, member: Member): boolean =>
  fromJson(labels).every((label) => member.labels.includes(label));

async function assignPlanned(
  round: Round,
  turns: Turns,
  { planner, text, onFault }: { planner: string; text: string } & Pick<Options, "onFault">,
): Promise<void> {
  const { hub } = round;
  const { takers } = turns;
  const requested = hub.store.db
    .selectFrom("goal")
    .where("state", "=", "requested")
    .where("registrationId", "=", planner);
  // Only needs that some free socket meets are asked for, so goals that nobody can take block no others.
  const labelled = takers.some(({ labels }) => labels.length > 0);
  const needs = [
    { labels: toJson<string[]>([]) },
    ...(labelled ? await requested.where(hasNeeds).select("labels").distinct().execute() : []),
  ];
  const met = needs.filter(({ labels }) => takers.some((member) => meets(labels, member)));

  const ready = requested
    .select(["id", "goalSetId", "repoId", "labels", "availableAt"])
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
    );
  const dealt = await turns.dealFrom(
    round.queues,
    {
      name: `goals:${planner}`,
      oldest: (limit) => ready.orderBy("id").limit(limit).execute(),
      byRepo: (after, limit) =>
        ready.where(repoAfter(after)).orderBy("repoId").orderBy("id").limit(limit).execute(),
    },
    {
      limit: MAX_BATCH,
      since: (goal) => goal.availableAt,
      suits: (goal, member) => meets(goal.labels, member),
    },
  );

  const assignments = dealt.map(async ([goal, member]) => {
    const { connection } = member;
    try {
      const holder = { ...connection.holder, sessionId: connection.session.id };
      const started = await hub.store.write(async (tx) => {
        const made = await startAttempt(hub, tx, goal, holder);
        if (made) await turns.record(tx, member, 1);
        return made;
      });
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
      selectFrom("goal")
        .select("goal.id")
        .where("state", "=", "requested")
        .whereRef("registrationId", "=", "registration.id")
        .limit(1)
        .as("aGoal"),
    ])
    .where((where) => where.and({ name, policy }))
    .orderBy("rank", "desc")
    .execute();
  const isLatest = durable[0]?.id === id;
  return durable
    .filter((version) => version.aGoal !== null)
    .filter((version) => version.id === id || (isLatest && version.aSession === null))
    .map((version) => version.id);
}
