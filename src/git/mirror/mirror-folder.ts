import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../../support/errors.js";
import { BARE_REPOSITORY, readIfPresent, writeGitDir } from "../git-dir.js";
import { isObjectId } from "../names.js";

const MAX_PACKS = 24;
const MAX_LOOSE_REFS = 48;

/** Makes the bare repository, or mends what a crash left of it. No git may be writing to it. */
export function setUpMirror(dir: string): void {
  // Writing over a file makes ext4 flush it, which takes far longer than reading it.
  const isWhole = Object.entries(BARE_REPOSITORY).every(
    ([name, text]) => readIfPresent(join(dir, name)) === text,
  );
  writeGitDir(dir, isWhole ? {} : BARE_REPOSITORY);
  const leftovers = [
    ...entriesOf(dir)
      .map(({ name }) => name)
      .filter((name) => /\.(lock|new)$|^shallow_/.test(name)),
    ...filesUnder(dir, "objects/pack").filter((name) => /\/\.?tmp[_-][^/]*$|\.(keep|lock)$/.test(name)),
    ...filesUnder(dir, "refs").filter((name) => name.endsWith(".lock") || !readLooseRef(dir, name)),
  ];
  for (const name of leftovers) rmSync(join(dir, name), { force: true });
}

/** Object ids by full name. Read from the files, since a process would cost as much as the checkout. */
export function readMirrorRefs(dir: string): Map<string, string> {
  // Loose refs first: `pack-refs` removes one only after it has packed it.
  const loose = filesUnder(dir, "refs")
    .filter((name) => !name.endsWith(".lock"))
    .map((name) => [name, readLooseRef(dir, name)] as const);
  const packed = readIfPresent(join(dir, "packed-refs")) ?? "";
  const refs = new Map<string, string>();
  for (const [, id = "", name = ""] of packed.matchAll(/^([0-9a-f]{40}) ([^\n]+)/gm)) refs.set(name, id);
  for (const [name, id] of loose) if (id) refs.set(name, id);
  return refs;
}

/**
 * The git commands that would tidy the mirror now. A geometric repack joins small packs and loose objects,
 * and drops nothing: a working copy may stand on a commit that no ref names any more.
 */
export function upkeepFor(dir: string): string[][] {
  const packs = packsOf(dir);
  return [
    ...(packs.length > MAX_PACKS ? [["repack", "-dnq", "--geometric=2", "--no-write-bitmap-index"]] : []),
    ...(filesUnder(dir, "refs").length > MAX_LOOSE_REFS ? [["pack-refs", "--all"]] : []),
  ];
}

/** The packs that git can read: it writes the index last. */
export function packsOf(dir: string): string[] {
  return filesUnder(dir, "objects/pack").filter((name) => name.endsWith(".idx"));
}

function readLooseRef(dir: string, name: string): string | undefined {
  const id = readIfPresent(join(dir, name))?.trim();
  return id !== undefined && isObjectId(id) ? id : undefined;
}

function filesUnder(dir: string, folder: string): string[] {
  return entriesOf(join(dir, folder)).flatMap((entry) =>
    entry.isDirectory() ? filesUnder(dir, `${folder}/${entry.name}`) : [`${folder}/${entry.name}`],
  );
}

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return [];
    throw error;
  }
}
