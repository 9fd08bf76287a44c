import type { FastifyInstance } from "fastify";
import type { Resolvers } from "./graphql/generated/resolvers.js";

/** What one folder of the hub adds to it. */
export interface Feature {
  resolvers?: Resolvers;
  routes?(app: FastifyInstance): void;
  /** Starts its background work, once the hub listens. */
  start?(): Promise<{ stop(): Promise<void> }> | { stop(): Promise<void> };
}
