import { SdmError, editJson, generator } from "../../index.js";
import type { AfterAction, CommandDetails, GeneratorRegistration, Seed } from "../../index.js";
import { updateLockfile } from "./lockfile.js";
import { packageManagerOf } from "./package-manager.js";

export interface NodeGeneratorOptions extends Partial<CommandDetails> {
  startingPoint: Seed;
  /** Such as `@acme`. It goes before the repository's name, in the default name of the package. */
  scope?: string;
  afterAction?: AfterAction | readonly AfterAction[];
}

export interface NodeGeneratorParameters {
  packageName: string | undefined;
  version: string;
}

interface NpmLockfile {
  packages?: Record<string, object>;
}

/** What a package.json says about the seed, and would be false of the new project. */
const ABOUT_THE_SEED = ["repository", "bugs", "homepage"];

/** Starts a project from a seed, and gives its package.json and lockfile a name and a version of their own. */
export function nodeGenerator({
  scope,
  ...options
}: NodeGeneratorOptions): GeneratorRegistration<NodeGeneratorParameters> {
  return generator({
    name: "node-project",
    intent: "create node project",
    ...options,
    parameters: {
      packageName: {
        required: false,
        pattern: /^(@[a-z\d][a-z\d._-]*\/)?[a-z\d][a-z\d._-]*$/,
        validInput: "a package's name, in lower case",
        description: "By default the repository's name",
      },
      version: { defaultValue: "0.1.0", pattern: /^\d+\.\d+\.\d+(-[\w.-]+)?$/, validInput: "like 0.1.0" },
    },
    async transform(project, invocation) {
      if (!(await project.hasFile("package.json")))
        throw new SdmError("config", "The seed has no package.json.");
      const { parameters } = invocation;
      const prefix = scope ? `@${scope.replace(/^@/, "")}/` : "";
      const name = parameters.packageName ?? prefix + project.id.repo.toLowerCase().replace(/^[._]+/, "");
      const identity = { name, version: parameters.version };

      await editJson(project, "package.json", (json) => {
        Object.assign(json, identity);
        for (const key of ABOUT_THE_SEED) delete json[key];
        if (parameters["target.description"]) json.description = parameters["target.description"];
        else delete json.description;
      });
      await editJson<NpmLockfile>(project, ["package-lock.json", "npm-shrinkwrap.json"], (json) => {
        Object.assign(json, identity);
        Object.assign(json.packages?.[""] ?? {}, identity);
      });
      // Its lockfile is sorted by name, the project's own included.
      if ((await packageManagerOf(project)).kind === "yarn-berry") await updateLockfile(project, invocation);
    },
  });
}
