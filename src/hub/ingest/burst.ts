import { setTimeout as pause } from "node:timers/promises";
import { timeOfId } from "../store/columns.js";

/** A commit that this many webhooks share shows that they are queueing up. */
const LARGE_BATCH = 8;
const CALM_MS = 50;
/** A burst that lasts longer is slowed to the rate at which the hub gets its work done. */
const MAX_PUT_OFF_MS = 5_000;

/** Tells when webhooks come so fast that answering them goes before the hub's other work on them. */
export class Burst {
  #recentLargeBatches = 0;

  get isOn(): boolean {
    return this.#recentLargeBatches > 0;
  }

  /** Whether the work on this stored row can still wait. */
  mayPutOff(rowId: string): boolean {
    return this.isOn && Date.now() - timeOfId(rowId) < MAX_PUT_OFF_MS;
  }

  async noteBatch(count: number, stored: Promise<void>): Promise<void> {
    if (count < LARGE_BATCH) return;
    this.#recentLargeBatches++;
    await stored.catch(() => undefined);
    await pause(CALM_MS);
    // The time may have gone on other work, such as a machine's in this process, so the sockets are read once more.
    await new Promise(setImmediate);
    this.#recentLargeBatches--;
  }
}
