import { join } from "node:path";
import type { BlobStore } from "./blob-store.js";
import { diskBlobStore, removePartialBlobs } from "./disk-blob-store.js";
import type { S3Settings } from "./s3-settings.js";

export const BLOB_AREAS = ["archives", "logs"] as const;

/** The files that are too large for the store: outputs and caches, and logs that have been moved out of it. */
export type Blobs = Record<(typeof BLOB_AREAS)[number], BlobStore> & { inS3: boolean };

/**
 * A hub deletes the blobs that its store does not name. So each store has a folder of its own in a bucket, or
 * a hub that was started on the wrong database would empty it.
 */
export async function openBlobs(place: { dir: string; s3?: S3Settings }, storeId: string): Promise<Blobs> {
  const { dir, s3 } = place;
  const { s3BlobStore } = s3 ? await import("./s3-blob-store.js") : {};
  const open = (area: string): BlobStore =>
    s3 && s3BlobStore ? s3BlobStore(s3, `${storeId}/${area}`) : diskBlobStore(join(dir, area));
  return { archives: open("archives"), logs: open("logs"), inS3: s3 !== undefined };
}

/** For the hub that owns the folder, before it starts. A backup opens it too, but only reads. */
export async function tidyBlobs(dir: string): Promise<void> {
  for (const area of BLOB_AREAS) await removePartialBlobs(join(dir, area));
}
