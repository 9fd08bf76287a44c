import { statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { SdmError } from "../support/errors.js";
import type { Project, RepoRef } from "./project.js";
import { DiskStorage } from "./storage/disk-storage.js";
import { StoredProject } from "./stored-project.js";

/** The files in any folder. Without an `id`, it is named after the folder and its parent. */
export function folderProject(dir: string, id?: RepoRef): Project {
  const root = resolve(dir);
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
    throw new SdmError("usage", `There is no folder ${root}. Check the path, or make it first.`);
  }
  return new StoredProject(
    id ?? { owner: basename(dirname(root)), repo: basename(root) },
    new DiskStorage(root),
  );
}
