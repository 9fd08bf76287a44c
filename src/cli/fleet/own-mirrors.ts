import { join } from "node:path";
import { openMirrors } from "../../git/mirrors.js";
import type { Mirrors } from "../../git/types.js";
import { DEFAULT_DATA } from "../commands/options.js";
import { claimMachineFolder, shieldFromProject } from "../serve/data-folder.js";

/** Mirrors in the data folder that no other process is using. They stay warm for the next run. */
export function ownMirrors(data = DEFAULT_DATA): Mirrors {
  const folder = claimMachineFolder(data);
  shieldFromProject(join(folder.dir, "git"), data);
  const mirrors = openMirrors(join(folder.dir, "git"));
  return {
    ...mirrors,
    async [Symbol.asyncDispose]() {
      await mirrors[Symbol.asyncDispose]();
      folder.release();
    },
  };
}
