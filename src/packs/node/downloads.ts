import type { DependencyCache, Project } from "../../index.js";
import { LOCKFILES } from "./package-manager.js";

/** A cache must be inside the working copy. Linters and test runners pass over a folder of this name. */
export const DOWNLOADS = ".sdm-cache/node_modules";

/** It holds downloads and not installed packages, so every install checks the lockfile and runs its scripts. */
export const downloadCache: DependencyCache = {
  classifier: "node",
  keyFiles: LOCKFILES,
  pattern: { directory: DOWNLOADS },
};

export async function hideDownloadsFromGit(project: Project): Promise<void> {
  await project.addFile(".sdm-cache/.gitignore", "*\n");
}
