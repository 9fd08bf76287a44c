import { skill } from "../index.js";
import { npmRegistry, parameters, type BuildInvocation } from "./npm/settings.js";
import { isBrokenVersion } from "./tag-version.js";

const run = async (invocation: BuildInvocation) => (await import("./npm/build.js")).build(invocation);

export const npmBuild = skill({
  name: "npm-build",
  displayName: "npm Build",
  description: "Installs a package's dependencies, runs its scripts, and can publish it.",
  parameters,
  integrations: {
    registry: {
      type: npmRegistry,
      description: "Where it publishes.",
      required: false,
      requiredWhen: { publish: ["default", "all"] },
    },
  },
  goal: { safeToRepeat: true },
  when: async ({ tag, project }) => !isBrokenVersion(tag?.name ?? "") && project.hasFile("package.json"),
  on: { push: run, tag: run },
  defaultEvents: ["push"],
});
