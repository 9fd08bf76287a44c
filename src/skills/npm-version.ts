import { editJson, SdmError, skill } from "../index.js";
import { versionOfTag } from "./tag-version.js";

interface Versioned {
  version?: unknown;
  packages?: Record<string, { version?: string }>;
}

export const npmVersion = skill({
  name: "npm-version",
  displayName: "npm Version",
  description: "After a full release, commits the next patch version to the default branch.",
  // Each try starts from the branch as it is then, so none increments twice.
  goal: { safeToRepeat: true, retryCondition: { retries: 3, minTimeout: 500 } },
  when: async ({ event, project }) =>
    event.type === "release" &&
    !event.prerelease &&
    versionOfTag(event.tag)?.isPrerelease === false &&
    project.hasFile("package.json"),
  on: {
    async release({ event, commitToDefaultBranch, progressLog }) {
      const { gt, valid } = await import("semver");
      const { version: released, numbers } = versionOfTag(event.tag)!;
      const next = [numbers[0], numbers[1], numbers[2] + 1].join(".");
      let found: string | null = null;

      const message = `Set the version to ${next} after ${event.tag}\n\n[atomist:generated] [atomist-skill:npm-version]`;
      const commit = await commitToDefaultBranch(message, async (project) => {
        if (!(await project.hasFile("package.json")))
          throw new SdmError("not-found", "The default branch no longer has a package.json.");
        const changed = await editJson<Versioned>(project, "package.json", (manifest) => {
          found = typeof manifest.version === "string" ? valid(manifest.version) : null;
          if (found === null || !gt(found, released)) manifest.version = next;
        });
        if (changed.length === 0) return;
        await editJson<Versioned>(project, ["package-lock.json", "npm-shrinkwrap.json"], (lockfile) => {
          lockfile.version = next;
          if (lockfile.packages?.[""]) lockfile.packages[""].version = next;
        });
      });
      const description = commit
        ? `Committed ${next} as ${commit.slice(0, 7)}`
        : `The default branch is at ${found ?? next} already`;
      progressLog.write(description);
      return { description };
    },
  },
});
