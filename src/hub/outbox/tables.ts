import type { Json } from "../store/columns.js";

/** What each kind of side effect needs. A feature adds its own kinds with `declare module`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Payloads {}

/** A side effect that is still to be made. */
export interface OutboxRow {
  /** What it sets. A later effect with the same id replaces this one. */
  id: string;
  /** The service that it goes to. Rate limits and outages hold up one lane only. */
  lane: string;
  /** Repositories take turns in a lane that need not send in order. */
  repoId: string;
  kind: keyof Payloads;
  payload: Json<Payloads[keyof Payloads]>;
  /** Its place in a lane that sends in order. A replacement keeps it. */
  place: string;
  /** Rises with each replacement. */
  version: number;
  availableAt: number;
  /** New for each claim, so that a hub can tell whether it still has its own. */
  claimedBy: string | null;
  claimedUntil: number;
  failures: number;
}

export interface OutboxTables {
  outbox: OutboxRow;
}
