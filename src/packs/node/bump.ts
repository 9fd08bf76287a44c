import semver from "semver";
import { SdmError, codeTransform, editJson, editModes, editYaml } from "../../index.js";
import type { CodeTransform, CodeTransformRegistration, File } from "../../index.js";
import { updateLockfile } from "./lockfile.js";
import { DEPENDENCY_SECTIONS, IsNode, PNPM_WORKSPACE, manifestGlobs } from "./manifest.js";
import type { Manifest, Ranges } from "./manifest.js";
import { bumpRange } from "./range.js";

export interface Bump {
  package: string;
  version: string;
  allowDowngrade?: boolean;
}

interface PnpmWorkspace {
  catalog?: Ranges;
  catalogs?: Record<string, Ranges>;
  overrides?: Ranges;
}

const VERSION = { pattern: /^\d+\.\d+\.\d+(-[\da-zA-Z.-]+)?$/, validInput: "one version, such as 4.17.21" };

/** A step for your own transforms, autofixes and generators: moves a dependency, and the lockfile with it. */
export function bumpDependencyTo({ package: name, version, allowDowngrade }: Bump): CodeTransform {
  if (semver.valid(version) !== version) {
    throw new SdmError("usage", `"${version}" must be ${VERSION.validInput}.`);
  }
  const bumpIn = (sections: (Ranges | undefined)[], file: File): void => {
    for (const section of sections) {
      const range = section?.[name];
      if (!section || typeof range !== "string") continue;
      const bumped = bumpRange(range, version, allowDowngrade);
      if (bumped === undefined) {
        throw new SdmError(
          "conflict",
          `${file.path} holds ${name} to "${range}". Change that range by hand.`,
        );
      }
      section[name] = bumped;
    }
  };

  return async (project, invocation) => {
    const manifests = await editJson<Manifest>(project, await manifestGlobs(project), (json, file) => {
      const pins = [json.overrides, json.resolutions, json.pnpm?.overrides];
      bumpIn([...DEPENDENCY_SECTIONS.map((section) => json[section]), ...pins], file);
    });
    const catalogs = await editYaml<PnpmWorkspace>(project, PNPM_WORKSPACE, (yaml, file) =>
      bumpIn([yaml.catalog, yaml.overrides, ...Object.values(yaml.catalogs ?? {})], file),
    );
    if (manifests.length + catalogs.length > 0) await updateLockfile(project, invocation);
  };
}

/** The command `bump-dependency package=NAME version=VERSION`. */
export const bumpDependency: CodeTransformRegistration<Required<Bump>> = codeTransform({
  name: "bump-dependency",
  intent: "bump dependency",
  description: "Moves a Node dependency to a version",
  parameters: {
    package: {
      pattern: /^(@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*$/,
      validInput: "a package's name",
      maxLength: 214,
    },
    version: VERSION,
    allowDowngrade: { defaultValue: false, description: "Also where the range starts at a later version" },
  },
  projectTest: IsNode.predicate,
  transform: (project, invocation) => bumpDependencyTo(invocation.parameters)(project, invocation),
  transformPresentation: ({ parameters: { package: name, version } }) =>
    new editModes.PullRequest(
      `bump-${name.replace("@", "").replaceAll(/[/~]|\.{2,}/g, "-")}-${version}`,
      `Bump ${name} to ${version}`,
    ),
});
