import { setTimeout as pause } from "node:timers/promises";
import { LineSplitter } from "../line-writer.js";
import type { Cluster } from "./cluster.js";

const RECONNECT_PAUSE_MS = 500;
const LAST_READ_TRIES = 5;
const STAMP = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?Z /;
const MAX_STAMP_LENGTH = 32;

/** Follows one container's log across lost connections, and passes each line on once. */
export class ContainerLog {
  readonly #stop = new AbortController();
  readonly #following: Promise<void>;
  /** The last line's time, with nine decimals so that two compare as text, and how many lines had it. */
  #latest = { time: "", lines: 0 };

  constructor(
    private readonly cluster: Cluster,
    private readonly source: { pod: string; container: string },
    private readonly output: LineSplitter,
    private readonly signal: AbortSignal,
  ) {
    this.#following = this.#follow(AbortSignal.any([signal, this.#stop.signal]));
  }

  /** Stops following, and reads what is left: a stream can stall, or lag behind the Pod's status. */
  async finish(): Promise<void> {
    this.#stop.abort();
    await this.#following;
    for (let tries = 1; !this.signal.aborted; tries++) {
      try {
        await this.#read(false, this.signal);
        break;
      } catch (error) {
        if (tries === LAST_READ_TRIES) throw error;
        await pause(RECONNECT_PAUSE_MS);
      }
    }
    this.output.end();
  }

  async #follow(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      // The last read reports a fault that lasts.
      await this.#read(true, signal).catch(() => undefined);
      await pause(RECONNECT_PAUSE_MS, undefined, { signal }).catch(() => undefined);
    }
  }

  async #read(follow: boolean, signal: AbortSignal): Promise<void> {
    // The server counts in whole seconds, so a read starts with lines that the last one had.
    const seen = { ...this.#latest };
    const sinceTime = seen.time ? `${seen.time.slice(0, 19)}Z` : undefined;
    let isRepeat = seen.time !== "";
    const lines = new LineSplitter((line) => {
      const stamp = STAMP.exec(line.toString("latin1", 0, MAX_STAMP_LENGTH));
      if (stamp) {
        const time = `${stamp[1]}.${(stamp[2] ?? "").padEnd(9, "0")}`;
        isRepeat &&= time < seen.time || (time === seen.time && seen.lines-- > 0);
        if (!isRepeat)
          this.#latest = { time, lines: time === this.#latest.time ? this.#latest.lines + 1 : 1 };
      }
      if (!isRepeat) this.output.write(line.subarray(stamp?.[0].length));
    });
    await this.cluster.readLog(this.source, { follow, timestamps: true, sinceTime, signal }, lines.write);
    // A followed stream may have been cut in the middle of a line, which the next read gets whole.
    if (!follow) lines.end();
  }
}
