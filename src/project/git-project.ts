import { join } from "node:path";
import { identityVariables, isolatedEnvironment, withSettings } from "../git/environment.js";
import { borrowedFolders, keepsToItself, readIfPresent } from "../git/git-dir.js";
import { branchRef, isRefName } from "../git/names.js";
import { branchMoved, pushCommit } from "../git/push.js";
import { listRefs } from "../git/refs.js";
import { git, gitLookup, type GitOptions, tryGit } from "../git/run-git.js";
import type { GitPerson, Remote } from "../git/types.js";
import { SdmError } from "../support/errors.js";
import type { RunProcess } from "../support/process/run.js";
import type { Project, RepoRef } from "./project.js";
import { DiskStorage } from "./storage/disk-storage.js";
import { StoredProject } from "./stored-project.js";

export interface GitStatus {
  isClean: boolean;
  /** The output of `git status --porcelain`. */
  raw: string;
  sha: string;
  branch: string | undefined;
}

/** A project in a working copy. */
export interface GitProject extends Project {
  readonly baseDir: string;
  /** Undefined when HEAD is detached, as it is for a tag. */
  readonly branch: string | undefined;
  gitStatus(): Promise<GitStatus>;
  isClean(): Promise<boolean>;
  /** Commits every change that git does not ignore. With none, it does nothing. */
  commit(message: string, options?: { author?: GitPerson }): Promise<this>;
  /** Pushes the current branch. It never forces: if the branch has moved, the error's code is `conflict`. */
  push(): Promise<this>;
  /** Makes a branch at the current commit, and changes to it. */
  createBranch(name: string): Promise<this>;
  /** Whether the branch is here or on the remote. */
  hasBranch(name: string): Promise<boolean>;
  /** Changes to a branch, a tag or a commit. */
  checkout(ref: string): Promise<this>;
  /** Throws away every uncommitted change, but not ignored files. */
  revert(): Promise<this>;
  /** From the current branch, once it is pushed. The default target is the repository's default branch. */
  raisePullRequest(title: string, body?: string, targetBranch?: string): Promise<this>;
}

export interface PullRequestDraft {
  title: string;
  body: string;
  head: string;
  /** Undefined means the default branch. */
  base: string | undefined;
}

export interface GitProjectOptions {
  id: RepoRef;
  remote: Remote;
  raisePullRequest?: (draft: PullRequestDraft) => Promise<unknown>;
  /** Default: true. */
  canPush?: boolean;
  /** Stops git, and every later git call. */
  signal?: AbortSignal;
  /** Starts git in the working copy, where it runs whatever filters a repository's code has set up. */
  run?: RunProcess;
}

export function gitProject(workingCopy: { dir: string }, options: GitProjectOptions): GitProject {
  return new WorkingCopyProject(workingCopy.dir, options);
}

const SUBMODULE_ENTRY = /^160000 [^\t]*\t(.*)$/s;

/**
 * `git add` would run git in each submodule, with the settings found there, and those can name a program.
 * A goal's files may come from a container or another goal, so submodules are staged by their commit alone.
 */
async function stageAll(here: GitOptions): Promise<void> {
  const entries = (await git(["ls-files", "-z", "--stage"], here)).split("\0");
  const submodules = entries.flatMap((entry) => SUBMODULE_ENTRY.exec(entry)?.[1] ?? []);
  const unreadable = submodules.find((path) => path.includes("\uFFFD"));
  if (unreadable)
    throw new SdmError("invalid", `The name of the submodule ${unreadable} is not UTF-8. Rename it.`);

  const others = [".", ...submodules.map((path) => `:(exclude,literal)${path}`)].join("\0");
  await git(["add", "--all", "--pathspec-from-file=-", "--pathspec-file-nul"], { ...here, input: others });
  if (submodules.length === 0) return;
  await git(["update-index", "--remove", "-z", "--stdin"], { ...here, input: `${submodules.join("\0")}\0` });
}

class WorkingCopyProject extends StoredProject implements GitProject {
  readonly baseDir: string;
  readonly #gitDir: string;
  readonly #lenders: string[];
  readonly #options: GitProjectOptions;

  constructor(dir: string, options: GitProjectOptions) {
    super(options.id, new DiskStorage(dir));
    this.baseDir = dir;
    this.#gitDir = join(dir, ".git");
    this.#lenders = borrowedFolders(join(this.#gitDir, "objects"));
    this.#options = options;
  }

