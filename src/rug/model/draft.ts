import { posix } from "node:path";
import { type File, type Project, SdmError } from "../../index.js";
import { withLineEndsOf } from "./line-ends.js";

/** Where a file's bytes come from, and the text that replaces theirs. Never changed, so snapshots can share it. */
type Entry =
  { readonly origin: File; readonly text?: string } | { readonly origin?: undefined; readonly text: string };

export interface FileChange {
  path: string;
  change: "added" | "changed" | "deleted";
}

export function normalPath(path: string): string {
  const normal = posix.normalize(String(path).replace(/^\/+/, "")).replace(/^\.\/?$|\/$/, "");
  if (/^\.\.(\/|$)|(^|\/)\.git(\/|$)|\0/i.test(normal)) {
    throw new SdmError("invalid", `${JSON.stringify(path)} is not inside the project.`);
  }
  return normal;
}

const isBelow = (folder: string, path: string): boolean => folder === "" || path.startsWith(`${folder}/`);

const textOf = (entry: Entry): string => entry.text ?? entry.origin?.getContentSync() ?? "";

/** Pending changes to a project, which a Rug makes synchronously. The project sees none of them until `save`. */
export class Draft {
  /** The project's files as they were. */
  readonly #original: Map<string, Entry>;
  /** Those that a listing leaves out, such as links and what is in node_modules, but that were asked for by name. */
  readonly #unlisted = new Map<string, Entry>();
  /** Null marks a deleted file. */
  #changed = new Map<string, Entry | null>();
  /** Folders that were made, which git cannot keep while they are empty, or deleted. */
  #folders = new Map<string, boolean>();

  private constructor(
    private readonly project: Project | undefined,
    files: [string, Entry][],
  ) {
    this.#original = new Map(files);
  }

  static empty(): Draft {
    return new Draft(undefined, []);
  }

  static async of(project: Project, isListed = (_path: string) => true): Promise<Draft> {
    const files = (await project.getFiles()).filter(({ path }) => isListed(path));
    return new Draft(
      project,
      files.map((origin) => [origin.path, { origin }]),
    );
  }

