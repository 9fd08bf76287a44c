import { gt, parse, valid } from "semver";
import { SdmError, type SkillEvent } from "../../index.js";
import { versionOfTag } from "../tag-version.js";
import type { Packument } from "./registry.js";

export interface Facts {
  event: Extract<SkillEvent, { type: "push" | "tag" }>;
  sha: string;
  defaultBranch: string | undefined;
  /** As package.json has it. */
  version: string | undefined;
  gitTags: readonly string[];
  published: Packument;
}

export interface Naming {
  version: string;
  distTags: [string, ...string[]];
}

/** Makes a ref's name fit to stand in a version. */
const cleaned = (name: string): string =>
  name
    .replace(/[/_]/g, "-")
    .replace(/[^0-9A-Za-z.-]/g, "")
    .split(".")
    .filter(Boolean)
    .map((part) => part.replace(/^0+(?=\d+$)/, ""))
    .join(".") || "-";

/** The version and dist-tags that a push or a tag is published with. The same commit gets the same again. */
export function nameVersion(facts: Facts): Naming {
  const { event, published } = facts;
  if (event.type === "push") return nameBranchVersion(event.branch, facts);
  const tagged = versionOfTag(event.tag);
  if (!tagged) {
    const name = cleaned(event.tag);
    return { version: `${baseOf(facts)}-gtag-${name}`, distTags: [`tag-${name}`] };
  }
  const { version, isPrerelease, numbers } = tagged;
  const usual = isPrerelease ? "next" : "latest";
  // Some registries call a package's first version the latest, even a prerelease.
  const latest = parse(published["dist-tags"].latest);
  const isBackport = !isPrerelease && latest?.prerelease.length === 0 && gt(latest, version);
  return { version, distTags: [isBackport ? `release-${numbers[0]}.${numbers[1]}` : usual] };
}

function baseOf({ version }: Facts): string {
  const parsed = parse(version);
  if (parsed) return `${parsed.major}.${parsed.minor}.${parsed.patch}`;
  throw new SdmError("invalid", "To publish this, package.json needs a version such as 1.0.0.");
}

function nameBranchVersion(branch: string, facts: Facts): Naming {
  const { gitTags, published, sha } = facts;
  const base = baseOf(facts);
  const name = cleaned(branch);
  const isDefault = branch === facts.defaultBranch;
  const prefix = `${base}-${isDefault && valid(`${base}-${name}`) ? name : `branch-${name}`}.`;
  const distTags: Naming["distTags"] = isDefault ? [`branch-${name}`, "next"] : [`branch-${name}`];

  const isOfBranch = (version: string): boolean =>
    version.startsWith(prefix) && /^\d+$/.test(version.slice(prefix.length));
  const earlier = Object.keys(published.versions).filter(isOfBranch);
  const own = earlier.find((version) => published.versions[version]?.gitHead === sha);
  if (own) return { version: own, distTags };

  const tagged = gitTags.map((tag) => tag.replace(/^v/, ""));
  if (tagged.includes(base)) {
    throw new SdmError(
      "conflict",
      `${base} has been released, so a build of ${branch} would sort before it. Raise the version in package.json.`,
    );
  }
  const taken = [...earlier, ...tagged.filter(isOfBranch)].map((version) =>
    Number(version.slice(prefix.length)),
  );
  return { version: `${prefix}${taken.reduce((most, one) => Math.max(most, one), -1) + 1}`, distTags };
}
