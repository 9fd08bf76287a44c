import type { File, Globs, Project } from "./project.js";

/** Any truthy result, or a promise of one, accepts the file. */
export type FileTest = (file: File) => unknown;

type Falsy = false | 0 | "" | null | undefined;

const FILES_AT_ONCE = 32;
const everyFile: FileTest = () => true;

/** Gives each file's result in order. A failure is thrown only when no call is still running. */
async function* visit<T>(
  project: Project,
  globs: Globs,
  action: (file: File) => T,
): AsyncGenerator<{ file: File; result: Awaited<T> }> {
  const files = await project.getFiles(globs);
  for (let at = 0; at < files.length; at += FILES_AT_ONCE) {
    const batch = files.slice(at, at + FILES_AT_ONCE);
    for (const outcome of await Promise.allSettled(
      batch.map(async (file) => ({ file, result: await action(file) })),
    )) {
      if (outcome.status === "rejected") throw outcome.reason;
      yield outcome.value;
    }
  }
}

/** Runs the action on the matching files, several at a time. */
async function doWithFiles<P extends Project>(project: P, globs: Globs, action: FileTest): Promise<P> {
  await gatherFromFiles(project, globs, action);
  return project;
}

/** Collects a value from each matching file, in order of path, and drops the falsy ones. */
async function gatherFromFiles<T>(
  project: Project,
  globs: Globs,
  gather: (file: File) => T,
): Promise<Exclude<Awaited<T>, Falsy>[]> {
  const values: Exclude<Awaited<T>, Falsy>[] = [];
  for await (const { result } of visit(project, globs, gather)) {
    if (result) values.push(result as Exclude<Awaited<T>, Falsy>);
  }
  return values;
}

async function* fileIterator(
  project: Project,
  globs: Globs,
  test: FileTest = everyFile,
): AsyncGenerator<File> {
  for await (const { file, result } of visit(project, globs, test)) if (result) yield file;
}

/** Stops soon after the first file that passes. */
async function fileExists(project: Project, globs: Globs, test: FileTest = everyFile): Promise<boolean> {
  return !(await fileIterator(project, globs, test).next()).done;
}

async function countFiles(project: Project, globs: Globs, test: FileTest = everyFile): Promise<number> {
  return (await gatherFromFiles(project, globs, test)).length;
}

/** Gives the number of files that it deleted. */
async function deleteFiles(project: Project, globs: Globs, test: FileTest = everyFile): Promise<number> {
  const paths = await gatherFromFiles(project, globs, async (file) => ((await test(file)) ? file.path : ""));
  for (const path of paths) await project.deleteFile(path);
  return paths.length;
}

export const projectUtils = {
  doWithFiles,
  gatherFromFiles,
  fileExists,
  countFiles,
  deleteFiles,
  fileIterator,
};
