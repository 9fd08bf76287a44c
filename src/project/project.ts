export interface RepoRef {
  owner: string;
  repo: string;
  sha?: string;
  branch?: string;
  url?: string;
}

/** Patterns such as `src/*.ts`. One that starts with `!` leaves files out. */
export type Globs = string | readonly string[];

/** A file that an edit left alone, because it would have been damaged. */
export interface SkippedFile {
  path: string;
  reason: string;
}

export interface File {
  /** From the top of the project, with forward slashes. */
  readonly path: string;
  readonly name: string;
  /** Without the dot. */
  readonly extension: string;
  /** The text, without a byte order mark. */
  getContent(): Promise<string>;
  getContentSync(): string;
  getContentBuffer(): Promise<Buffer>;
  /**
   * Text keeps the file's encoding, byte order mark and line endings; where that cannot be done, the file
   * is left alone and listed in the project's `skippedFiles`. Bytes are written as they are.
   */
  setContent(content: string | Uint8Array): Promise<this>;
  setContentSync(content: string | Uint8Array): this;
  /** As `String.replace`: the replacement may use `$1`. */
  replace(pattern: RegExp, replacement: string): Promise<this>;
  /** Both are plain text. */
  replaceAll(literal: string, replacement: string): Promise<this>;
  /** Gives it another name in the same folder. */
  rename(name: string): Promise<this>;
  setPath(path: string): Promise<this>;
  isBinary(): Promise<boolean>;
  isExecutable(): Promise<boolean>;
}

/** The files of a repository. No path can lead out of it, or into `.git`. */
export interface Project {
  id: RepoRef;
  readonly name: string;
  readonly skippedFiles: readonly SkippedFile[];
  getFile(path: string): Promise<File | undefined>;
  /** Rejects when there is no such file. */
  findFile(path: string): Promise<File>;
  findFileSync(path: string): File | undefined;
  /**
   * The matching files, or all, sorted by path. Globs match dotfiles. They skip links, submodules, `.git`,
   * any `node_modules` and the top-level `target`.
   */
  getFiles(globs?: Globs): Promise<File[]>;
  hasFile(path: string): Promise<boolean>;
  fileExistsSync(path: string): boolean;
  hasDirectory(path: string): Promise<boolean>;
  /** The number of files that `getFiles()` gives. */
  totalFileCount(): Promise<number>;
  /** Writes exactly this content, text as UTF-8. A file that is there already is replaced, and keeps its mode. */
  addFile(path: string, content: string | Uint8Array): Promise<this>;
  addFileSync(path: string, content: string | Uint8Array): void;
  /** Does nothing when there is no such file, as do `moveFile` and `deleteDirectory`. */
  deleteFile(path: string): Promise<this>;
  moveFile(from: string, to: string): Promise<this>;
  deleteDirectory(path: string): Promise<this>;
  makeExecutable(path: string): Promise<this>;
}
