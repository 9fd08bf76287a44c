import type { Hub } from "../hub.js";
import type { Caller } from "../keys/access.js";

export interface Context {
  readonly hub: Hub;
  readonly caller: Caller;
  /** Batches and remembers lookups for one request, or for one round of deliveries. */
  readonly loaders: Map<string, unknown>;
  /** Counts toward the size of the result, and is false past its limit, where the operation has failed. */
  spend(values: number): boolean;
}
