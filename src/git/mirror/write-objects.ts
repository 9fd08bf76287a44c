import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { OUR_IDENTITY } from "../environment.js";
import { explainDiskError } from "../run-git.js";
import type { GitObjects, GitPerson, TreeEntry } from "../types.js";

/** A folder to write: the names that differ from the tree `base`, with undefined for one that is gone. */
export interface TreeDraft {
  base: string | undefined;
  changes: Map<string, TreeEntry | TreeDraft | { kind: "file" | "executable"; content: Buffer } | undefined>;
}

/** A bare repository that we write to by hand, which saves a git process for each object. */
export interface ObjectStore {
  readonly dir: string;
  readonly objects: Pick<GitObjects, "blob">;
}

export const MODES = {
  file: "100644",
  executable: "100755",
  link: "120000",
  directory: "40000",
  submodule: "160000",
};

/** Callers write what an object refers to first, so that a crash leaves no commit without its files. */
function writeObject(gitDir: string, type: "blob" | "tree" | "commit", content: Buffer): string {
  const object = Buffer.concat([Buffer.from(`${type} ${content.length}\0`), content]);
  const id = createHash("sha1").update(object).digest("hex");
  const folder = join(gitDir, "objects", id.slice(0, 2));
  if (existsSync(join(folder, id.slice(2)))) return id;
  const draft = join(folder, `tmp_obj_${randomUUID()}`);
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(draft, deflateSync(object, { level: 1 }), { mode: 0o444 });
    renameSync(draft, join(folder, id.slice(2)));
  } catch (error) {
    rmSync(draft, { force: true });
    throw explainDiskError(`Cannot write to the mirror ${gitDir}`, error);
  }
  return id;
}

/** Gives the tree's id. Entries that did not change keep their bytes, even names that are not UTF-8. */
export async function writeTree(store: ObjectStore, { base, changes }: TreeDraft): Promise<string> {
  // As Latin-1, each byte is one character, and text sorts as bytes do.
  const raw = base ? (await store.objects.blob(base)).toString("latin1") : "";
  const entries = new Map(
    [...raw.matchAll(/\d+ ([^\0]+)\0[^]{20}/gy)].map(([entry, name = ""]) => [name, entry]),
  );
  for (const [text, change] of changes) {
    const name = Buffer.from(text).toString("latin1");
    entries.delete(name);
    if (!change) continue;
    const { kind, id } = await entryOf(store, change);
    entries.set(name, `${MODES[kind]} ${name}\0${Buffer.from(id, "hex").toString("latin1")}`);
  }
  const sorted = [...entries]
    .map(([name, entry]) => ({ key: /^0?40000 /.test(entry) ? `${name}/` : name, entry }))
    .sort((one, other) => (one.key < other.key ? -1 : 1));
  return writeObject(store.dir, "tree", Buffer.from(sorted.map(({ entry }) => entry).join(""), "latin1"));
}

async function entryOf(
  store: ObjectStore,
  change: NonNullable<ReturnType<TreeDraft["changes"]["get"]>>,
): Promise<TreeEntry> {
  if ("changes" in change) return { kind: "directory", id: await writeTree(store, change) };
  return "content" in change
    ? { kind: change.kind, id: writeObject(store.dir, "blob", change.content) }
    : change;
}

export function writeCommit(
  gitDir: string,
  commit: { tree: string; parents: string[]; message: string; author?: GitPerson },
): string {
  const now = `${Math.floor(Date.now() / 1000)} +0000`;
  const clean = (text: string): string => text.replace(/[<>\n\0]/g, "").trim();
  const signature = ({ name, email }: GitPerson): string => `${clean(name)} <${clean(email)}> ${now}`;
  const lines = [
    `tree ${commit.tree}`,
    ...commit.parents.map((parent) => `parent ${parent}`),
    `author ${signature(commit.author ?? OUR_IDENTITY)}`,
    `committer ${signature(OUR_IDENTITY)}`,
    "",
    `${commit.message.replaceAll("\0", "").trim()}\n`,
  ];
  return writeObject(gitDir, "commit", Buffer.from(lines.join("\n")));
}
