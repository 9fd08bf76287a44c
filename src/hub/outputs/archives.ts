import { SdmError } from "../../support/errors.js";
import { PART_SIZE, readParts, type BlobStore } from "../blobs/blob-store.js";
import type { Hub } from "../hub.js";
import type { Limits } from "./limits.js";
import type { ArchiveRow } from "./tables.js";

/** What the parts of this feature share. */
export interface Archives {
  hub: Hub;
  blobs: BlobStore;
  limits: Limits;
}

/** An archive, with the goal or ref that it is from. */
export type FoundArchive = ArchiveRow & { from: string };

export async function hasAllParts(blobs: BlobStore, { id, size }: ArchiveRow): Promise<boolean> {
  for (let start = 0; start < size; start += PART_SIZE) {
    if ((await blobs.sizeOf(id, start / PART_SIZE)) !== Math.min(PART_SIZE, size - start)) return false;
  }
  return true;
}

/** Looks before it streams, since an error halfway can no longer be explained to the caller. */
export async function readArchive(
  { blobs }: Archives,
  archive: ArchiveRow,
  offset: number,
): Promise<AsyncIterable<Buffer>> {
  if (!(await hasAllParts(blobs, archive))) {
    throw new SdmError(
      "not-found",
      "Its files are missing from the hub's data folder or bucket. Run `sdm replan`.",
    );
  }
  return readParts(blobs, archive.id, offset, archive.size);
}
