import { MAX_LOG_BYTES, MAX_LOG_CHUNK_BYTES } from "../protocol/frames.js";
import type { Refusal } from "./hub-link.js";
import { Spool } from "./spool.js";

const MIB = 1024 * 1024;
const COALESCE_MS = 50;

export interface LogLimits {
  headBytes: number;
  tailBytes: number;
}

const defaultLimits: LogLimits = { headBytes: MAX_LOG_BYTES - 4 * MIB, tailBytes: MIB };

type SendChunk = (offset: number, chunk: Buffer) => Promise<Refusal>;

/** The output of one attempt on its way to the hub: in order, one chunk at a time, and capped. */
export class AttemptLog {
  readonly #spool: Spool;
  readonly #send: SendChunk;
  readonly #limits: LogLimits;
  #headBytes = 0;
  /** Once the log is capped: a ring of its latest bytes, and a count of all that went through it. */
  #tail: { ring: Buffer; bytes: number } | undefined;
  #offset = 0;
  #timer: NodeJS.Timeout | undefined;
  #sending: Promise<void> | undefined;
  #closed = false;

  constructor(spoolPath: string, send: SendChunk, limits = defaultLimits) {
    this.#spool = new Spool(spoolPath);
    this.#send = send;
    this.#limits = limits;
  }

  /** Every byte of a goal's log comes through here. What comes after `close` is dropped. */
  write(output: string | Buffer): void {
    if (this.#closed) return;
    let bytes = typeof output === "string" ? Buffer.from(output) : output;
    if (!this.#tail) {
      const head = bytes.subarray(0, this.#limits.headBytes - this.#headBytes);
      bytes = bytes.subarray(head.length);
      this.#headBytes += head.length;
      if (!this.#spool.push(head)) this.#cap("The machine cannot write this log to its disk");
      else if (bytes.length > 0) this.#cap(`The log has reached its limit of ${sizeOf(this.#headBytes)}`);
      this.#sendSoon();
    }
    if (this.#tail) this.#keepInTail(this.#tail, bytes);
  }

  /** Resolves when the hub has what was written so far. */
  async flush(): Promise<void> {
    const end = this.#offset + this.#spool.size;
    while (this.#sending || (this.#offset < end && this.#spool.size > 0)) {
      await this.#sendChunk();
      if (this.#offset >= end && !this.#closed) return;
    }
  }

  /** Sends the rest, and removes the spool. */
  async close(): Promise<void> {
    if (!this.#closed && this.#tail) this.#spoolTail(this.#tail);
    this.#closed = true;
    clearTimeout(this.#timer);
    await this.flush();
    this.#spool.discard();
  }

  #sendSoon(): void {
    if (this.#closed || this.#sending || this.#spool.size === 0) return;
    if (this.#spool.size >= MAX_LOG_CHUNK_BYTES) void this.#sendChunk();
    else this.#timer ??= setTimeout(() => void this.#sendChunk(), COALESCE_MS);
  }

  #sendChunk(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#sending ??= this.#sendOldest()
      .catch(() => "the spool cannot be read")
      .then((refusal) => {
        this.#sending = undefined;
        if (refusal === undefined) return this.#sendSoon();
        // Later chunks would not fit on to what the hub has.
        this.#closed = true;
        this.#spool.discard();
      });
    return this.#sending;
  }

  async #sendOldest(): Promise<Refusal> {
    const offset = this.#offset;
    const chunk = this.#spool.take(MAX_LOG_CHUNK_BYTES);
    this.#offset += chunk.length;
    return this.#send(offset, chunk);
  }

  #cap(cause: string): void {
    const { tailBytes } = this.#limits;
    this.#tail = { ring: Buffer.alloc(tailBytes), bytes: 0 };
    this.#spool.push(Buffer.from(`\n[${cause}. Its last ${sizeOf(tailBytes)} follow when the goal ends.]\n`));
  }

  #keepInTail(tail: { ring: Buffer; bytes: number }, bytes: Buffer): void {
    for (let done = 0; done < bytes.length;) {
      const copied = bytes.copy(tail.ring, tail.bytes % tail.ring.length, done);
      done += copied;
      tail.bytes += copied;
    }
  }

  #spoolTail({ ring, bytes }: { ring: Buffer; bytes: number }): void {
    if (bytes <= ring.length) return void this.#spool.push(ring.subarray(0, bytes));
    const start = bytes % ring.length;
    const latest = Buffer.concat([ring.subarray(start), ring.subarray(0, start)]);
    const wholeLines = latest.subarray(latest.subarray(0, 4096).indexOf("\n") + 1);
    this.#spool.push(Buffer.from(`[${bytes - wholeLines.length} bytes are left out here.]\n`));
    this.#spool.push(wholeLines);
  }
}

const sizeOf = (bytes: number): string => (bytes % MIB === 0 ? `${bytes / MIB} MiB` : `${bytes} bytes`);
