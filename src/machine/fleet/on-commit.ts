import { readCommit } from "../../git/mirror/history.js";
import { writeTree } from "../../git/mirror/write-objects.js";
import type { Mirror } from "../../git/types.js";
import { storeTree } from "../../git/working-copy/store-tree.js";
import { gitProject } from "../../project/git-project.js";
import type { Project, RepoRef } from "../../project/project.js";
import { TreeStorage } from "../../project/storage/tree-storage.js";
import { StoredProject } from "../../project/stored-project.js";
import { SdmError } from "../../support/errors.js";
import type { SdmContext } from "../context/context.js";
import { scopeOfLog } from "../execution/goal-scope.js";
import type { ProgressLog } from "../goals/goal-invocation.js";
import { programsIn, type Programs } from "../goals/spawn.js";

/** What code that works on one repository of many is given, beside its project. */
export interface ProjectTools extends Programs {
  signal: AbortSignal;
  progressLog: Pick<ProgressLog, "write">;
}

/** Makes an invocation into the one that users' code gets for this project. */
export type Equip = <Invocation extends SdmContext>(invocation: Invocation) => Invocation & ProjectTools;

export interface OpenProject {
  project: Project;
  equip: Equip;
  /** Stores the project's files in the mirror as they are now, and gives their tree's id. */
  saveTree(this: void): Promise<string>;
}

export interface CommitOptions {
  /** Skips the try without one. */
  workingCopy?: boolean;
  signal: AbortSignal;
  /** A goal's own log also gives programs that goal's sandbox, environment and secrets. */
  progressLog: ProjectTools["progressLog"];
}

/** What a `GitProject` has, and a project in a mirror cannot. */
const GIT_MEMBERS = [
  "baseDir",
  "gitStatus",
  "isClean",
  "commit",
  "revert",
  "push",
  "createBranch",
  "hasBranch",
  "checkout",
];

/**
 * Runs an action on the files of a commit, straight from the mirror. If it turns out to need files on disk,
 * it is stopped there, and run again from the top in a working copy. So the first try's messages are held
 * until it is known to count.
 */
export async function onCommit<T>(
  mirror: Mirror,
  id: RepoRef & { sha: string },
  options: CommitOptions,
  action: (open: OpenProject) => Promise<T>,
): Promise<T> {
  const { signal, progressLog } = options;
  if (options.workingCopy) return inWorkingCopy(mirror, id, options, action);

  let needsDisk = false;
  const askForDisk = (): never => {
    needsDisk = true;
    throw new SdmError("canceled", "This needs a working copy, and starts again in one.");
  };
  const { sha } = id;
  const storage = new TreeStorage({ objects: mirror.objects, sha, open: () => Promise.resolve(sha) });
  const project = Object.assign(new StoredProject({ ...id }, storage), { branch: id.branch });
  for (const name of GIT_MEMBERS) Object.defineProperty(project, name, { get: askForDisk });
  const saveTree = async (): Promise<string> => {
    const { tree } = await readCommit(mirror.objects, sha);
    const draft = storage.draft(tree);
    return draft ? writeTree(mirror, draft) : tree;
  };

  const held: (() => Promise<void>)[] = [];
  const equip: Equip = (invocation) => ({
    ...invocation,
    ...{ spawn: askForDisk, exec: askForDisk, signal, progressLog },
    addressChannels: async (...message: Parameters<SdmContext["addressChannels"]>) =>
      void held.push(() => invocation.addressChannels(...message)),
  });

  // The flag decides, since the action may have caught the error and gone on.
  try {
    const result = await action({ project, saveTree, equip });
    if (!needsDisk) return result;
  } catch (error) {
    if (!needsDisk) throw error;
  } finally {
    if (!needsDisk) for (const post of held) await post();
  }
  return inWorkingCopy(mirror, id, options, action);
}

async function inWorkingCopy<T>(
  mirror: Mirror,
  id: RepoRef & { sha: string },
  { signal, progressLog }: CommitOptions,
  action: (open: OpenProject) => Promise<T>,
): Promise<T> {
  await using copy = await mirror.checkOut(id.sha, { branch: id.branch, signal });
  const run = scopeOfLog(progressLog)?.sandbox?.run;
  const project = gitProject(copy, { id: { ...id }, remote: mirror.remote, canPush: false, signal, run });
  return await action({
    project,
    equip: (invocation) => ({ ...invocation, ...toolsIn(copy.dir, { signal, progressLog }) }),
    async saveTree() {
      await project.commit("Changes");
      return storeTree(copy.dir, mirror.dir, id.sha, signal);
    },
  });
}

export const toolsIn = (dir: string, { signal, progressLog }: CommitOptions): ProjectTools => ({
  signal,
  progressLog,
  ...programsIn(dir, progressLog, signal),
});

export const NO_LOG: ProjectTools["progressLog"] = { write: () => undefined };
