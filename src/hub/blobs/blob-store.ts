/** Part of the stored format: a long file is one blob for each part, and all but the last have this size. */
export const PART_SIZE = 4 * 2 ** 20;

/** Numbered blobs, in groups that are removed as one. */
export interface BlobStore {
  /** Resolves once it would outlast a crash. A reader finds all of it or none. */
  put(group: string, number: number, bytes: AsyncIterable<Uint8Array>): Promise<void>;
  read(group: string, number: number, start: number): AsyncIterable<Buffer>;
  /** Undefined if there is no such blob. */
  sizeOf(group: string, number: number): Promise<number | undefined>;
  remove(group: string): Promise<void>;
  groups(): Promise<string[]>;
}

/** The bytes of a group's file from `start` up to `end`. */
export async function* readParts(
  blobs: BlobStore,
  group: string,
  start: number,
  end: number,
): AsyncGenerator<Buffer, void> {
  let position = start;
  for (let part = Math.floor(start / PART_SIZE); part * PART_SIZE < end; part++) {
    for await (const bytes of blobs.read(group, part, position - part * PART_SIZE)) {
      yield bytes.subarray(0, end - position);
      position += bytes.length;
      if (position >= end) return;
    }
  }
}
