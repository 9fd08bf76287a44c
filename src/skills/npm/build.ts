import { SdmError, type ExecuteGoalResult, type ProjectAwareGoalInvocation } from "../../index.js";
import { Diagnostics } from "./diagnostics.js";
import { parseManifest, type Manifest } from "./manifest.js";
import { chooseNode } from "./node-version.js";
import { runnerIn, type Runner } from "./npm-runner.js";
import { cachePrivatePackages } from "./private-packages.js";
import { publish } from "./publish.js";
import { Registry } from "./registry.js";
import type { BuildInvocation } from "./settings.js";

export async function build(invocation: BuildInvocation): Promise<ExecuteGoalResult | void> {
  const { parameters, integrations, push, tag, signal } = invocation;
  const isMainLine = tag !== undefined || push.branch === push.repo.defaultBranch;
  const publishes = parameters.publish === "all" || (parameters.publish === "default" && isMainLine);
  if (publishes && !integrations.registry)
    throw new SdmError("config", "To publish, this configuration needs an npm registry integration.");
  await using registry = integrations.registry && new Registry(integrations.registry, signal);

  return await invocation.withProject(async (copy) => {
    const runner = runnerIn(copy, await chooseNode(parameters.node, copy));
    const manifest = parseManifest((await textOf(copy, "package.json")) ?? "");
    const lockfile = (await textOf(copy, "npm-shrinkwrap.json")) ?? (await textOf(copy, "package-lock.json"));
    if (registry && lockfile) await cachePrivatePackages(lockfile, registry, runner);
    if (parameters.command) await runner.run("sh", ["-ec", parameters.command.replaceAll("\r\n", "\n")]);
    await runner.run("npm", [lockfile ? "ci" : "install"], { env: { NODE_ENV: "development" } });
    const failure = await runScripts(parameters.scripts ?? [], manifest, runner);
    if (failure) return failure;
    if (!publishes || !registry) return { description: "Built" };
    if (manifest.private) return { description: "Built, and not published: the package is private" };
    return publish(invocation, { manifest, registry, runner });
  });
}

const textOf = async ({ project }: ProjectAwareGoalInvocation, path: string): Promise<string | undefined> =>
  (await project.getFile(path))?.getContent();

/** A script fails the build when TypeScript reports errors, even if it exits with 0. */
async function runScripts(
  names: readonly string[],
  { scripts = {} }: Manifest,
  runner: Runner,
): Promise<ExecuteGoalResult | undefined> {
  for (const name of names.filter((one) => Object.hasOwn(scripts, one))) {
    const { annotations, read } = new Diagnostics();
    try {
      await runner.run("npm", ["run", name], { onStdout: read });
    } catch (error) {
      if (annotations.length === 0) throw error;
    }
    if (annotations.length > 0)
      return {
        code: 1,
        message: `npm run ${name} found TypeScript errors`,
        data: JSON.stringify({ annotations }),
      };
  }
  return undefined;
}
