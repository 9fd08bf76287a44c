import { git, gitLookup, type GitOptions } from "../run-git.js";
import type { GitCommit, GitObjects, TreeEntry } from "../types.js";

const FIELDS = ["%H", "%P", "%cI", "%an", "%ae", "%cn", "%ce", "%B"];

export async function readLog(
  range: { head: string; exclude: string[]; limit: number },
  options: GitOptions,
): Promise<GitCommit[]> {
  const format = `--format=${FIELDS.join("%x00")}`;
  const limit = `--max-count=${Math.min(Math.max(0, Math.floor(range.limit)), 2 ** 31 - 1)}`;
  const input = [range.head, ...range.exclude.map((id) => `^${id}`), ""].join("\n");
  // A user's own repository may have settings that would change the output.
  const plainly = ["--no-show-signature", "--encoding=UTF-8"];
  const args = ["log", "-z", format, limit, ...plainly, "--date-order", "--ignore-missing", "--stdin", "--"];
  const fields = (await git(args, { ...options, input })).split("\0");
  const commits: GitCommit[] = [];
  for (let at = 0; at + FIELDS.length < fields.length;) {
    const next = () => fields[at++] ?? "";
    commits.push({
      sha: next(),
      parents: next().split(" ").filter(Boolean),
      timestamp: next(),
      author: { name: next(), email: next() },
      committer: { name: next(), email: next() },
      message: next().trimEnd(),
    });
  }
  return commits;
}

export function mergeBase(one: string, other: string, options: GitOptions): Promise<string | undefined> {
  return gitLookup(["merge-base", one, other], options);
}

export async function differingPaths(from: string, to: string, objects: GitObjects): Promise<string[]> {
  return (await differingEntries(from, to, objects)).map(({ path }) => path);
}

/** A file, link or submodule that was added, changed or removed. */
export interface EntryChange {
  path: string;
  before: TreeEntry | undefined;
  after: TreeEntry | undefined;
}

/** Walks the trees that push tests read anyway, which saves starting a `git diff-tree` for each push. */
export async function differingEntries(
  from: string | undefined,
  to: string | undefined,
  objects: GitObjects,
  prefix = "",
): Promise<EntryChange[]> {
  const [before, after] = await Promise.all(
    [from, to].map(async (id) => (id ? objects.tree(id) : undefined)),
  );
  const files: EntryChange[] = [];
  const folders: Promise<EntryChange[]>[] = [];
  for (const name of new Set([...(before?.keys() ?? []), ...(after?.keys() ?? [])])) {
    const [was, is] = [before?.get(name), after?.get(name)];
    if (was?.id === is?.id && was?.kind === is?.kind) continue;
    const [wasFolder, isFolder] = [was, is].map((entry) =>
      entry?.kind === "directory" ? entry.id : undefined,
    );
    const file = {
      path: prefix + name,
      before: wasFolder ? undefined : was,
      after: isFolder ? undefined : is,
    };
    if (file.before || file.after) files.push(file);
    if (wasFolder || isFolder)
      folders.push(differingEntries(wasFolder, isFolder, objects, `${prefix}${name}/`));
  }
  return [files, ...(await Promise.all(folders))]
    .flat()
    .sort((one, other) => (one.path < other.path ? -1 : 1));
}

/** Reads through the mirror's resident process, which `git log` would not. */
export async function readCommit(
  objects: Pick<GitObjects, "blob">,
  sha: string,
): Promise<{ tree: string; parents: string[]; message: string }> {
  const text = (await objects.blob(sha)).toString();
  const headerEnd = text.indexOf("\n\n");
  return {
    tree: text.slice("tree ".length, text.indexOf("\n")),
    parents: [...text.slice(0, headerEnd).matchAll(/^parent (\w+)$/gm)].map(([, parent = ""]) => parent),
    message: text.slice(headerEnd + 2),
  };
}
