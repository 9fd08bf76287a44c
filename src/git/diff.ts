import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { differingEntries, type EntryChange } from "./mirror/history.js";
import { MODES } from "./mirror/write-objects.js";
import type { GitObjects, TreeEntry } from "./types.js";

export interface Diff {
  files: string[];
  /** In git's format. Past 256 KB it is cut off, and says so. */
  patch: string;
  /** The same for the same lines added and removed, wherever in their files they stand. */
  id: string;
}

const MAX_PATCH_CHARACTERS = 256 * 1024;
const MAX_FILE_BYTES = 4 * 1024 * 1024;
/** The time to compare two texts grows with the square of this. */
const MAX_EDITED_LINES = 2000;

/** Compares two trees or commits in this process: starting `git diff` would cost more than a small change does. */
export async function diffTrees(objects: GitObjects, from: string, to: string): Promise<Diff> {
  const changes = await differingEntries(from, to, objects);
  const hash = createHash("sha256");
  let patch = "";
  for (const change of changes) {
    const lines = patch.length > MAX_PATCH_CHARACTERS ? undefined : await hunksOf(objects, change);
    const essence = lines?.filter((line) => /^[+-]/.test(line)) ?? change.after?.id;
    hash.update(JSON.stringify([change.path, change.after?.kind, essence]));
    if (patch.length <= MAX_PATCH_CHARACTERS)
      patch += `${[...headerOf(change), ...bodyOf(change, lines)].join("\n")}\n`;
  }
  if (patch.length > MAX_PATCH_CHARACTERS) {
    patch = `${patch.slice(0, patch.lastIndexOf("\n", MAX_PATCH_CHARACTERS))}\n(The rest is too long to show.)\n`;
  }
  return { files: changes.map(({ path }) => path), patch, id: hash.digest("hex").slice(0, 12) };
}

function headerOf({ path, before, after }: EntryChange): string[] {
  const title = `diff --git a/${path} b/${path}`;
  if (!before) return [title, `new file mode ${MODES[after!.kind]}`];
  if (!after) return [title, `deleted file mode ${MODES[before.kind]}`];
  return before.kind === after.kind
    ? [title]
    : [title, `old mode ${MODES[before.kind]}`, `new mode ${MODES[after.kind]}`];
}

function bodyOf({ path, before, after }: EntryChange, hunks: string[] | undefined): string[] {
  const [from, to] = [before ? `a/${path}` : "/dev/null", after ? `b/${path}` : "/dev/null"];
  if (!hunks) return [`Binary or very different files ${from} and ${to} differ`];
  return hunks.length === 0 ? [] : [`--- ${from}`, `+++ ${to}`, ...hunks];
}

/** Undefined for files that cannot be compared line by line. */
async function hunksOf(objects: GitObjects, { before, after }: EntryChange): Promise<string[] | undefined> {
  if (before?.id === after?.id) return [];
  const [old, now] = await Promise.all([textOf(objects, before), textOf(objects, after)]);
  if (old === undefined || now === undefined) return undefined;
  const { structuredPatch } = await import("diff");
  const patch = structuredPatch("", "", old, now, "", "", { context: 3, maxEditLength: MAX_EDITED_LINES });
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
  return patch?.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
    ...lines,
  ]);
}

async function textOf(objects: GitObjects, entry: TreeEntry | undefined): Promise<string | undefined> {
  if (!entry) return "";
  if (entry.kind === "submodule") return `Subproject commit ${entry.id}\n`;
  const bytes = await objects.blob(entry.id);
  if (bytes.length > MAX_FILE_BYTES || bytes.includes(0)) return undefined;
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}
