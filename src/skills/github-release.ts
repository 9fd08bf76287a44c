import { skill } from "../index.js";
import { versionOfTag } from "./tag-version.js";

export const githubRelease = skill({
  name: "github-release",
  displayName: "GitHub Release",
  description: "Creates a release on the repository's forge for each tag that is a semantic version.",
  parameters: {
    prerelease: {
      displayName: "Create prereleases",
      description: "Also for tags such as v1.3.0-rc.1.",
      defaultValue: false,
    },
  },
  goal: { safeToRepeat: true, retryCondition: { retries: 2 } },
  when({ push, tag, parameters }) {
    const version = versionOfTag(tag?.name ?? "");
    const hasForge = push.repo.providerId !== "git";
    return hasForge && version !== undefined && (parameters.prerelease || !version.isPrerelease);
  },
  on: {
    async tag({ event: { tag }, createRelease, listTags, progressLog }) {
      const { gt } = await import("semver");
      const { version, isPrerelease: prerelease } = versionOfTag(tag)!;
      const isBackport = (await listTags())
        .flatMap((name) => versionOfTag(name) ?? [])
        .some((other) => !other.isPrerelease && gt(other.version, version));
      const makeLatest = !prerelease && !isBackport;
      const release = await createRelease({ tag, name: `${tag} Release`, prerelease, makeLatest });
      const kind = release.draft ? "draft release" : release.prerelease ? "prerelease" : "release";
      const description = release.created ? `Created the ${kind} ${tag}` : `${tag} has a ${kind} already`;
      progressLog.write(`${description}: ${release.url}`);
      return { description, externalUrls: [{ label: "Release", url: release.url }] };
    },
  },
});
