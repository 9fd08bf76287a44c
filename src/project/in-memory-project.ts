import type { Project, RepoRef } from "./project.js";
import { TreeStorage } from "./storage/tree-storage.js";
import { StoredProject } from "./stored-project.js";

export interface InMemoryFile {
  path: string;
  content: string | Uint8Array;
}

export type InMemoryProject = Project;

/** Makes projects that touch no disk, for testing rules and transforms. */
export const InMemoryProject = {
  of(...files: InMemoryFile[]): Project {
    return InMemoryProject.from({ owner: "local", repo: "project" }, ...files);
  },

  from(id: RepoRef, ...files: InMemoryFile[]): Project {
    const project = new StoredProject(id, new TreeStorage());
    for (const { path, content } of files) project.addFileSync(path, content);
    return project;
  },
};
