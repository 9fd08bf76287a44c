import type { Flag, Json } from "../store/columns.js";

export interface Subscription {
  /** The operation's name. */
  name: string;
  /** Its root field, such as `Push`. */
  type: string;
  text: string;
  /** The root field's arguments: the values that each field of an event may have. */
  filter: Record<string, (string | number)[]>;
  plans: boolean;
}

/** One version of one machine. The row stays when its processes go, so that it keeps its rank. */
export interface RegistrationRow {
  id: string;
  name: string;
  version: string;
  policy: "durable" | "ephemeral";
  /** Among the versions of a name, the last to register has the highest. */
  rank: number;
  /** Whether new events go to it. */
  active: Flag;
  subscriptions: Json<Subscription[]>;
  goalSubscription: string | null;
  registeredAt: number;
}

/** How much of each kind of work a session has had, as against the other replicas. */
export type TurnColumn = "eventTurns" | "goalTurns" | "commandTurns";

/** One socket of one process, from its ticket until shortly after it has gone. */
export interface SessionRow extends Record<TurnColumn, number> {
  id: string;
  registrationId: string;
  keyId: string;
  /** Null for Atomist's client, which does not name its process. */
  instance: string | null;
  /** Null once the ticket is used. */
  ticketHash: string | null;
  gzip: Flag;
  /** The hub that holds the socket, while it is open. */
  hubId: string | null;
  /** The link broke, so the process may be dead. */
  lost: Flag;
  slots: number;
  labels: Json<string[]>;
  /** It gets no work before this time. */
  pausedUntil: number;
  expiresAt: number;
}

/** An event for one subscription of one registration. The row is deleted when it is acknowledged. */
export interface DeliveryRow {
  id: string;
  registrationId: string;
  /** Empty for an event of no repository. */
  repoId: string;
  operation: string;
  type: string;
  /** The event's row as it was then. What it links to is read when it is sent. */
  subject: Json<object>;
  replan: number | null;
  /** The session that is handling it. */
  sessionId: string | null;
  /** When it may be sent; while it is being handled, when that has taken too long. */
  availableAt: number;
  setAside: Flag;
  failures: number;
  reason: string | null;
  createdAt: number;
}

export interface MachineTables {
  registration: RegistrationRow;
  session: SessionRow;
  delivery: DeliveryRow;
}
