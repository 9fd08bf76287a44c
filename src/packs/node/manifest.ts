import { posix } from "node:path";
import { SdmError, hasFile, predicatePushTest, type PredicatePushTest, type Project } from "../../index.js";

export const IsNode: PredicatePushTest = predicatePushTest("IsNode", hasFile("package.json").predicate);

export const DEPENDENCY_SECTIONS = [
  "dependencies",
  "devDependencies",
  "optionalDependencies",
  "peerDependencies",
] as const;

/** Package names and, in a well-formed file, their ranges. */
export type Ranges = Record<string, unknown>;

export interface Manifest extends Partial<Record<(typeof DEPENDENCY_SECTIONS)[number], Ranges>> {
  packageManager?: unknown;
  scripts?: Record<string, unknown>;
  workspaces?: unknown;
  overrides?: Ranges;
  resolutions?: Ranges;
  pnpm?: { overrides?: Ranges };
}

export const PNPM_WORKSPACE = "pnpm-workspace.yaml";

export async function readManifest(project: Project): Promise<Manifest> {
  return readData(project, "package.json", JSON.parse);
}

/** The top package.json and those of its workspaces. Any other is a fixture, or a project of its own. */
export async function manifestGlobs(project: Project): Promise<string[]> {
  const { workspaces } = await readManifest(project);
  const { packages = workspaces } = (await project.hasFile(PNPM_WORKSPACE))
    ? await readData<{ packages?: unknown }>(project, PNPM_WORKSPACE, (await import("yaml")).parse)
    : (Object(workspaces) as { packages?: unknown });
  const folders = Array.isArray(packages) ? packages.map(String) : [];
  const globOf = (folder: string): string =>
    folder.startsWith("!") ? `!${globOf(folder.slice(1))}` : posix.join(folder, "package.json");
  return ["package.json", ...folders.map(globOf)];
}

async function readData<T>(project: Project, path: string, parse: (text: string) => unknown): Promise<T> {
  const text = await (await project.findFile(path)).getContent();
  try {
    return Object(parse(text)) as T;
  } catch (cause) {
    throw new SdmError("invalid", `Cannot read ${path}: ${(cause as Error).message}`, { cause });
  }
}
