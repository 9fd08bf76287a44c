import type { Server } from "node:http";
import type { Engine } from "../graphql/engine.js";
import type { Hub } from "../hub.js";
import { closeSessionsWhere } from "../machines/sessions.js";
import { Topic } from "../topics.js";
import { startWorker } from "../worker.js";
import { assignGoals, type OpenAttempt } from "./assign-goals.js";
import type { Connection } from "./connection.js";
import { CommandSender } from "./send-commands.js";
import { sendEvents } from "./send-events.js";
import { Sockets } from "./sockets.js";
import type { Team } from "./team.js";

/** Accepts machines' sockets, and claims events and goals for them. */
export async function startDispatcher(
  hub: Hub,
  engine: Engine,
  http: Server,
): Promise<{ stop(): Promise<void> }> {
  // Whatever this hub held before it last stopped, or was killed, is closed now.
  await hub.store.write((tx) => closeSessionsWhere(tx, { hubId: hub.id }, "hub-stopped"));
  const sockets = new Sockets(hub, http, () => worker.wake());
  const commands = new CommandSender(hub);
  const onFault = (connection: Connection): void => sockets.drop(connection);

  const worker = startWorker(hub, {
    task: "send work to machines",
    topics: [Topic.work],
    sweepMs: 500,
    async run() {
      const { connections } = sockets;
      if (connections.length === 0) return false;
      const teams = await teamsOf(hub, connections);
      const open = await hub.store.db
        .selectFrom("attempt")
        .select(["id", "instance", "revoked"])
        .where(
          "instance",
          "in",
          connections.map(({ holder }) => holder.instance),
        )
        .where("leaseUntil", "is not", null)
        .execute();
      for (const connection of connections) sendRevocations(connection, open);
      let more = false;
      for (const team of teams) {
        await assignGoals({ hub, engine }, team, { open, onFault });
        if (await sendEvents({ hub, engine }, team)) more = true;
      }
      await commands.send(teams);
      return more;
    },
  });

  return {
    async stop() {
      await worker.stop();
      await commands.stop();
      await sockets.stop();
    },
  };
}

async function teamsOf({ store, id: hubId }: Hub, connections: Connection[]): Promise<Team[]> {
  const rows = await store.db
    .selectFrom("session")
    .innerJoin("registration", "registration.id", "session.registrationId")
    .selectAll("registration")
    .select(["session.id as sessionId", "slots"])
    .where("hubId", "=", hubId)
    .where("pausedUntil", "<=", Date.now())
    .orderBy("session.id")
    .execute();
  const bySession = new Map(connections.map((connection) => [connection.session.id, connection]));
  const teams = new Map<string, Team>();
  for (const { sessionId, slots, ...registration } of rows) {
    const connection = bySession.get(sessionId);
    if (!connection) continue;
    const team = teams.get(registration.id) ?? { registration, members: [] };
    team.members.push({ connection, slots });
    teams.set(registration.id, team);
  }
  return [...teams.values()];
}

function sendRevocations(connection: Connection, open: OpenAttempt[]): void {
  const told = connection.revoked;
  connection.revoked = new Set();
  for (const { id: token, instance, revoked: reason } of open) {
    if (reason === null || instance !== connection.holder.instance) continue;
    if (!told.has(token)) connection.send({ revoke: { token, reason } });
    connection.revoked.add(token);
  }
}
