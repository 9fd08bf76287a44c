import { closeSync, openSync, readSync, rmSync, writeSync } from "node:fs";

const MEMORY_BYTES = 64 * 1024;

/**
 * A queue of bytes that spills to a file, which a short log never needs. It is synchronous because
 * code that logs in a tight loop never lets an asynchronous write finish, and memory would grow.
 */
export class Spool {
  readonly #path: string;
  #file: number | undefined;
  #written = 0;
  #read = 0;
  #recent: Buffer[] = [];
  #recentBytes = 0;

  constructor(path: string) {
    this.#path = path;
  }

  get size(): number {
    return this.#written - this.#read + this.#recentBytes;
  }

  /** Returns false if the disk did not take the bytes. They are then kept in memory. */
  push(bytes: Buffer): boolean {
    this.#recent.push(bytes);
    this.#recentBytes += bytes.length;
    if (this.#recentBytes < MEMORY_BYTES) return true;
    try {
      this.#file ??= openSync(this.#path, "w+", 0o600);
      const all = Buffer.concat(this.#recent);
      if (writeSync(this.#file, all, 0, all.length, this.#written) < all.length) return false;
      this.#written += all.length;
      this.#keep();
      return true;
    } catch {
      return false;
    }
  }

  /** Removes and returns the oldest bytes. */
  take(limit: number): Buffer {
    if (this.#file !== undefined && this.#read < this.#written) {
      const chunk = Buffer.allocUnsafe(Math.min(limit, this.#written - this.#read));
      const length = readSync(this.#file, chunk, 0, chunk.length, this.#read);
      this.#read += chunk.length;
      if (this.#read === this.#written) this.#read = this.#written = 0;
      return chunk.subarray(0, length);
    }
    const all = Buffer.concat(this.#recent);
    this.#keep(all.subarray(limit));
    return all.subarray(0, limit);
  }

  discard(): void {
    this.#keep();
    this.#read = this.#written = 0;
    if (this.#file === undefined) return;
    closeSync(this.#file);
    this.#file = undefined;
    rmSync(this.#path, { force: true });
  }

  #keep(rest?: Buffer): void {
    this.#recent = rest?.length ? [rest] : [];
    this.#recentBytes = rest?.length ?? 0;
  }
}
