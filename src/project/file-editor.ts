import { checkRoomForFile, entryToChange, follow, noSuchFile } from "./paths.js";
import type { SkippedFile } from "./project.js";
import { isFile, type Storage } from "./storage/storage.js";
import { decode, encodeLike } from "./text.js";

/** Makes new text from a file's text, or gives bytes. */
export type Edit = (text: string) => string | Uint8Array;

/** Reads and changes a project's files without damaging them. Takes paths in normal form. */
export class FileEditor {
  readonly #skipped = new Map<string, SkippedFile>();
  readonly #editing = new Map<string, Promise<void>>();

  constructor(readonly storage: Storage) {}

  get skipped(): SkippedFile[] {
    return [...this.#skipped.values()];
  }

  /** The path of the file that `path` is, or links to. */
  locate(path: string): string {
    const target = follow(this.storage, path);
    if (!target || !isFile(target.kind)) throw noSuchFile(path);
    return target.path;
  }

  async read(path: string): Promise<Buffer> {
    await this.storage.prepare(path);
    return this.storage.read(this.locate(path));
  }

  readSync(path: string): Buffer {
    return this.storage.readSync(this.locate(path));
  }

  /** Edits of one file take turns, so that none is lost. */
  async edit(path: string, edit: Edit): Promise<void> {
    const run = async () => this.#apply(path, await this.read(path), edit);
    const turn = this.#editing.get(path)?.then(run, run) ?? run();
    this.#editing.set(path, turn);
    try {
      await turn;
    } finally {
      if (this.#editing.get(path) === turn) this.#editing.delete(path);
    }
  }

  editSync(path: string, edit: Edit): void {
    this.#apply(path, this.readSync(path), edit);
  }

  /** Says whether there was a file or a link to move. */
  async move(from: string, to: string): Promise<boolean> {
    await Promise.all([this.storage.prepare(from), this.storage.prepare(to)]);
    const kind = entryToChange(this.storage, from);
    if (!isFile(kind) && kind !== "link") return false;
    if (from !== to) {
      checkRoomForFile(this.storage, to);
      this.storage.move(from, to);
    }
    return true;
  }

  #apply(path: string, bytes: Buffer, edit: Edit): void {
    const original = decode(bytes);
    const content = edit(original.text);
    if (content === original.text) return;
    const result = typeof content === "string" ? encodeLike(original, content) : Buffer.from(content);
    const target = this.locate(path);
    if ("reason" in result) this.#skipped.set(path, { path, reason: result.reason });
    else if (result.equals(bytes)) return;
    else if (target !== path) this.#skipped.set(path, { path, reason: `it is a link to ${target}` });
    else this.storage.write(path, result);
  }
}
