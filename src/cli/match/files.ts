import { realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import picomatch from "picomatch";
import { folderProject } from "../../project/folder-project.js";
import type { File, Project } from "../../project/project.js";
import { SdmError } from "../../support/errors.js";

export interface NamedFile {
  /** The path as the user would write it. */
  readonly path: string;
  readonly file: File;
  readonly project: Project;
}

/** The files that each file, folder or glob stands for. One that is named twice comes once. */
export async function filesAt(paths: readonly string[]): Promise<NamedFile[]> {
  const byRealPath = new Map<string, NamedFile>();
  for (const path of paths) {
    for (const named of await expand(path)) {
      const realPath = realpathSync(named.path);
      if (!byRealPath.has(realPath)) byRealPath.set(realPath, named);
    }
  }
  return [...byRealPath.values()];
}

async function expand(path: string): Promise<NamedFile[]> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) return filesIn(path, "**");
  if (stats?.isFile()) {
    const realPath = realpathSync(path);
    const project = folderProject(dirname(realPath));
    return [{ path, project, file: await project.findFile(basename(realPath)) }];
  }
  const { base, glob, negated } = picomatch.scan(path);
  const folder = base || ".";
  const isGlob = glob !== "" && !negated && statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  const files = isGlob ? await filesIn(folder, glob) : [];
  if (files.length > 0) return files;
  throw new SdmError(
    "usage",
    `No file matches ${path}. Give a file, a folder, or a glob such as 'src/**/*.ts'.`,
  );
}

async function filesIn(folder: string, glob: string): Promise<NamedFile[]> {
  const project = folderProject(folder);
  return (await project.getFiles(glob)).map((file) => ({ path: join(folder, file.path), file, project }));
}
