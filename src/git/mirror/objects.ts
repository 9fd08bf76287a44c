import { LRUCache } from "lru-cache";
import { SdmError } from "../../support/errors.js";
import { checkedObjectId } from "../names.js";
import type { GitObjects, Tree, TreeEntry } from "../types.js";
import type { GitObject } from "./cat-file.js";

export interface ObjectSource {
  readonly dir: string;
  read(name: string): Promise<GitObject | undefined>;
  readSync(name: string): GitObject | undefined;
}

const MAX_CACHED_TREE_ENTRIES = 100_000;
const MAX_CACHED_BLOB_BYTES = 8 * 1024 * 1024;

/** Trees and small files of all mirrors. An id never changes its meaning, so nothing here goes stale. */
export class ObjectCache {
  readonly #trees = new LRUCache<string, Tree>({
    maxSize: MAX_CACHED_TREE_ENTRIES,
    sizeCalculation: (tree) => tree.size + 2,
  });
  readonly #blobs = new LRUCache<string, Buffer>({
    maxSize: MAX_CACHED_BLOB_BYTES,
    maxEntrySize: MAX_CACHED_BLOB_BYTES / 16,
    sizeCalculation: (blob) => blob.length + 256,
  });

  over(source: ObjectSource): GitObjects {
    const trees = cachedReader(source, this.#trees, "^{tree}", parseTree);
    const blobs = cachedReader(source, this.#blobs, "", (content) => content);
    return { tree: trees.read, treeSync: trees.readSync, blob: blobs.read, blobSync: blobs.readSync };
  }
}

function cachedReader<T extends object>(
  source: ObjectSource,
  cache: LRUCache<string, T>,
  suffix: string,
  parse: (content: Buffer) => T,
) {
  const reading = new Map<string, Promise<T>>();
  // The key names the mirror, so that one repository never answers for another.
  const keyOf = (id: string) => `${id}${source.dir}`;
  const keep = (id: string, object: GitObject | undefined): T => {
    if (!object) throw new SdmError("not-found", `The mirror ${source.dir} has no object ${id}.`);
    const value = parse(object.content);
    cache.set(keyOf(id), value);
    return value;
  };
  const load = async (id: string): Promise<T> => {
    try {
      return keep(id, await source.read(id + suffix));
    } finally {
      reading.delete(id);
    }
  };
  return {
    read: async (id: string): Promise<T> => {
      const cached = cache.get(keyOf(id));
      if (cached) return cached;
      const checked = checkedObjectId(id);
      if (!reading.has(checked)) reading.set(checked, load(checked));
      return reading.get(checked)!;
    },
    readSync: (id: string): T =>
      cache.get(keyOf(id)) ?? keep(id, source.readSync(checkedObjectId(id) + suffix)),
  };
}

const KINDS: Record<string, TreeEntry["kind"]> = {
  "40000": "directory",
  "040000": "directory",
  "100755": "executable",
  "120000": "link",
  "160000": "submodule",
};
const ID_BYTES = 20;

/** Each entry is `<mode> <name>\0<id as bytes>`. */
function parseTree(content: Buffer): Tree {
  // Two conversions for the whole tree cost far less than three for each entry.
  const text = content.toString("latin1");
  const hex = content.toString("hex");
  const tree = new Map<string, TreeEntry>();
  for (let at = 0; at < text.length;) {
    const space = text.indexOf(" ", at);
    const nul = text.indexOf("\0", space);
    if (space === -1 || nul === -1) throw new SdmError("invalid", "The repository holds a malformed tree.");
    const end = nul + 1 + ID_BYTES;
    const bytes = text.slice(space + 1, nul);
    const name = /[\x80-\xff]/.test(bytes) ? content.toString("utf8", space + 1, nul) : bytes;
    tree.set(name, { kind: KINDS[text.slice(at, space)] ?? "file", id: hex.slice((nul + 1) * 2, end * 2) });
    at = end;
  }
  return tree;
}
