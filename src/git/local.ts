import { statSync } from "node:fs";
import { copyFile, mkdtemp, rm, utimes } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { SdmError } from "../support/errors.js";
import { identityVariables, userEnvironment, withSettings } from "./environment.js";
import { readLog } from "./mirror/history.js";
import { withoutCredentials } from "./names.js";
import { complaintOf, git, gitLookup, type GitOptions, tryGit } from "./run-git.js";
import type { GitCommit } from "./types.js";

export interface LocalPlace {
  /** The top of the working tree, or the repository itself if it is bare. */
  root: string;
  /** Holds the refs and objects, which linked worktrees share. */
  gitDir: string;
  bare: boolean;
}

export interface LocalRepository extends LocalPlace {
  /** Undefined before the first commit. */
  head?: string;
  /** Undefined when HEAD is detached. */
  branch?: string;
  defaultBranch?: string;
  /** Without any credentials that it held. */
  originUrl?: string;
}

/** Describes the repository that `dir` is in. */
export async function inspectLocalRepository(dir: string): Promise<LocalRepository> {
  const options = optionsIn(dir);
  const place = await locateRepository(dir);
  const [head, branch, hinted, originUrl] = await Promise.all([
    gitLookup(["rev-parse", "--quiet", "--verify", "HEAD^{commit}"], options),
    currentBranch(options),
    hintedDefaultBranch(options),
    gitLookup(["config", "--get", "remote.origin.url"], options),
  ]);
  return {
    ...place,
    head,
    branch,
    defaultBranch: hinted ?? branch,
    originUrl: originUrl && withoutCredentials(originUrl),
  };
}

export async function localDefaultBranch(dir: string): Promise<string | undefined> {
  return (await hintedDefaultBranch(optionsIn(dir))) ?? currentBranch(optionsIn(dir));
}

const optionsIn = (dir: string) => ({ cwd: resolve(dir), env: userEnvironment() });

const currentBranch = async (options: GitOptions): Promise<string | undefined> =>
  (await gitLookup(["symbolic-ref", "--quiet", "HEAD"], options))?.replace(/^refs\/heads\//, "");

const DEFAULT_BRANCH_HINTS = [
  "refs/remotes/origin/HEAD",
  "refs/heads/main",
  "refs/heads/master",
  "refs/remotes/origin/main",
  "refs/remotes/origin/master",
];

async function hintedDefaultBranch(options: GitOptions): Promise<string | undefined> {
  const listing = await git(
    ["for-each-ref", "--format=%(refname) %(symref)", ...DEFAULT_BRANCH_HINTS],
    options,
  );
  const targets = new Map(listing.split("\n").map((line) => line.split(" ") as [string, string]));
  const hint = DEFAULT_BRANCH_HINTS.find((name) => targets.has(name));
  return hint && (targets.get(hint) || hint).replace(/^refs\/(heads|remotes\/origin)\//, "");
}

/** Finds the repository that `folder` is in. */
export async function locateRepository(folder: string): Promise<LocalPlace> {
  const options = optionsIn(folder);
  const dir = options.cwd;
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory()) {
    throw new SdmError("usage", `There is no folder ${dir}. Name a folder that holds a git repository.`);
  }
  const questions = ["--is-bare-repository", "--git-common-dir", "--show-toplevel"];
  // Outside a working tree the last question fails, after the others have been answered.
  const result = await tryGit(["rev-parse", "--path-format=absolute", ...questions], options);
  const [isBare, gitDir, top] = result.stdout.split("\n");
  if (!gitDir) {
    const message = result.stderr.includes("not a git repository")
      ? `${dir} is not in a git repository. Name one, or make one there with "git init".`
      : `Cannot open the repository at ${dir}: ${complaintOf(result)}`;
    throw new SdmError("usage", message);
  }
  const bare = isBare === "true";
  return { root: top || (bare ? gitDir : gitDir.replace(/\/\.git$/, "")), gitDir, bare };
}

/** As a mirror's `log`, but straight from the repository in `dir`. It is empty if `head` is no commit there. */
export const localLog = (dir: string, range: Parameters<typeof readLog>[0]): Promise<GitCommit[]> =>
  readLog(range, { cwd: dir, env: userEnvironment() });

/**
 * Makes a commit of HEAD plus all uncommitted work that is not ignored, or returns HEAD if there is none.
 * The commit is on no branch; the index and refs stay as they are.
 */
export async function snapshotWorkingTree(dir: string): Promise<string> {
  const { root, bare, head } = await inspectLocalRepository(dir);
  if (bare) throw new SdmError("usage", `${root} is a bare repository, so it has no uncommitted work.`);
  const env = withSettings({ ...userEnvironment(), ...identityVariables() }, [
    ["core.splitIndex", "false"],
    ["core.safecrlf", "false"],
  ]);
  const scratch = await mkdtemp(join(tmpdir(), "sdm-snapshot-"));
  try {
    const index = join(scratch, "index");
    const theirs = await git(["rev-parse", "--git-path", "index"], { cwd: root, env });
    await copyIndex(resolve(root, theirs.trimEnd()), index);
    const options = { cwd: root, env: { ...env, GIT_INDEX_FILE: index } };
    await git(["add", "--all"], options);
    const tree = (await git(["write-tree"], options)).trim();
    if (head && tree === (await gitLookup(["rev-parse", `${head}^{tree}`], options))) return head;
    const parent = head ? ["-p", head] : [];
    const args = ["commit-tree", "--no-gpg-sign", "-m", "Uncommitted work", ...parent, tree];
    return (await git(args, options)).trim();
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

async function copyIndex(from: string, to: string): Promise<void> {
  const stats = statSync(from, { throwIfNoEntry: false });
  if (!stats) return;
  await copyFile(from, to);
  // Git rereads files that are as new as the index. A newer copy would hide an edit made in that second.
  await utimes(to, stats.atime, stats.mtime);
}
