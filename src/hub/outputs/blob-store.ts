import type { Readable } from "node:stream";

/** Numbered blobs, in groups that are removed as one. */
export interface BlobStore {
  /** Resolves once it would outlast a crash. A reader finds all of it or none. */
  put(group: string, number: number, bytes: AsyncIterable<Uint8Array>): Promise<void>;
  read(group: string, number: number, start: number): Readable;
  /** Undefined if there is no such blob. */
  sizeOf(group: string, number: number): Promise<number | undefined>;
  remove(group: string): Promise<void>;
  groups(): Promise<string[]>;
}
