import { FileEditor } from "./file-editor.js";
import { selectionOf } from "./globs.js";
import {
  checkRoomForFile,
  entryToChange,
  follow,
  isHiddenFromGlobs,
  normalPath,
  noSuchFile,
} from "./paths.js";
import type { File, Globs, Project, RepoRef, SkippedFile } from "./project.js";
import { isFile, type Storage } from "./storage/storage.js";
import { StoredFile } from "./stored-file.js";

/** The one implementation of `Project`. Only the storage differs between memory, a commit and a folder. */
export class StoredProject implements Project {
  id: RepoRef;
  readonly #storage: Storage;
  readonly #editor: FileEditor;

  constructor(id: RepoRef, storage: Storage) {
    this.id = id;
    this.#storage = storage;
    this.#editor = new FileEditor(storage);
  }

  get name(): string {
    return this.id.repo;
  }

  get skippedFiles(): readonly SkippedFile[] {
    return this.#editor.skipped;
  }

  async getFile(path: string): Promise<File | undefined> {
    return this.findFileSync(await this.#prepared(path));
  }

  async findFile(path: string): Promise<File> {
    const file = await this.getFile(path);
    if (!file) throw noSuchFile(path);
    return file;
  }

  findFileSync(path: string): File | undefined {
    return this.fileExistsSync(path) ? new StoredFile(this.#editor, normalPath(path)) : undefined;
  }

  async getFiles(globs: Globs = "**"): Promise<File[]> {
    const { folder, matches } = selectionOf(globs);
    const found = follow(this.#storage, await this.#prepared(folder));
    if (found?.kind !== "directory" || found.path !== folder || isHiddenFromGlobs(`${folder}/`)) return [];
    const paths = await this.#storage.list(folder);
    return paths.filter(matches).map((path) => new StoredFile(this.#editor, path));
  }

  async hasFile(path: string): Promise<boolean> {
    return this.fileExistsSync(await this.#prepared(path));
  }

  fileExistsSync(path: string): boolean {
    return isFile(follow(this.#storage, normalPath(path))?.kind);
  }

  async hasDirectory(path: string): Promise<boolean> {
    const kind = follow(this.#storage, await this.#prepared(path))?.kind;
    return kind === "directory" || kind === "submodule";
  }

  async totalFileCount(): Promise<number> {
    return (await this.#storage.list(await this.#prepared(""))).length;
  }

  async addFile(path: string, content: string | Uint8Array): Promise<this> {
    this.addFileSync(await this.#prepared(path), content);
    return this;
  }

  addFileSync(path: string, content: string | Uint8Array): void {
    const normal = normalPath(path);
    checkRoomForFile(this.#storage, normal);
    this.#storage.write(normal, Buffer.from(content));
  }

  async deleteFile(path: string): Promise<this> {
    const normal = await this.#prepared(path);
    const kind = entryToChange(this.#storage, normal);
    if (isFile(kind) || kind === "link") await this.#storage.remove(normal);
    return this;
  }

  async moveFile(from: string, to: string): Promise<this> {
    await this.#editor.move(normalPath(from), normalPath(to));
    return this;
  }

  async deleteDirectory(path: string): Promise<this> {
    const normal = await this.#prepared(path);
    const kind = entryToChange(this.#storage, normal);
    const isFolder =
      kind === "link" ? follow(this.#storage, normal)?.kind === "directory" : kind && !isFile(kind);
    if (isFolder) await this.#storage.remove(normal);
    return this;
  }

  async makeExecutable(path: string): Promise<this> {
    // Like chmod, it acts on what a link points to: that is what would be run.
    this.#storage.makeExecutable(this.#editor.locate(await this.#prepared(path)));
    return this;
  }

  async #prepared(path: string): Promise<string> {
    const normal = normalPath(path);
    await this.#storage.prepare(normal);
    return normal;
  }
}
