import type { Server } from "node:http";
import type { Engine } from "../graphql/engine.js";
import type { Hub } from "../hub.js";
import { closeAbandonedSessions } from "../machines/sessions.js";
import { FairQueues } from "../store/fair-queues.js";
import { Topic } from "../topics.js";
import { startWorker } from "../worker.js";
import { assignGoals } from "./assign-goals.js";
import type { Connection } from "./connection.js";
import { CommandSender } from "./send-commands.js";
import { sendEvents } from "./send-events.js";
import { Sockets } from "./sockets.js";
import { countsOf, teamsOf } from "./team.js";

/** Accepts machines' sockets, and claims events and goals for them. */
export async function startDispatcher(
  hub: Hub,
  engine: Engine,
  http: Server,
): Promise<{ stop(): Promise<void> }> {
  // SQLite has no other hub, so whatever was held is left from one that was killed.
  if (hub.store.kind === "sqlite") await hub.store.write((tx) => closeAbandonedSessions(tx));
  const round = { hub, engine, queues: new FairQueues() };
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
        .where("leaseUntil", "is not", null)
        .execute();
      const verdicts = new Map(open.map(({ id, revoked }) => [id, revoked]));
      for (const connection of connections) connection.sendRevocations(verdicts);
      const usedSlots = countsOf(open.map(({ instance }) => instance));
      let more = false;
      for (const team of teams) {
        await assignGoals(round, team, { usedSlots, onFault });
        if (await sendEvents(round, team)) more = true;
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
