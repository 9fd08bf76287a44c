import type { Skill } from "../index.js";
import { containerRun } from "./container-run.js";
import { githubRelease } from "./github-release.js";
import { npmBuild } from "./npm-build.js";
import { npmVersion } from "./npm-version.js";

/** Every machine offers these. What only a run needs is loaded by the first run. */
export const builtInSkills: readonly Skill[] = [containerRun, githubRelease, npmBuild, npmVersion];
