import type { TreeDraft } from "../../git/mirror/write-objects.js";
import type { GitObjects, Tree, TreeEntry } from "../../git/types.js";
import { SdmError } from "../../support/errors.js";
import { isHiddenFromGlobs, joinPath } from "../paths.js";
import { type EntryKind, isFile, type Storage } from "./storage.js";

export interface CommitSource {
  objects: GitObjects;
  /** Gets the commit ready to be read, and gives its id. */
  open(): Promise<string>;
  /** The id, for a synchronous read that comes before `open`. */
  sha: string;
}

/** `base` is the id of what it was copied from. */
type EditedFolder = { kind: "directory"; entries: Map<string, Node>; base?: string };
type WrittenFile = { kind: "file" | "executable"; content: Buffer };
/** What nobody has changed stays an entry of the commit, and is read only on demand. */
type Node = TreeEntry | EditedFolder | WrittenFile;

/** Files in memory, over a commit or over nothing. A change copies only the folders above it. */
export class TreeStorage implements Storage {
  readonly #source: CommitSource | undefined;
  readonly #trees = new Map<string, Tree>();
  readonly #listings = new Map<string, Promise<string[]>>();
  #root: Node;
  #opening: Promise<void> | undefined;
  #isOpen: boolean;

  constructor(source?: CommitSource) {
    this.#source = source;
    this.#isOpen = !source;
    this.#root = source ? { kind: "directory", id: source.sha } : { kind: "directory", entries: new Map() };
  }

  async prepare(path: string): Promise<void> {
    if (!this.#isOpen) await (this.#opening ??= this.#open().finally(() => (this.#opening = undefined)));
    let node: Node | undefined = this.#root;
    for (const name of path.split("/")) {
      if (node?.kind !== "directory") return;
      const entries: ReadonlyMap<string, Node> = this.#loaded(node) ?? (await this.#load(node));
      node = entries.get(name);
    }
  }

  kindOf(path: string): EntryKind | undefined {
    return this.#find(path)?.kind;
  }

  list(folder: string): Promise<readonly string[]> {
    let listing = this.#listings.get(folder);
    if (!listing) {
      const paths: string[] = [];
      listing = this.#collect(this.#find(folder)!, folder, paths).then(() => paths.sort());
      listing.catch(() => this.#listings.delete(folder));
      this.#listings.set(folder, listing);
    }
    return listing;
  }

  async read(path: string): Promise<Buffer> {
    const node = this.#find(path) as TreeEntry | WrittenFile;
    return "content" in node ? node.content : this.#source!.objects.blob(node.id);
  }

  readSync(path: string): Buffer {
    const node = this.#find(path) as TreeEntry | WrittenFile;
    return "content" in node ? node.content : this.#source!.objects.blobSync(node.id);
  }

  readLink(path: string): string {
    return this.readSync(path).toString();
  }

  write(path: string, content: Buffer): void {
    this.#put(path, { kind: this.kindOf(path) === "executable" ? "executable" : "file", content });
  }

  makeExecutable(path: string): void {
    this.#put(path, { ...(this.#find(path) as TreeEntry | WrittenFile), kind: "executable" });
  }

  async remove(path: string): Promise<void> {
    this.#put(path, undefined);
  }

  move(from: string, to: string): void {
    this.#put(to, this.#find(from));
    this.#put(from, undefined);
  }

  /** What differs from the commit, whose top folder is the tree `root`. Undefined if nothing was written. */
  draft(root: string | undefined): TreeDraft | undefined {
    return "entries" in this.#root ? { ...this.#draftOf(this.#root), base: root } : undefined;
  }

  #draftOf({ entries, base }: EditedFolder): TreeDraft {
    const original = base === undefined ? undefined : this.#trees.get(base);
    const changes: TreeDraft["changes"] = new Map();
    for (const name of original?.keys() ?? []) if (!entries.has(name)) changes.set(name, undefined);
    for (const [name, node] of entries) {
      const was = original?.get(name);
      if ("id" in node && node.id === was?.id && node.kind === was.kind) continue;
      changes.set(name, "entries" in node ? this.#draftOf(node) : node);
    }
    return { base, changes };
  }

  async #open(): Promise<void> {
    const { objects, sha } = this.#source!;
    this.#trees.set(sha, await objects.tree(await this.#source!.open()));
    this.#isOpen = true;
  }

  #find(path: string): Node | undefined {
    let node: Node | undefined = this.#root;
    if (path === "") return node;
    for (const name of path.split("/")) {
      node = node?.kind === "directory" ? this.#entries(node).get(name) : undefined;
    }
    return node;
  }

  #put(path: string, node: Node | undefined): void {
    this.#listings.clear();
    this.#root = this.#withChange(this.#root, path.split("/"), node);
  }

  #withChange(
    folder: Node | undefined,
    [name = "", ...rest]: string[],
    node: Node | undefined,
  ): EditedFolder {
    const edited: EditedFolder =
      folder && "entries" in folder
        ? folder
        : {
            kind: "directory",
            entries: new Map(folder && this.#entries(folder)),
            base: (folder as TreeEntry)?.id,
          };
    const child = rest.length > 0 ? this.#withChange(edited.entries.get(name), rest, node) : node;
    if (!child || ("entries" in child && child.entries.size === 0)) edited.entries.delete(name);
    else edited.entries.set(name, child);
    return edited;
  }

  /** Asks for all folders of one depth together, so that a large tree takes few trips to git. */
  async #collect(folder: Node, path: string, paths: string[]): Promise<void> {
    const below: Promise<void>[] = [];
    for (const [name, node] of this.#loaded(folder) ?? (await this.#load(folder))) {
      const child = joinPath(path, name);
      if (isFile(node.kind)) paths.push(child);
      else if (node.kind === "directory" && !isHiddenFromGlobs(`${child}/`)) {
        below.push(this.#collect(node, child, paths));
      }
    }
    await Promise.all(below);
  }

  #loaded(folder: Node): ReadonlyMap<string, Node> | undefined {
    return "entries" in folder ? folder.entries : this.#trees.get((folder as TreeEntry).id);
  }

  async #load(folder: Node): Promise<Tree> {
    const { id } = folder as TreeEntry;
    const tree = await this.#source!.objects.tree(id);
    this.#trees.set(id, tree);
    return tree;
  }

  #entries(folder: Node): ReadonlyMap<string, Node> {
    return this.#loaded(folder) ?? this.#loadSync((folder as TreeEntry).id);
  }

  #loadSync(id: string): Tree {
    try {
      const tree = this.#source!.objects.treeSync(id);
      this.#trees.set(id, tree);
      return tree;
    } catch (cause) {
      if (this.#isOpen || !(cause instanceof SdmError) || cause.code !== "not-found") throw cause;
      const advice = "Use hasFile, getFile or addFile in place of a Sync method, or await one of them first.";
      throw new SdmError("invalid", `Commit ${id} has not been fetched yet. ${advice}`, { cause });
    }
  }
}
