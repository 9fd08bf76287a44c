import type { AutofixRegistration } from "../../index.js";
import { keepingFormat, npmLockfileFlags } from "./lockfile.js";
import { IsNode } from "./manifest.js";
import { packageManagerOf } from "./package-manager.js";

/** Moves vulnerable packages in npm's lockfile to mended versions that their ranges allow. */
export const npmAuditAutofix: AutofixRegistration = {
  name: "npm audit fix",
  pushTest: IsNode,
  // A registry that is down, or has no audit, should not hold up a delivery.
  options: { ignoreFailure: true },
  async transform(project, { exec }) {
    const { kind, lockfile } = await packageManagerOf(project);
    if (kind !== "npm" || !lockfile) return { success: true, edited: false };
    const file = await project.findFile(lockfile);
    const versions = async (): Promise<string> =>
      String((await file.getContent()).match(/"version":\s*".*?"/g));
    const before = await versions();
    // At any other level, npm fails when something is left that it cannot fix.
    const args = ["audit", "fix", "--audit-level=none", ...(await npmLockfileFlags(project, lockfile))];
    await keepingFormat(project, lockfile, () => exec("npm", args));
    // Each npm writes a lockfile a little differently, which is not worth a commit.
    return { success: true, edited: (await versions()) !== before };
  },
};
