import type { TreeEntry } from "../../git/types.js";

export type EntryKind = TreeEntry["kind"];

/**
 * Where a project's files are. It follows no link and checks nothing: every path that it gets is in normal
 * form, and leads through real folders only. The top folder is "".
 */
export interface Storage {
  /** Loads what the synchronous methods would otherwise block on for this path. */
  prepare(path: string): Promise<void>;
  kindOf(path: string): EntryKind | undefined;
  /** The sorted paths of the files below a folder that globs may match. */
  list(folder: string): Promise<readonly string[]>;
  /** The caller must not change the buffer. */
  read(path: string): Promise<Buffer>;
  readSync(path: string): Buffer;
  readLink(path: string): string;
  /** Makes the folders that it needs, and keeps the mode of a file that it replaces. */
  write(path: string, content: Buffer): void;
  makeExecutable(path: string): void;
  /** Like git, it keeps no folder that this leaves empty. Nor does `move`. */
  remove(path: string): Promise<void>;
  move(from: string, to: string): void;
}

export function isFile(kind: EntryKind | undefined): boolean {
  return kind === "file" || kind === "executable";
}
