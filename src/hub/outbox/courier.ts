import type { Transaction } from "../store/store.js";
import type { Payloads } from "./tables.js";

/**
 * What a feature brings to the outbox. A sender may run twice after a crash. It throws `RateLimitError` to
 * pause its lane; after any other error it is tried again, though only a few times for the codes `invalid`
 * and `not-found`.
 */
export interface Courier {
  /** The lanes that this hub can send on now. Asked on every pass. */
  lanes(): Iterable<string> | Promise<Iterable<string>>;
  /** Each of its lanes sends one effect at a time, in the order in which they were first queued. */
  inOrder?: boolean;
  senders: { [Kind in keyof Payloads]?: (payload: Payloads[Kind], signal: AbortSignal) => Promise<void> };
  /** Called when a hub that had frozen may have sent this after a later version. It queues what is true now. */
  menders?: { [Kind in keyof Payloads]?: (payload: Payloads[Kind], tx: Transaction) => Promise<void> };
}
