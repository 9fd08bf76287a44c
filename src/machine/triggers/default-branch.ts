import { projectAtCommit } from "../../project/commit-project.js";
import { InMemoryProject } from "../../project/in-memory-project.js";
import type { Project } from "../../project/project.js";
import { codeOf } from "../../support/errors.js";
import { findStart } from "../fleet/target.js";
import { cannotFetch, remoteOf, type GitAccess } from "./commit-source.js";
import type { Repo } from "./trigger.js";

const FETCH_TIMEOUT_MS = 10 * 60_000;

/**
 * The files at the head of a repository's default branch. Only a fault that may pass is thrown here.
 * Any other, such as having no access, waits for the code that reads a file.
 */
export async function defaultBranchOf(
  repo: Repo,
  { mirrors, graphClient }: GitAccess,
): Promise<{ project: Project; sha?: string; branch?: string }> {
  const id = { owner: repo.owner, repo: repo.name, url: repo.url };
  const remote = remoteOf(repo, graphClient);
  try {
    if (remote.url === "") throw cannotFetch(id);
    const start = await findStart({ id, remote }, mirrors, AbortSignal.timeout(FETCH_TIMEOUT_MS));
    if ("skip" in start) return { project: InMemoryProject.from(id) };
    return { project: projectAtCommit(start.mirror, start.id), sha: start.id.sha, branch: start.id.branch };
  } catch (error) {
    if (codeOf(error) === "unavailable") throw error;
    const unreadable = {
      objects: mirrors.of(remote).objects,
      ensureCommit: () => Promise.reject(error as Error),
    };
    return { project: projectAtCommit(unreadable, { ...id, sha: "" }) };
  }
}
