import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SdmError } from "../support/errors.js";
import { shellQuote } from "../support/shell-quote.js";
import { BARE_REPOSITORY, borrowingFrom, writeGitDir } from "./git-dir.js";
import { branchRef, checkedObjectId, withoutCredentials } from "./names.js";
import { callRemote, localPathOf, remoteFailure } from "./remote.js";
import { complaintOf, explainDiskError, type GitResult } from "./run-git.js";
import type { Mirror, Remote } from "./types.js";

export interface Push {
  /** The repository that has the commit. Only its objects are used. */
  gitDir: string;
  commit: string;
  branch: string;
  signal?: AbortSignal;
}

/**
 * Moves a branch of the remote forward to a commit. It never forces, and throws `conflict` instead.
 * It runs from an empty repository, so that no config or hook of the source gets near the credentials.
 */
export async function pushCommit(remote: Remote, { gitDir, ...push }: Push): Promise<void> {
  let scratch: string | undefined;
  try {
    scratch = await mkdtemp(join(tmpdir(), "sdm-push-"));
    writeGitDir(scratch, { ...BARE_REPOSITORY, ...borrowingFrom(gitDir) });
    const options = hasWorkingTree(remote) ? [`--receive-pack=${receiverForWorkingTree(scratch)}`] : [];
    await runPush(remote, { ...push, gitDir: scratch }, options);
  } catch (error) {
    throw explainDiskError(`Cannot push ${push.branch}`, error);
  } finally {
    if (scratch) await rm(scratch, { recursive: true, force: true });
  }
}

/** As `pushCommit`. A mirror's config is our own, so git can run in it. */
export function pushFromMirror({ remote, dir }: Mirror, push: Omit<Push, "gitDir">): Promise<void> {
  return (hasWorkingTree(remote) ? pushCommit : runPush)(remote, { ...push, gitDir: dir });
}

async function runPush(
  remote: Remote,
  { gitDir, commit, branch, signal }: Push,
  options: string[] = [],
): Promise<void> {
  const refspec = `${checkedObjectId(commit)}:${branchRef(branch)}`;
  const args = [
    "push",
    "--porcelain",
    "--no-signed",
    "--no-follow-tags",
    "--recurse-submodules=no",
    ...options,
  ];
  const result = await callRemote(remote, [...args, "--", remote.url, refspec], { gitDir, signal });
  if (result.code !== 0) throw refusal(remote, branch, result);
}

export function branchMoved(remote: Remote, branch: string): SdmError {
  const where = withoutCredentials(remote.url);
  return new SdmError("conflict", `Did not push: ${branch} has moved in ${where}. Start from its new head.`);
}

function refusal(remote: Remote, branch: string, result: GitResult): SdmError {
  const [, byRemote, reason = ""] = /^!\t.*\t\[(remote )?rejected\] \((.*)\)$/m.exec(result.stdout) ?? [];
  if (reason === "" || /unpack/.test(reason)) return remoteFailure("push to", remote, result);
  if (!byRemote || /but expected|reference already exists|incorrect old value/.test(reason + result.stderr)) {
    return branchMoved(remote, branch);
  }
  const what = `Cannot push ${branch} to ${withoutCredentials(remote.url)}`;
  if (/push-to-checkout|Working directory/.test(reason)) {
    return new SdmError(
      "failed",
      `${what}: it would overwrite uncommitted work there. Commit or stash that.`,
    );
  }
  const code = /declined|protected|refusing|denied/i.test(reason) ? "forbidden" : "failed";
  return new SdmError(code, `${what}: ${reason}. Git said: ${complaintOf(result)}`);
}

function hasWorkingTree(remote: Remote): boolean {
  const path = localPathOf(remote);
  return path !== undefined && (path.endsWith("/.git") || existsSync(join(path, ".git")));
}

/**
 * Updates the files as a fast-forward pull would: edits to other files stay, and a clash refuses the push.
 * Git's own rule refuses whenever anything is uncommitted, yet overwrites ignored files.
 */
const UPDATE_WORKING_TREE = `#!/bin/sh
cd "$GIT_WORK_TREE" && git symbolic-ref --quiet HEAD >/dev/null || exit 1
old=$(git rev-parse --quiet --verify HEAD || git hash-object -t tree /dev/null)
git diff-tree -r -z --name-only --diff-filter=A "$old" "$1" |
  xargs -0 sh -c 'for path; do [ ! -f "$path" ] || exit 1; done' sh || exit 1
git update-index -q --refresh
exec git read-tree -m -u "$old" "$1"
`;

const RUN_THEIR_HOOK = `#!/bin/sh
unset GIT_CONFIG_PARAMETERS
hook="$(git rev-parse --git-path hooks)/\${0##*/}"
[ ! -x "$hook" ] || exec "$hook" "$@"
`;

/** A command that takes a push to a branch which somebody has checked out. */
function receiverForWorkingTree(scratch: string): string {
  const hooks = join(scratch, "receive-hooks");
  mkdirSync(hooks);
  writeFileSync(join(hooks, "push-to-checkout"), UPDATE_WORKING_TREE, { mode: 0o700 });
  for (const name of ["pre-receive", "update", "post-receive", "post-update"]) {
    writeFileSync(join(hooks, name), RUN_THEIR_HOOK, { mode: 0o700 });
  }
  return `git -c receive.denyCurrentBranch=updateInstead -c core.hooksPath=${shellQuote(hooks)} receive-pack`;
}
