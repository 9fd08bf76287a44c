import { posix } from "node:path";
import type { FileEditor } from "./file-editor.js";
import { normalPath, noSuchFile } from "./paths.js";
import type { File } from "./project.js";
import { decode, withLineEndingsOf } from "./text.js";

/** Holds only a path, so that every handle on a file sees the same content. */
export class StoredFile implements File {
  path: string;
  readonly #editor: FileEditor;

  constructor(editor: FileEditor, path: string) {
    this.#editor = editor;
    this.path = path;
  }

  get name(): string {
    return posix.basename(this.path);
  }

  get extension(): string {
    return posix.extname(this.path).slice(1);
  }

  async getContent(): Promise<string> {
    return decode(await this.#editor.read(this.path)).text;
  }

  getContentSync(): string {
    return decode(this.#editor.readSync(this.path)).text;
  }

  async getContentBuffer(): Promise<Buffer> {
    return Buffer.from(await this.#editor.read(this.path));
  }

  async setContent(content: string | Uint8Array): Promise<this> {
    await this.#editor.edit(this.path, () => content);
    return this;
  }

  setContentSync(content: string | Uint8Array): this {
    this.#editor.editSync(this.path, () => content);
    return this;
  }

  async replace(pattern: RegExp, replacement: string): Promise<this> {
    await this.#editor.edit(this.path, (text) => text.replace(pattern, replacement));
    return this;
  }

  async replaceAll(literal: string, replacement: string): Promise<this> {
    await this.#editor.edit(this.path, (text) =>
      literal === "" ? text : text.replaceAll(withLineEndingsOf(text, literal), () => replacement),
    );
    return this;
  }

  rename(name: string): Promise<this> {
    return this.setPath(posix.join(posix.dirname(this.path), name));
  }

  async setPath(path: string): Promise<this> {
    const to = normalPath(path);
    if (!(await this.#editor.move(this.path, to))) throw noSuchFile(this.path);
    this.path = to;
    return this;
  }

  async isBinary(): Promise<boolean> {
    return decode(await this.#editor.read(this.path)).encoding === "binary";
  }

  async isExecutable(): Promise<boolean> {
    return this.#editor.storage.kindOf(this.#editor.locate(this.path)) === "executable";
  }
}
