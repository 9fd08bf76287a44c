import { git, gitLookup, type GitOptions } from "../run-git.js";
import type { GitCommit } from "../types.js";

const FIELDS = ["%H", "%P", "%cI", "%an", "%ae", "%cn", "%ce", "%B"];

export async function readLog(
  range: { head: string; exclude: string[]; limit: number },
  options: GitOptions,
): Promise<GitCommit[]> {
  const format = `--format=${FIELDS.join("%x00")}`;
  const limit = `--max-count=${Math.min(Math.max(0, Math.floor(range.limit)), 2 ** 31 - 1)}`;
  const input = [range.head, ...range.exclude.map((id) => `^${id}`), ""].join("\n");
  const args = ["log", "-z", format, limit, "--date-order", "--ignore-missing", "--stdin"];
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

export async function differingPaths(from: string, to: string, options: GitOptions): Promise<string[]> {
  const args = ["diff-tree", "-r", "-z", "--name-only", "--no-renames", "--ignore-submodules=none", from, to];
  return (await git(args, options)).split("\0").slice(0, -1);
}
