import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { writeCommit, writeTree } from "../../git/mirror/write-objects.js";
import type { Mirror, Mirrors } from "../../git/types.js";
import { folderProject } from "../../project/folder-project.js";
import type { Project, RepoRef } from "../../project/project.js";
import { TreeStorage } from "../../project/storage/tree-storage.js";
import { SdmError } from "../../support/errors.js";
import { describeValue } from "../describe-value.js";
import { findNamed } from "../fleet/selection.js";
import { findStart, plainTarget, slugOf, type Fleet, type RepoTarget } from "../fleet/target.js";

/** A repository on a connected forge, which need not be GitHub. */
export class GitHubRepoRef implements RepoRef {
  constructor(
    readonly owner: string,
    readonly repo: string,
    readonly branch?: string,
    readonly sha?: string,
  ) {}

  static from({ owner, repo, branch, sha }: Omit<RepoRef, "url">): GitHubRepoRef {
    return new GitHubRepoRef(owner, repo, branch, sha);
  }
}

/** A project, a repository on a forge, a git URL, or a folder. */
export type Seed = Project | RepoRef | string;

export interface SeedServices {
  fleet: Fleet;
  mirrors: Mirrors;
  signal: AbortSignal;
  /** What a relative path starts from. */
  baseDir: string;
}

/** Gives every kind of seed as a commit in a mirror. */
export async function seedCommit(
  seed: Seed,
  services: SeedServices,
): Promise<{ mirror: Mirror; sha: string }> {
  if (typeof seed === "string") {
    if (/^[\w.@+-]+:/.test(seed)) return fetched(plainTarget(seed), services);
    const dir = resolve(services.baseDir, seed);
    const isRepository = [".git", "HEAD"].some((name) => existsSync(join(dir, name)));
    return isRepository ? fetched(plainTarget(dir), services) : copied(folderProject(dir), services.mirrors);
  }
  if (typeof seed === "object" && seed !== null && "getFiles" in seed) return copied(seed, services.mirrors);
  if (!seed?.owner || !seed.repo) {
    const kinds = "a project, GitHubRepoRef.from({ owner, repo }), a git URL or a folder";
    throw new SdmError("config", `A startingPoint is ${kinds}, not ${describeValue(seed)}.`);
  }
  const target = await findNamed(services.fleet, slugOf(seed));
  return fetched({ ...target, id: { ...target.id, branch: seed.branch, sha: seed.sha } }, services);
}

async function fetched(
  target: RepoTarget,
  { mirrors, signal }: SeedServices,
): Promise<{ mirror: Mirror; sha: string }> {
  const start = await findStart(target, mirrors, signal);
  if ("skip" in start)
    throw new SdmError("not-found", `Cannot start from ${slugOf(target.id)}: ${start.skip}.`);
  return { mirror: start.mirror, sha: start.id.sha };
}

async function copied(project: Project, mirrors: Mirrors): Promise<{ mirror: Mirror; sha: string }> {
  const storage = new TreeStorage();
  for (const file of await project.getFiles()) {
    storage.write(file.path, await file.getContentBuffer());
    if (await file.isExecutable()) storage.makeExecutable(file.path);
  }
  // This mirror has no remote: it only holds objects.
  const mirror = mirrors.of({ id: "seeds", url: "" });
  const tree = await writeTree(mirror, storage.draft(undefined)!);
  return { mirror, sha: writeCommit(mirror.dir, { tree, parents: [], message: "Seed" }) };
}