  get branch(): string | undefined {
    return /^ref: refs\/heads\/([^\n]+)/.exec(readIfPresent(join(this.#gitDir, "HEAD")) ?? "")?.[1];
  }

  async gitStatus(): Promise<GitStatus> {
    const [raw, sha] = await Promise.all([this.#changes(), this.#head()]);
    return { isClean: raw === "", raw, sha, branch: this.branch };
  }

  async isClean(): Promise<boolean> {
    return (await this.#changes()) === "";
  }

  async commit(message: string, options: { author?: GitPerson } = {}): Promise<this> {
    if (message.trim() === "") throw new SdmError("invalid", "A commit needs a message.");
    const here = this.#here(options.author);
    await stageAll(here);
    if ((await tryGit(["diff", "--cached", "--quiet", "--no-ext-diff"], here)).code === 0) return this;
    const args = ["commit", "--quiet", "--no-gpg-sign", "--cleanup=whitespace", "--file=-"];
    await git(args, { ...here, input: message });
    return this;
  }

  async push(): Promise<this> {
    const branch = this.#branchToPublish("push");
    const { remote, signal } = this.#options;
    const commit = await this.#head();
    if (await this.#wasTakenBack(branch)) throw branchMoved(remote, branch);
    // The push runs with the machine's rights, and would send whatever objects `.git` leads it to.
    if (!keepsToItself(this.#gitDir, this.#lenders)) {
      throw new SdmError("forbidden", `Cannot push in ${this.#slug()}: its .git now leads to other folders.`);
    }
    await pushCommit(remote, { gitDir: this.#gitDir, commit, branch, signal });
    // The push has happened, whether or not this note of it can be made.
    await tryGit(["update-ref", `refs/remotes/origin/${branch}`, commit], this.#here());
    return this;
  }

  async createBranch(name: string): Promise<this> {
    const ref = branchRef(name);
    if (await this.#commitOf(ref)) {
      throw new SdmError("conflict", `The branch ${name} exists already. Use checkout to change to it.`);
    }
    await git(["update-ref", ref, "HEAD"], this.#here());
    await git(["symbolic-ref", "HEAD", ref], this.#here());
    return this;
  }

  async hasBranch(name: string): Promise<boolean> {
    const ref = `refs/heads/${name}`;
    if (!isRefName(ref)) return false;
    const { remote, signal } = this.#options;
    return (await this.#commitOf(ref)) !== undefined || (await listRefs(remote, { signal })).refs.has(ref);
  }

  async checkout(ref: string): Promise<this> {
    const isName = isRefName(`refs/heads/${ref}`);
    const local = isName ? await this.#commitOf(`refs/heads/${ref}`) : undefined;
    const onBranch = local ?? (isName ? await this.#commitOf(`refs/remotes/origin/${ref}`) : undefined);
    const commit = onBranch ?? (await this.#commitOf(ref));
    if (!commit) throw new SdmError("not-found", `This working copy has no branch, tag or commit ${ref}.`);
    // By id, since git would take some legal branch names for options.
    await git(["checkout", "--quiet", "--detach", commit], this.#here());
    if (local) await git(["symbolic-ref", "HEAD", branchRef(ref)], this.#here());
    else if (onBranch) await this.createBranch(ref);
    return this;
  }

  async revert(): Promise<this> {
    await git(["reset", "--quiet", "--hard"], this.#here());
    await git(["clean", "-ffdq"], this.#here());
    return this;
  }

  async raisePullRequest(title: string, body = title, targetBranch?: string): Promise<this> {
    const head = this.#branchToPublish("raise a pull request");
    if (!this.#options.raisePullRequest) {
      const advice = "it has no forge that takes them, or the hub has no credentials for it";
      throw new SdmError("config", `Cannot raise a pull request in ${this.#slug()}: ${advice}.`);
    }
    await this.#options.raisePullRequest({ title, body, head, base: targetBranch });
    return this;
  }

  #branchToPublish(action: string): string {
    const what = `Cannot ${action} in ${this.#slug()}`;
    if (this.#options.canPush === false) {
      throw new SdmError("forbidden", `${what}: this run is not allowed to change the repository.`);
    }
    const { branch } = this;
    if (branch === undefined)
      throw new SdmError("invalid", `${what}: HEAD is on no branch. Call createBranch first.`);
    return branch;
  }

  /** Git would gladly push to a branch that was deleted or reset since, and so bring back what was removed. */
  async #wasTakenBack(branch: string): Promise<boolean> {
    const { id, remote, signal } = this.#options;
    const start = id.branch === branch && id.sha ? await this.#commitOf(id.sha) : undefined;
    if (!start || !(await this.#commitOf(`refs/remotes/origin/${branch}`))) return false;
    const tip = (await listRefs(remote, { signal })).refs.get(branchRef(branch));
    if (tip === start) return false;
    return !tip || (await tryGit(["merge-base", "--is-ancestor", tip, start], this.#here())).code === 0;
  }

  #changes(): Promise<string> {
    return git(["status", "--porcelain", "--untracked-files=all", "--ignore-submodules=dirty"], this.#here());
  }

  async #head(): Promise<string> {
    return (await git(["rev-parse", "--verify", "HEAD"], this.#here())).trim();
  }

  #commitOf(name: string): Promise<string | undefined> {
    return gitLookup(
      ["rev-parse", "--quiet", "--verify", "--end-of-options", `${name}^{commit}`],
      this.#here(),
    );
  }

  /** The repository's code may have edited `.git`, so git gets no secret here, and runs no hook. */
  #here(author?: GitPerson): GitOptions {
    const variables = { ...isolatedEnvironment(), ...identityVariables(author), GIT_WORK_TREE: this.baseDir };
    const env = withSettings(variables, [
      ["core.fileMode", "true"],
      ["core.autocrlf", "false"],
      ["core.quotePath", "false"],
    ]);
    const { signal, run } = this.#options;
    return { cwd: this.baseDir, gitDir: this.#gitDir, env, signal, run };
  }

  #slug(): string {
    return `${this.id.owner}/${this.id.repo}`;
  }
}
