import { join } from "node:path";
import { doWithProject, goal } from "../../index.js";
import type { ExecuteGoalResult, GoalDetails, GoalWithFulfillment, ProjectAction } from "../../index.js";
import type { ProjectAwareGoalInvocation } from "../../index.js";
import { DOWNLOADS, downloadCache, hideDownloadsFromGit } from "./downloads.js";
import { readManifest } from "./manifest.js";
import { checkYarn, packageManagerOf, type PackageManager } from "./package-manager.js";

/** Installs what the lockfile says, and fails if that does not fit package.json. */
export const nodeInstall = (details?: GoalDetails): GoalWithFulfillment =>
  nodeGoal("install", details, (invocation) => installAndRun(invocation));

/** Installs, and runs a script of package.json. A project without that script passes, and says so. */
export const nodeScript = (script: string, details?: GoalDetails): GoalWithFulfillment =>
  nodeGoal(script, details, async (invocation) => {
    const { scripts } = await readManifest(invocation.project);
    if (typeof scripts?.[script] !== "string") return { description: `There is no "${script}" script` };
    return installAndRun(invocation, script);
  });

export const nodeBuild = (details?: GoalDetails): GoalWithFulfillment => nodeScript("build", details);

export const nodeTest = (details?: GoalDetails): GoalWithFulfillment => nodeScript("test", details);

function nodeGoal(name: string, details: GoalDetails = {}, action: ProjectAction): GoalWithFulfillment {
  const uniqueName = `node-${name.replaceAll(/[^\w-]/g, "-")}`;
  const cache = [downloadCache, ...(details.cache ?? [])];
  return goal({ uniqueName, ...details, cache }, doWithProject(action));
}

async function installAndRun(
  { project, spawn, exec, progressLog }: ProjectAwareGoalInvocation,
  script?: string,
): Promise<ExecuteGoalResult> {
  const manager = await packageManagerOf(project);
  await checkYarn(manager, exec);
  await hideDownloadsFromGit(project);
  const { args: install, env } = installCommand(manager, join(project.baseDir, DOWNLOADS));
  for (const args of script ? [install, ["run", script]] : [install]) {
    progressLog.write("$ %s %s", manager.program, args.join(" "));
    const { code } = await spawn(manager.program, args, { env });
    const step = args === install ? args[0] : args.join(" ");
    if (code !== 0) return { code, message: `${manager.program} ${step} exited with code ${code}` };
  }
  return { code: 0 };
}

function installCommand(
  { kind, lockfile }: PackageManager,
  downloads: string,
): { args: string[]; env?: Record<string, string> } {
  switch (kind) {
    case "npm": {
      // npm would keep its logs among the downloads.
      const flags = ["--no-audit", "--no-fund", "--logs-max=0", `--cache=${downloads}`];
      return {
        args: [...(lockfile ? ["ci", "--prefer-offline"] : ["install", "--no-package-lock"]), ...flags],
      };
    }
    case "pnpm":
      return { args: ["install", `--${lockfile ? "" : "no-"}frozen-lockfile`, `--store-dir=${downloads}`] };
    case "yarn-classic":
      return {
        args: ["install", lockfile ? "--frozen-lockfile" : "--no-lockfile", "--non-interactive"],
        env: { YARN_CACHE_FOLDER: downloads },
      };
    case "yarn-berry":
      return {
        args: ["install", lockfile ? "--immutable" : "--no-immutable"],
        env: { YARN_GLOBAL_FOLDER: downloads },
      };
  }
}
