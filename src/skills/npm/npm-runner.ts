import { mkdtemp, realpath } from "node:fs/promises";
import { join } from "node:path";
import { SdmError, type ProjectAwareGoalInvocation, type SpawnOptions } from "../../index.js";

/** Runs programs in the working copy. None of them gets the token. */
export interface Runner {
  /** Throws unless the code is 0. */
  run(command: string, args: readonly string[], options?: SpawnOptions): Promise<void>;
  /** A new folder that a sandbox can reach, and that no package includes. Its path has no link in it. */
  scratchDir(): Promise<string>;
}

const QUIET = { npm_config_update_notifier: "false", npm_config_fund: "false", npm_config_audit: "false" };

export const runnerIn = (
  { spawn, progressLog, project }: ProjectAwareGoalInvocation,
  env: Record<string, string>,
): Runner => ({
  async run(command, args, options) {
    progressLog.write(`$ ${[command, ...args].join(" ")}`);
    const { code } = await spawn(command, args, { ...options, env: { ...QUIET, ...env, ...options?.env } });
    const step = command === "npm" ? ["npm", ...args.slice(0, args[0] === "run" ? 2 : 1)].join(" ") : command;
    if (code !== 0) throw new SdmError("failed", `${step} exited with code ${code}`);
  },
  async scratchDir() {
    const gitDir = join(await realpath(project.baseDir), ".git");
    await refuseLink(gitDir);
    return mkdtemp(join(gitDir, "npm-"));
  },
});

/** The machine would follow a link out of the sandbox of the script that made it. */
export async function refuseLink(dir: string): Promise<void> {
  if ((await realpath(dir)) !== dir)
    throw new SdmError(
      "failed",
      "A script has put a link in the place of a folder of .git. Remove that step.",
    );
}
