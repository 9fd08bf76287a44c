import { userEnvironment } from "../../git/environment.js";
import { inspectLocalRepository, snapshotWorkingTree, type LocalRepository } from "../../git/local.js";
import { readLog } from "../../git/mirror/history.js";
import { isRefName } from "../../git/names.js";
import { git, gitLookup, type GitOptions } from "../../git/run-git.js";
import type { GitCommit } from "../../git/types.js";
import type { PullRequestEvent, RefEvent } from "../../protocol/forge-events.js";
import { SdmError } from "../../support/errors.js";
import type { RepoName } from "../commands/options.js";
import { plain } from "../print/output.js";

export interface LocalPushOptions {
  uncommitted?: boolean;
  since?: string;
  branch?: string;
  tag?: string;
  pullRequest?: boolean;
  base?: string;
  name?: RepoName;
}

/** The push that a local repository's HEAD would be. */
export interface LocalPush {
  repository: LocalRepository;
  event: RefEvent & { after: string; head: GitCommit; commits: GitCommit[] };
  /** Set when that push is to count as a pull request. */
  pullRequest?: PullRequestEvent;
  /** What counts as changed, in words. */
  changes: string;
  /** What was assumed or left out, for the user to know. */
  notes: string[];
}

/** Not the default branch, so that looking at an old commit does not plan its release. */
const DETACHED_BRANCH = "detached-head";
const MAX_LISTED_COMMITS = 100;

export async function describeLocalPush(dir: string, options: LocalPushOptions): Promise<LocalPush> {
  const repository = await inspectLocalRepository(dir);
  const { root, gitDir, branch, defaultBranch } = repository;
  const refType = options.tag === undefined ? "branch" : "tag";
  const name = options.tag ?? options.branch ?? branch ?? DETACHED_BRANCH;
  if (!isRefName(`refs/heads/${name}`) || name === "HEAD" || name.startsWith("-")) {
    throw new SdmError("usage", `Git does not allow "${plain(name)}" as the name of a ${refType}.`);
  }
  const repo = { forgeId: root, ...(options.name ?? nameOf(repository)), defaultBranch, isPrivate: true };

  const after = options.uncommitted ? await snapshotWorkingTree(root) : repository.head;
  const [head] = after ? await readLog({ head: after, exclude: [], limit: 1 }, { gitDir }) : [];
  if (!after || !head) {
    throw new SdmError(
      "usage",
      `${root} has no commit yet. Make one, or add --uncommitted to use its files.`,
    );
  }
  const trunk = options.base ?? defaultBranch;
  if (options.base !== undefined && (await tipsOf(repository, options.base)).length === 0) {
    throw new SdmError("usage", `--base names no branch in ${root}: "${plain(options.base)}".`);
  }
  const { before, changes } =
    refType === "tag"
      ? everything("a tag")
      : await baseOf(repository, head, name === trunk ? undefined : trunk, options.since);
  const commits = before
    ? await readLog({ head: after, exclude: [before], limit: MAX_LISTED_COMMITS }, { gitDir })
    : [head];

  const notes: string[] = [];
  if (!branch && name === DETACHED_BRANCH) {
    notes.push(`HEAD is on no branch, so this counts as a push to "${name}". Name another with --branch.`);
  }
  if (!options.uncommitted && (await hasUncommittedWork(repository))) {
    notes.push("There is uncommitted work, which this does not see. Add --uncommitted to include it.");
  }
  return {
    repository,
    event: {
      ...{ kind: "ref", repo, refType, name, before, after, head },
      commits: refType === "tag" ? [] : commits.reverse(),
    },
    pullRequest: options.pullRequest
      ? pretendedPullRequest(repo, head, name, { branch: trunk ?? name, sha: before ?? after })
      : undefined,
    changes,
    notes,
  };
}

function pretendedPullRequest(
  repo: RefEvent["repo"],
  { sha, message }: GitCommit,
  branch: string,
  base: PullRequestEvent["base"],
): PullRequestEvent {
  const now = new Date().toISOString();
  return {
    ...{ kind: "pull-request", repo, action: "opened", number: 1, state: "open" },
    ...{ title: message.split("\n")[0] ?? "", body: "", head: { branch, sha }, base },
    ...{ merged: false, draft: false, fromFork: false, createdAt: now, updatedAt: now, closedAt: null },
  };
}

/** After the last two parts of its origin's address, or of its folder. */
export function nameOf({ root, originUrl }: LocalRepository): RepoName {
  const address = (originUrl ?? root).replace(/\/?\.git\/?$/, "");
  const parts = address.split(/[/:]/).filter((part) => !/^\.{0,2}$/.test(part));
  return { owner: parts.at(-2) ?? "local", name: parts.at(-1) ?? "repo" };
}

interface Base {
  before: string | null;
  changes: string;
}

const everything = (what: string): Base => ({ before: null, changes: `every file, as this is ${what}` });

const commitOf = (repo: LocalRepository, revision: string): Promise<string | undefined> =>
  gitLookup(
    ["rev-parse", "--quiet", "--verify", "--end-of-options", `${revision}^{commit}`],
    gitOptions(repo),
  ).catch(() => undefined);

/** Of the local copy of a branch, and of origin's. */
async function tipsOf(repo: LocalRepository, branch: string): Promise<string[]> {
  const copies = [`refs/heads/${branch}`, `refs/remotes/origin/${branch}`];
  return (await Promise.all(copies.map((ref) => commitOf(repo, ref)))).filter((sha) => sha !== undefined);
}

/** `trunk` is the branch that HEAD's has left, if it is another. */
async function baseOf(
  repo: LocalRepository,
  head: GitCommit,
  trunk: string | undefined,
  since?: string,
): Promise<Base> {
  if (since !== undefined) {
    const before = await commitOf(repo, since);
    if (before) return { before, changes: `what differs from ${since}` };
    throw new SdmError("usage", `--since names no commit in ${repo.root}: "${plain(since)}".`);
  }
  if (trunk !== undefined) {
    // Either copy may be behind the other. Given both, git finds the newer base.
    const tips = await tipsOf(repo, trunk);
    const before = tips.length > 0 && (await gitLookup(["merge-base", head.sha, ...tips], gitOptions(repo)));
    if (before && before !== head.sha) {
      return { before, changes: `everything since it left ${trunk}, at ${before.slice(0, 7)}` };
    }
  }
  const [before] = head.parents;
  if (!before) return everything("the oldest commit here");
  return { before, changes: head.sha === repo.head ? "the last commit" : "the uncommitted work" };
}

async function hasUncommittedWork(repository: LocalRepository): Promise<boolean> {
  const args = ["status", "--porcelain", "--untracked-files=normal", "--ignore-submodules=dirty"];
  return !repository.bare && (await git(args, gitOptions(repository))) !== "";
}

const gitOptions = ({ root }: LocalRepository): GitOptions => ({ cwd: root, env: userEnvironment() });
