import type { Mirror } from "../git/types.js";
import type { Project, RepoRef } from "./project.js";
import { TreeStorage } from "./storage/tree-storage.js";
import { StoredProject } from "./stored-project.js";

/**
 * The files of one commit, read from the mirror with no working copy. The first read fetches the commit.
 * Changes stay in memory.
 */
export function projectAtCommit(
  mirror: Pick<Mirror, "objects" | "ensureCommit">,
  id: RepoRef & { sha: string },
): Project {
  const { sha } = id;
  const open = () => mirror.ensureCommit(sha);
  return new StoredProject(id, new TreeStorage({ objects: mirror.objects, sha, open }));
}