  /** The same files, without the changes. */
  fresh(): Draft {
    return new Draft(this.project, [...this.#original]);
  }

  paths(folder = ""): string[] {
    const all = new Set([...this.#original.keys(), ...this.#changed.keys()]);
    return [...all].filter((path) => isBelow(folder, path) && this.#changed.get(path) !== null).sort();
  }

  has(path: string): boolean {
    return this.#entry(path) !== undefined;
  }

  hasFolder(folder: string): boolean {
    const made = [...this.#folders].some(([path, exists]) => exists && isBelow(folder, `${path}/`));
    return made || this.paths(folder).length > 0;
  }

  read(path: string): string {
    return textOf(this.#existing(path));
  }

  /** Keeps the file's encoding and line endings. */
  edit(path: string, text: string): void {
    const entry = this.#existing(path);
    const old = textOf(entry);
    if (text !== old) this.#changed.set(path, { ...entry, text: withLineEndsOf(old, text) });
  }

  add(path: string, text: string): void {
    if (this.has(path)) this.edit(path, text);
    else this.#put(path, { text });
  }

  /** Keeps the bytes and the executable bit. */
  copy(source: Draft, from: string, to: string): void {
    this.#put(to, source.#existing(from));
  }

  remove(path: string): void {
    if (this.has(path)) this.#changed.set(path, null);
  }

  addFolder(folder: string): void {
    this.#folders.set(folder, true);
  }

  removeFolder(folder: string): void {
    for (const path of this.paths(folder)) this.remove(path);
    for (const path of this.#folders.keys()) if (isBelow(folder, path)) this.#folders.delete(path);
    this.#folders.set(folder, false);
  }

  /** Undoes what `work` did if it throws. Says whether it changed any file. */
  attempt(work: () => void): boolean {
    const [changed, folders] = [new Map(this.#changed), new Map(this.#folders)];
    try {
      work();
    } catch (error) {
      [this.#changed, this.#folders] = [changed, folders];
      throw error;
    }
    const before = (path: string) => (changed.has(path) ? changed.get(path) : this.#before(path));
    return [...this.#changed].some(([path, entry]) => differ(before(path), entry));
  }

  /** Writes the changes to the project: all of them or, if one is refused, none. */
  async save(project: Project): Promise<FileChange[]> {
    const steps = [];
    // Everything is read first, since one file may be the origin of another.
    for (const [path, entry] of this.#changed) {
      const original = this.#before(path);
      if (!differ(original, entry)) continue;
      const isInPlace = original && entry?.origin === original.origin;
      const [before, copied] = [
        await stateOf(original?.origin),
        await stateOf(isInPlace ? undefined : entry?.origin),
      ];
      steps.push({ path, entry, before, copied });
    }
    steps.sort((a, b) => Number(Boolean(a.entry)) - Number(Boolean(b.entry)));
    const done = [];
    try {
      for (const step of steps) {
        const { path, entry, before, copied } = step;
        if (!entry) await project.deleteFile(path);
        else if (copied) await restore(project, path, copied);
        else if (!before || !entry.origin) await project.addFile(path, textOf(entry));
        done.unshift(step);
        if (entry?.origin && entry.text !== undefined)
          await (await project.findFile(path)).setContent(entry.text);
      }
    } catch (error) {
      for (const { path, before } of done)
        await (before ? restore(project, path, before) : project.deleteFile(path));
      throw error;
    }
    const changes: FileChange[] = [];
    for (const { path, entry, before } of steps) {
      const after = entry && (await stateOf(await project.getFile(path)));
      const isSame =
        before && after?.bytes.equals(before.bytes) && after.isExecutable === before.isExecutable;
      if (!isSame) changes.push({ path, change: !entry ? "deleted" : before ? "changed" : "added" });
    }
    // What remains of a deleted folder was never listed, such as links and build output.
    for (const [folder, exists] of this.#folders) {
      if (exists || folder === "" || this.hasFolder(folder) || !(await project.hasDirectory(folder)))
        continue;
      await project.deleteDirectory(folder);
      changes.push({ path: `${folder}/`, change: "deleted" });
    }
    return changes.sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  #entry(path: string): Entry | undefined {
    if (this.#changed.has(path)) return this.#changed.get(path) ?? undefined;
    const isInDeletedFolder = [...this.#folders].some(([folder, exists]) => !exists && isBelow(folder, path));
    return isInDeletedFolder ? undefined : this.#before(path);
  }

  #before(path: string): Entry | undefined {
    const known = this.#original.get(path) ?? this.#unlisted.get(path);
    if (known) return known;
    const origin = this.project?.findFileSync(path);
    return origin && this.#unlisted.set(path, { origin }).get(path);
  }

  #existing(path: string): Entry {
    const entry = this.#entry(path);
    if (!entry) throw new SdmError("not-found", `There is no file ${path}.`);
    return entry;
  }

  #put(path: string, entry: Entry): void {
    if (!this.has(path)) {
      if (path === "" || this.#isFolderOfFiles(path))
        throw new SdmError("invalid", `Cannot write ${path}: it is a folder.`);
      for (let folder = posix.dirname(path); folder !== "."; folder = posix.dirname(folder)) {
        if (this.has(folder)) throw new SdmError("invalid", `Cannot write ${path}: ${folder} is a file.`);
      }
    }
    this.#changed.set(path, entry);
  }

  #isFolderOfFiles(folder: string): boolean {
    const prefix = `${folder}/`;
    for (const files of [this.#original, this.#changed]) {
      for (const path of files.keys()) if (path.startsWith(prefix) && this.has(path)) return true;
    }
    return false;
  }
}

/** Decoding loses nothing, so the texts of binary files tell them apart too. */
function differ(a: Entry | null | undefined, b: Entry | null | undefined): boolean {
  return a && b ? a !== b && textOf(a) !== textOf(b) : Boolean(a) !== Boolean(b);
}

interface FileState {
  bytes: Buffer;
  isExecutable: boolean;
}

async function stateOf(file: File | undefined): Promise<FileState | undefined> {
  return file && { bytes: await file.getContentBuffer(), isExecutable: await file.isExecutable() };
}

async function restore(project: Project, path: string, { bytes, isExecutable }: FileState): Promise<void> {
  await project.addFile(path, bytes);
  if (isExecutable) await project.makeExecutable(path);
}
