import { userEnvironment } from "../../git/environment.js";
import { inspectLocalRepository, snapshotWorkingTree, type LocalRepository } from "../../git/local.js";
import { readLog } from "../../git/mirror/history.js";
import { isRefName } from "../../git/names.js";
import { git, gitLookup, type GitOptions } from "../../git/run-git.js";
import type { GitCommit, GitPerson } from "../../git/types.js";
import type { Trigger } from "../../machine/planning/index.js";
import type { RefEvent } from "../../protocol/forge-events.js";
import { SdmError } from "../../support/errors.js";
import { plain } from "../print/output.js";

export interface LocalPushOptions {
  uncommitted?: boolean;
  since?: string;
  branch?: string;
  tag?: string;
  name?: string;
}

/** The push that a local repository's HEAD would be. */
export interface LocalPush {
  repository: LocalRepository;
  event: RefEvent & { after: string; head: GitCommit; commits: GitCommit[] };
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
  const repo = { forgeId: root, ...nameOf(repository, options.name), defaultBranch, isPrivate: true };

  const after = options.uncommitted ? await snapshotWorkingTree(root) : repository.head;
  const [head] = after ? await readLog({ head: after, exclude: [], limit: 1 }, { gitDir }) : [];
  if (!after || !head) {
    throw new SdmError(
      "usage",
      `${root} has no commit yet. Make one, or add --uncommitted to use its files.`,
    );
  }
  const { before, changes } =
    refType === "tag" ? everything("a tag") : await baseOf(repository, head, name, options.since);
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
    changes,
    notes,
  };
}

/** What a machine would get from a hub for this push. */
export function triggerOf({ event }: LocalPush): Trigger {
  const { repo, refType, name, before, head, commits } = event;
  const { forgeId: cloneUrl, owner, defaultBranch, isPrivate } = repo;
  const accountOf = ({ name, email }: GitPerson) => ({
    name,
    emails: [{ address: email }],
    person: { chatId: { screenName: email.toLowerCase() } },
  });
  const { sha, message, timestamp, author, committer } = head;
  return {
    push: {
      id: "local",
      branch: refType === "tag" ? "" : name,
      timestamp: new Date().toISOString(),
      before: before ? { sha: before } : undefined,
      after: { sha, message, timestamp, author: accountOf(author), committer: accountOf(committer) },
      commits: commits.map(({ sha, message }) => ({ sha, message })),
      repo: {
        id: "local",
        owner,
        name: repo.name,
        defaultBranch,
        isPrivate,
        providerId: "git",
        cloneUrl,
        channels: [],
      },
    },
    tag: refType === "tag" ? { name } : undefined,
  };
}

function nameOf({ root, originUrl }: LocalRepository, given?: string): { owner: string; name: string } {
  if (given !== undefined && !/^[^/:\p{Cc}]+\/[^/:\p{Cc}]+$/u.test(given)) {
    throw new SdmError("usage", `--name must look like team/shop, not "${plain(given)}".`);
  }
  const address = given ?? (originUrl ?? root).replace(/\/?\.git\/?$/, "");
  const parts = address.split(/[/:]/).filter((part) => !/^\.{0,2}$/.test(part));
  return { owner: parts.at(-2) ?? "local", name: parts.at(-1) ?? "repo" };
}

interface Base {
  before: string | null;
  changes: string;
}

const everything = (what: string): Base => ({ before: null, changes: `every file, as this is ${what}` });

async function baseOf(repo: LocalRepository, head: GitCommit, branch: string, since?: string): Promise<Base> {
  const options = gitOptions(repo);
  const commitOf = (revision: string): Promise<string | undefined> =>
    gitLookup(["rev-parse", "--quiet", "--verify", "--end-of-options", `${revision}^{commit}`], options);

  if (since !== undefined) {
    const before = await commitOf(since).catch(() => undefined);
    if (before) return { before, changes: `what differs from ${since}` };
    throw new SdmError("usage", `--since names no commit in ${repo.root}: "${plain(since)}".`);
  }
  const { defaultBranch } = repo;
  if (defaultBranch !== undefined && branch !== defaultBranch) {
    // Either copy of the default branch may be behind the other. Given both, git finds the newer base.
    const copies = [`refs/heads/${defaultBranch}`, `refs/remotes/origin/${defaultBranch}`];
    const tips = (await Promise.all(copies.map(commitOf))).filter((sha) => sha !== undefined);
    const before = tips.length > 0 && (await gitLookup(["merge-base", head.sha, ...tips], options));
    if (before && before !== head.sha) {
      return { before, changes: `everything since it left ${defaultBranch}, at ${before.slice(0, 7)}` };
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
