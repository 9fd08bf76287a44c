import { startAttempt } from "../goals/attempts.js";
import type { RegistrationRow } from "../machines/tables.js";
import type { Db } from "../store/store.js";
import type { Connection } from "./connection.js";
import { meets, readyGoals, type ReadyGoal } from "./ready-goals.js";
import { render, type MemberHere, type Round, type Team } from "./team.js";
import { Turns } from "./turns.js";

const MAX_BATCH = 200;
/** Fewer than a hub has connections to PostgreSQL, so that webhooks and leases never queue behind a batch. */
const CLAIMS_AT_ONCE = 4;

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

async function assignPlanned(
  round: Round,
  turns: Turns,
  { planner, text, onFault }: { planner: string; text: string } & Pick<Options, "onFault">,
): Promise<void> {
  const { hub } = round;
  const dealt = await turns.dealFrom(round.queues, await readyGoals(hub.store.db, planner, turns.takers), {
    limit: MAX_BATCH,
    since: (goal) => goal.availableAt,
    suits: (goal, member) => meets(goal.labels, member),
  });

  const assign = async (goal: ReadyGoal, member: MemberHere): Promise<void> => {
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
      const { token, attempt } = started;
      connection.noteToken(token);
      connection.send({ assign: { token, attempt: attempt.number, data } });
    } catch (error) {
      // The attempt may exist. The first heartbeat on the next socket shows that it never arrived.
      onFault(connection);
      throw error;
    }
  };
  const left = dealt.values();
  const assignments = Array.from({ length: CLAIMS_AT_ONCE }, async () => {
    for (const [goal, member] of left) await assign(goal, member);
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
