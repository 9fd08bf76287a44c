import { slugOf } from "../fleet/target.js";
import type { SpawnOptions } from "../goals/spawn.js";
import type { CodeTransform } from "./registration.js";

/**
 * Makes any program a transform. The command line runs in a shell in a working copy, with a clean environment
 * and no credentials. At the first command that fails, the repository fails and nothing is pushed.
 */
export function scriptTransform(
  commandLine: string,
  options: Pick<SpawnOptions, "env" | "timeout"> = {},
): CodeTransform {
  return async ({ id }, { exec, progressLog }) => {
    const env = { SDM_REPO: slugOf(id), SDM_BRANCH: id.branch, SDM_SHA: id.sha, ...options.env };
    const { stdout, stderr } = await exec("sh", ["-ec", commandLine.replaceAll("\r\n", "\n")], {
      ...options,
      env,
    });
    progressLog.write(stdout + stderr);
  };
}
