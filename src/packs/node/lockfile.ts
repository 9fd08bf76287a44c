import type { Project, ProjectTools } from "../../index.js";
import { DOWNLOADS, hideDownloadsFromGit } from "./downloads.js";
import { manifestGlobs } from "./manifest.js";
import { checkYarn, packageManagerOf } from "./package-manager.js";

type Tools = Pick<ProjectTools, "exec">;

/** Has the package manager bring the lockfile in step, if there is one. No install script runs. */
export async function updateLockfile(project: Project, { exec }: Tools): Promise<void> {
  const manager = await packageManagerOf(project);
  const { kind, program, lockfile } = manager;
  if (!lockfile) return;
  await checkYarn(manager, exec);
  // Yarn cannot write the lockfile alone: one kind installs, and the other saves its state.
  const env = kind === "yarn-berry" ? { YARN_INSTALL_STATE_PATH: `${DOWNLOADS}/install-state.gz` } : {};
  if (program === "yarn") await hideDownloadsFromGit(project);
  const flags = {
    npm: [...(await npmLockfileFlags(project, lockfile)), "--no-audit"],
    pnpm: ["--lockfile-only", "--no-frozen-lockfile", "--ignore-scripts"],
    "yarn-classic": [
      "--ignore-scripts",
      "--ignore-engines",
      "--non-interactive",
      "--modules-folder",
      DOWNLOADS,
    ],
    "yarn-berry": ["--mode=update-lockfile", "--no-immutable"],
  }[kind];

  const manifests = await project.getFiles(await manifestGlobs(project));
  const saved = await Promise.all(manifests.map((file) => file.getContentBuffer()));
  await keepingFormat(project, lockfile, () => exec(program, ["install", ...flags], { env }));
  // Yarn and Corepack tidy package.json as they go.
  await Promise.all(manifests.map((file, index) => file.setContent(saved[index]!)));
}

/** Makes npm write the lockfile alone, and in the form that it has, whatever this machine's settings are. */
export async function npmLockfileFlags(project: Project, lockfile: string): Promise<string[]> {
  const text = await (await project.findFile(lockfile)).getContent();
  const version = /"lockfileVersion"\s*:\s*(\d)/.exec(text)?.[1] ?? "3";
  const urls = /"resolved":\s*"http[^"]*\/-\//.test(text) ? ["--omit-lockfile-registry-resolved=false"] : [];
  return ["--package-lock-only", "--ignore-scripts", "--no-fund", `--lockfile-version=${version}`, ...urls];
}

/** Gives a file that a program rewrites its byte order mark and line endings back. */
export async function keepingFormat(
  project: Project,
  path: string,
  rewrite: () => Promise<unknown>,
): Promise<void> {
  const file = await project.findFile(path);
  const before = await file.getContentBuffer();
  await rewrite();
  const after = await file.getContent();
  await file.setContent(before);
  await file.setContent(after.replaceAll("\r\n", "\n"));
}
