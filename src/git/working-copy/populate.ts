import { readFileSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { runFromShell } from "../../support/process/shell.js";
import { borrowingFrom, writeGitDir } from "../git-dir.js";
import { branchRef, withoutCredentials } from "../names.js";
import { git } from "../run-git.js";
import { attributeFileIds } from "./git-index.js";

export interface Checkout {
  mirrorDir: string;
  url: string;
  /** The mirror's refs. */
  refs: Map<string, string>;
  commit: string;
  branch: string | undefined;
}

/** What we know of a working copy as it was handed out. Its user cannot change this. */
export interface Handover {
  commit: string;
  /** Git's index: every tracked path, with the size and time of its file. */
  index: Buffer;
  /** By the file system's own clock. */
  timeMs: number;
  folderMode: number;
  /** Differs when any `.gitattributes` does. */
  attributes: string;
}

/** Makes `dir` a repository of its own that borrows the mirror's objects. It writes no files of the commit. */
export function writeRepository(dir: string, checkout: Checkout, index: Buffer | undefined): void {
  const { commit, branch } = checkout;
  writeGitDir(join(dir, ".git"), {
    ...borrowingFrom(checkout.mirrorDir),
    HEAD: branch === undefined ? `${commit}\n` : `ref: ${branchRef(branch)}\n`,
    config: configOf(checkout),
    "packed-refs": packedRefsOf(checkout),
    index,
  });
}

/**
 * Makes `dir` a working copy, with one git process. Given the index of the files that are there already,
 * git writes only those that differ.
 */
export async function populate(
  dir: string,
  checkout: Checkout,
  options: { index?: Buffer; signal?: AbortSignal },
): Promise<Handover> {
  const gitDir = join(dir, ".git");
  const indexFile = join(gitDir, "index");
  const { commit } = checkout;
  writeRepository(dir, checkout, options.index);
  if (options.index) {
    // Git rereads every file that is as new as its index. The sweep has proved them unchanged.
    const later = new Date(Date.now() + 2000);
    utimesSync(indexFile, later, later);
  }
  await git(["read-tree", "--reset", "-u", commit], {
    cwd: dir,
    gitDir,
    signal: options.signal,
    run: runFromShell,
  });
  const index = readFileSync(indexFile);
  return {
    commit,
    index,
    attributes: attributeFileIds(index),
    timeMs: statSync(indexFile).ctimeMs,
    folderMode: statSync(gitDir).mode,
  };
}

function configOf({ url, branch }: Checkout): string {
  const lines = [
    "[core]",
    "repositoryformatversion = 0",
    "bare = false",
    ...(process.platform === "darwin" ? ["precomposeunicode = true"] : []),
    '[remote "origin"]',
    `url = ${quoted(withoutCredentials(url))}`,
    "fetch = +refs/heads/*:refs/remotes/origin/*",
  ];
  if (branch !== undefined) {
    lines.push(`[branch ${quoted(branch)}]`, "remote = origin", `merge = ${quoted(branchRef(branch))}`);
  }
  return lines.map((line) => (line.startsWith("[") ? `${line}\n` : `\t${line}\n`)).join("");
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

/** The refs that a clone would have. */
function packedRefsOf({ refs, commit, branch }: Checkout): string {
  const own = new Map<string, string>();
  for (const [name, id] of refs) {
    if (/^refs\/(heads|tags)\//.test(name))
      own.set(name.replace(/^refs\/heads\//, "refs/remotes/origin/"), id);
  }
  if (branch !== undefined) own.set(branchRef(branch), commit);
  return [...own].map(([name, id]) => `${id} ${name}\n`).join("");
}
