import type { Flag } from "../store/columns.js";

export type ArchiveKind = "output" | "cache";

/** A tar.gz in the blob store. Its row is there before its first blob, so a blob with no row is rubbish. */
export interface ArchiveRow {
  id: string;
  kind: ArchiveKind;
  repoId: string;
  /** For an output, its goal set's id. For a cache, the machine and the ref whose goals may write it. */
  scope: string;
  name: string;
  /** A cache's digest of its key files. Empty for an output. */
  key: string;
  attemptId: string;
  /** The attempt that removed this output. That too counts only once its goal has succeeded. */
  removedBy: string | null;
  /** Until it is whole, the room that it has taken so far. */
  size: number;
  whole: Flag;
  createdAt: number;
  usedAt: number;
}

export interface OutputTables {
  archive: ArchiveRow;
}
