import type { FastifyInstance } from "fastify";
import type { Resolvers } from "./graphql/generated/resolvers.js";
import type { Courier } from "./outbox/courier.js";

/** What one folder of the hub adds to it. */
export interface Feature {
  resolvers?: Resolvers | Resolvers[];
  routes?(app: FastifyInstance): void;
  /** They send its side effects from the outbox. */
  couriers?: Courier[];
  /** Starts its background work, once the hub listens. */
  start?(): Promise<{ stop(): Promise<void> }> | { stop(): Promise<void> };
}
