import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { readdir, readFile, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { explainDiskError } from "../../git/run-git.js";
import { isHiddenFromGlobs, joinPath } from "../paths.js";
import type { EntryKind, Storage } from "./storage.js";

/** The caller has followed the links that stay inside. One that is there by now could lead anywhere. */
const NOT_THROUGH_A_LINK = fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK;

/** Files in a folder. It caches none, since other programs work there too. */
export class DiskStorage implements Storage {
  readonly #dir: string;
  #submodules: Set<string> | undefined;

  constructor(dir: string) {
    this.#dir = dir;
  }

  async prepare(): Promise<void> {}

  kindOf(path: string): EntryKind | undefined {
    if (path === "") return "directory";
    const stats = fs.lstatSync(this.#full(path), { throwIfNoEntry: false });
    if (stats?.isFile()) return stats.mode & 0o100 ? "executable" : "file";
    if (stats?.isDirectory()) return this.#isSubmodule(path) ? "submodule" : "directory";
    return stats?.isSymbolicLink() ? "link" : undefined;
  }

  async list(folder: string): Promise<readonly string[]> {
    const paths: string[] = [];
    const collect = async (path: string): Promise<void> => {
      const below: Promise<void>[] = [];
      for (const entry of await readdir(this.#full(path), { withFileTypes: true })) {
        const child = joinPath(path, entry.name);
        if (entry.isFile() && entry.name !== ".git") paths.push(child);
        else if (entry.isDirectory() && !isHiddenFromGlobs(`${child}/`) && !this.#isSubmodule(child)) {
          below.push(collect(child));
        }
      }
      await Promise.all(below);
    };
    await collect(folder);
    return paths.sort();
  }

  read(path: string): Promise<Buffer> {
    return readFile(this.#full(path), { flag: NOT_THROUGH_A_LINK });
  }

  readSync(path: string): Buffer {
    const file = fs.openSync(this.#full(path), NOT_THROUGH_A_LINK);
    try {
      return fs.readFileSync(file);
    } finally {
      fs.closeSync(file);
    }
  }

  readLink(path: string): string {
    return fs.readlinkSync(this.#full(path));
  }

  write(path: string, content: Buffer): void {
    const file = this.#full(path);
    // Written beside it and renamed, so that a full disk or a crash leaves the old content whole.
    const draft = join(dirname(file), `.sdm-draft-${randomUUID()}`);
    try {
      fs.mkdirSync(dirname(file), { recursive: true });
      fs.writeFileSync(draft, content, { flag: "wx" });
      const replaced = fs.lstatSync(file, { throwIfNoEntry: false });
      if (replaced) fs.chmodSync(draft, replaced.mode);
      fs.renameSync(draft, file);
    } catch (error) {
      fs.rmSync(draft, { force: true });
      throw explainDiskError(`Cannot write ${path}`, error);
    }
  }

  makeExecutable(path: string): void {
    const { mode } = fs.statSync(this.#full(path));
    // Whoever may read it may run it.
    fs.chmodSync(this.#full(path), mode | ((mode & 0o444) >> 2));
  }

  async remove(path: string): Promise<void> {
    await rm(this.#full(path), { recursive: true, force: true });
    this.#pruneAbove(path);
  }

  move(from: string, to: string): void {
    fs.mkdirSync(dirname(this.#full(to)), { recursive: true });
    fs.renameSync(this.#full(from), this.#full(to));
    this.#pruneAbove(from);
  }

  #pruneAbove(path: string): void {
    try {
      for (let folder = dirname(path); folder !== "."; folder = dirname(folder))
        fs.rmdirSync(this.#full(folder));
    } catch {
      // That folder is not empty.
    }
  }

  #isSubmodule(path: string): boolean {
    if (!this.#submodules) {
      const file = this.#full(".gitmodules");
      const text = fs.lstatSync(file, { throwIfNoEntry: false })?.isFile()
        ? fs.readFileSync(file, "utf8")
        : "";
      const paths = [...text.matchAll(/^\s*path\s*=\s*"?(.+?)"?\s*$/gm)];
      this.#submodules = new Set(paths.map(([, declared = ""]) => declared));
    }
    if (!this.#submodules.has(path)) return false;
    // A stale entry may name what is now an ordinary folder.
    const names = fs.readdirSync(this.#full(path));
    return names.length === 0 || names.includes(".git");
  }

  #full(path: string): string {
    return join(this.#dir, path);
  }
}
