import { existsSync, mkdirSync, mkdtempSync, renameSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { branchRef } from "../../git/names.js";
import { pushCommit } from "../../git/push.js";
import { listRefs } from "../../git/refs.js";
import { git } from "../../git/run-git.js";
import { codeOf, messageOf, SdmError } from "../../support/errors.js";
import { plainTarget, type Fleet, type NewRepo, type RepoTarget } from "../fleet/target.js";

/** The first commit of a new repository, and the mirror that holds it. */
export interface FirstCommit {
  gitDir: string;
  commit: string;
  signal: AbortSignal;
}

export type Created = RepoTarget & { id: { branch: string } };

const DEFAULT_BRANCH = "main";

const taken = (what: string): SdmError =>
  new SdmError("conflict", `${what} exists already, and was left as it is. Choose another name.`);

/** If the push fails, a repository that this run made is deleted again, unless somebody else has pushed to it. */
export async function createOnForge(fleet: Fleet, repo: NewRepo, first: FirstCommit): Promise<Created> {
  const slug = `${repo.owner}/${repo.name}`;
  const target = await fleet.create(repo);
  // A forge may still call a repository empty just after a push, so git is asked too.
  if (!target || (!target.remove && (await listRefs(target.remote, { signal: first.signal })).refs.size > 0))
    throw taken(slug);
  const branch = target.id.branch ?? DEFAULT_BRANCH;
  const created = { ...target, id: { ...target.id, branch } };
  try {
    await pushCommit(target.remote, { ...first, branch });
  } catch (cause) {
    const { refs } = (await listRefs(target.remote).catch(() => undefined)) ?? {};
    // Only the answer was lost.
    if (refs?.get(branchRef(branch)) === first.commit) return created;
    if (refs?.size || codeOf(cause) === "conflict") throw taken(slug);
    await target.remove?.().catch((error: unknown) => {
      const advice = `The empty ${slug} could not be deleted again. Run this again, or delete it by hand: ${messageOf(error)}`;
      throw new SdmError("failed", `${messageOf(cause)} ${advice}`, { cause });
    });
    throw cause;
  }
  return created;
}

export function checkFolderIsFree(dir: string): void {
  if (existsSync(dir)) throw taken(dir);
}

/** The repository is made beside the folder and then renamed, so that it appears whole or not at all. */
export async function createInFolder(dir: string, first: FirstCommit): Promise<Created> {
  const madeParent = mkdirSync(dirname(dir), { recursive: true });
  const scratch = mkdtempSync(join(dirname(dir), ".sdm-new-"));
  try {
    const draft = join(scratch, "repository");
    await git(["init", "--quiet", `--initial-branch=${DEFAULT_BRANCH}`, draft]);
    await pushCommit({ id: draft, url: draft }, { ...first, branch: DEFAULT_BRANCH });
    // A rename alone would replace an empty folder that somebody has just made.
    mkdirSync(dir);
    renameSync(draft, dir);
  } catch (error) {
    throw codeOf(error) === "EEXIST" ? taken(dir) : error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
    if (madeParent && !existsSync(dir)) removeUpTo(madeParent, dirname(dir));
  }
  const target = plainTarget(dir);
  return { ...target, id: { ...target.id, branch: DEFAULT_BRANCH } };
}

function removeUpTo(top: string, dir: string): void {
  try {
    for (let folder = dir; folder.length >= top.length; folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // Somebody has put something there since.
  }
}
