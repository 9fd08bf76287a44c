import { LiveTopic } from "../protocol/web.js";

/** What the parts of a hub, and the hubs on one store, wake each other for. */
export const Topic = {
  inbox: "inbox",
  spool: "spool",
  refChecks: "ref-checks",
  sessionsEnded: "sessions-ended",
  /** A key was revoked, or a browser signed out. */
  accessEnded: "access-ended",
  /** A custom event type was registered or dropped. */
  schema: "schema",
  outbox: "outbox",
  connections: "forge-connections",
  ...LiveTopic,
} as const;
