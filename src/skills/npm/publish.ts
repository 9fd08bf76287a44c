import { gt, valid } from "semver";
import { SdmError, type ExecuteGoalResult } from "../../index.js";
import type { Manifest } from "./manifest.js";
import type { Runner } from "./npm-runner.js";
import type { Packument, Registry } from "./registry.js";
import type { BuildInvocation } from "./settings.js";
import { checkedName, readTarball, type Tarball } from "./tarball.js";
import { nameVersion, type Facts } from "./versions.js";

interface Built {
  manifest: Manifest;
  registry: Registry;
  runner: Runner;
}

/** Does what `npm publish` does, with the scripts in processes that have no token. It repeats nothing that is done. */
export async function publish(invocation: BuildInvocation, built: Built): Promise<ExecuteGoalResult> {
  const { manifest, registry, runner } = built;
  const { parameters, push, progressLog } = invocation;
  const event = invocation.event as Facts["event"];
  const { sha } = push.after;
  checkRegistry(manifest, registry);
  const naming = nameVersion({
    event,
    sha,
    defaultBranch: push.repo.defaultBranch,
    version: manifest.version,
    gitTags: event.type === "push" ? await invocation.listTags() : [],
    published: await registry.packument(checkedName(manifest.name)),
  });
  const tarball = await pack(naming.version, built);
  if (tarball.manifest.private)
    throw new SdmError("config", "A script has marked the package as private, so it is not published.");
  checkRegistry(tarball.manifest, registry);

  const { name, version } = tarball;
  const id = `${name}@${version}`;
  const [distTag] = naming.distTags;
  const distTags = [...new Set([...naming.distTags, ...(parameters.distTags ?? [])])];
  const before = await registry.packument(name);
  const isRepeat = isPublished(tarball, sha, before);
  if (!isRepeat) {
    const access = parameters.access ?? accessOf(tarball.manifest);
    progressLog.write(`Sending ${id} to ${registry.url}`);
    if ((await registry.publish({ tarball, gitHead: sha, distTag, access })) === "staged") {
      const rest = distTags.length > 1 ? ` Then add the dist-tags ${distTags.slice(1).join(", ")}.` : "";
      progressLog.write(`Nobody can install it until a maintainer runs "npm stage approve".${rest}`);
      return { description: `Staged ${id} as ${distTag}: it waits for approval on the registry` };
    }
  }

  for (const tag of isRepeat ? distTags : distTags.slice(1)) {
    // A late retry must not take a tag from a newer version.
    const holder = valid(before["dist-tags"][tag]);
    if (!isRepeat || !holder || gt(version, holder)) await registry.setDistTag(name, tag, version);
  }
  // With --ignore-scripts, npm runs the script that is named and no `pre` or `post` one.
  for (const script of ["publish", "postpublish"].filter((one) => manifest.scripts?.[one]))
    await runner.run("npm", ["run", script, "--ignore-scripts"]);
  const description = isRepeat ? `${id} is published already` : `Published ${id} as ${distTags.join(", ")}`;
  progressLog.write(description);
  return { description };
}

async function pack(version: string, { manifest, runner }: Built): Promise<Tarball> {
  await runner.run("npm", ["version", version, "--allow-same-version", "--no-git-tag-version"]);
  if (manifest.scripts?.prepublishOnly) await runner.run("npm", ["run", "prepublishOnly"]);
  const dir = await runner.scratchDir();
  await runner.run("npm", ["pack", "--pack-destination", dir]);
  return readTarball(dir);
}

/** A package that is meant for a private registry must not end up on a public one. */
function checkRegistry({ name = "", publishConfig = {} }: Manifest, registry: Registry): void {
  const named = publishConfig[`${name.split("/")[0]}:registry`] ?? publishConfig.registry;
  if (typeof named !== "string" || registry.has(named)) return;
  throw new SdmError(
    "config",
    `The package's publishConfig names another registry than the integration's, ${registry.url}. Change one.`,
  );
}

const accessOf = ({ publishConfig }: Manifest): string | null =>
  typeof publishConfig?.access === "string" ? publishConfig.access : null;

/** Builds need not be reproducible, so the commit counts as well as the bytes. */
function isPublished({ name, version, shasum }: Tarball, sha: string, { versions }: Packument): boolean {
  const known = versions[version];
  if (!known || known.gitHead === sha || known.dist?.shasum === shasum) return known !== undefined;
  throw new SdmError(
    "conflict",
    `${name}@${version} has been published from another commit, and cannot be replaced.`,
  );
}
