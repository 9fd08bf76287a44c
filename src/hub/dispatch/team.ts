import type { Engine } from "../graphql/engine.js";
import type { Hub } from "../hub.js";
import type { RegistrationRow } from "../machines/tables.js";
import type { Connection } from "./connection.js";

/** The sockets of one version that this hub holds and that take work now. */
export interface Team {
  registration: RegistrationRow;
  members: { connection: Connection; slots: number }[];
}

/** What one pass of the dispatcher shares. */
export interface Round {
  hub: Hub;
  engine: Engine;
}

let turns = 0;

/** Takes one unit of room from the socket that has waited longest for its turn. */
export function takeTurn(
  room: Map<Connection, number>,
  suits: (connection: Connection) => boolean = () => true,
): Connection | undefined {
  let next: Connection | undefined;
  for (const [connection, free] of room) {
    if (free > 0 && suits(connection) && (!next || connection.lastServed < next.lastServed))
      next = connection;
  }
  if (!next) return undefined;
  room.set(next, (room.get(next) ?? 0) - 1);
  next.lastServed = ++turns;
  return next;
}

export const totalOf = (room: Map<Connection, number>): number =>
  [...room.values()].reduce((sum, free) => sum + Math.max(0, free), 0);

/** Runs a subscription on one event. Undefined when `@required` drops the event. */
export async function render(
  { hub, engine }: Round,
  { text, type, subject }: { text: string; type: string; subject: object },
  loaders: Map<string, unknown>,
): Promise<object | undefined> {
  const caller = { keyId: "", name: "subscription", role: "viewer", machines: [] } as const;
  const { data, errors } = await engine.run(await engine.prepareLatest(text), {
    hub,
    caller,
    loaders,
    rootValue: { [type]: [subject] },
  });
  if (errors?.[0]) throw errors[0].originalError ?? errors[0];
  return data && Object.values(data).some((list) => (list as unknown[]).length > 0) ? data : undefined;
}
