import { existsSync, mkdirSync, mkdtempSync, renameSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { pushCommit } from "../../git/push.js";
import { git } from "../../git/run-git.js";
import { codeOf, messageOf, SdmError } from "../../support/errors.js";
import { plainTarget, slugOf, type Fleet, type NewRepo, type RepoTarget } from "../fleet/target.js";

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

/** If the push fails, the empty repository is deleted again. */
export async function createOnForge(fleet: Fleet, repo: NewRepo, first: FirstCommit): Promise<Created> {
  const created = await fleet.create(repo);
  if (!created) throw taken(`${repo.owner}/${repo.name}`);
  const branch = created.id.branch ?? DEFAULT_BRANCH;
  try {
    await pushCommit(created.remote, { ...first, branch });
  } catch (cause) {
    await created.remove().catch((error: unknown) => {
      const advice = `The new ${slugOf(created.id)} could not be deleted again, so delete it by hand: ${messageOf(error)}`;
      throw new SdmError("failed", `${messageOf(cause)} ${advice}`, { cause });
    });
    throw cause;
  }
  return { ...created, id: { ...created.id, branch } };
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
