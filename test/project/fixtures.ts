import { folderProject } from "../../src/project/folder-project.js";
import { projectAtCommit } from "../../src/project/commit-project.js";
import { gitProject, type GitProjectOptions } from "../../src/project/git-project.js";
import { InMemoryProject } from "../../src/project/in-memory-project.js";
import type { Project } from "../../src/project/project.js";
import { mirrorOf, remoteAt, sh } from "../git/fixtures.js";
import { gitRepo } from "../helpers/git-repo.js";

export const id = { owner: "acme", repo: "shop" };

type Files = Record<string, string | Buffer>;
/** `script` changes the repository, and stages its changes, before a second commit. */
type Make = (files: Files, script?: string) => Promise<Project>;

export function repoWith(files: Files, script?: string) {
  const repo = gitRepo(files);
  if (script) sh(repo.dir, `${script}; git commit -qm More`);
  return repo;
}

export async function checkedOut(repo: { dir: string }, options: Partial<GitProjectOptions> = {}) {
  const sha = sh(repo.dir, "git rev-parse main");
  const copy = await mirrorOf(repo).checkOut(sha, { branch: "main" });
  return gitProject(copy, { id: { ...id, sha, branch: "main" }, remote: remoteAt(repo.dir), ...options });
}

export const projectsFromGit: [string, Make][] = [
  [
    "at a commit",
    async (files, script) => {
      const repo = repoWith(files, script);
      return projectAtCommit(mirrorOf(repo), { ...id, sha: repo.head() });
    },
  ],
  ["in a folder", async (files, script) => folderProject(repoWith(files, script).dir)],
  ["in a working copy", (files, script) => checkedOut(repoWith(files, script))],
];

export const allProjects: [string, Make][] = [
  [
    "in memory",
    async (files) =>
      InMemoryProject.from(id, ...Object.entries(files).map(([path, content]) => ({ path, content }))),
  ],
  ...projectsFromGit,
];

export const PNG = Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR old \xff\xfe", "latin1");
export const ADD_SUBMODULE = `mkdir -p vendor/lib
  git config -f .gitmodules submodule.lib.path vendor/lib; git add .gitmodules
  git update-index --add --cacheinfo 160000,${"1".repeat(40)},vendor/lib`;
