import { SdmError, type Project, type ProjectTools } from "../../index.js";
import { readManifest } from "./manifest.js";

export interface PackageManager {
  kind: "npm" | "pnpm" | "yarn-classic" | "yarn-berry";
  program: "npm" | "pnpm" | "yarn";
  /** Undefined if the project has none. */
  lockfile: string | undefined;
}

/** npm prefers the first of its two. */
const PROGRAM_OF_LOCKFILE = {
  "npm-shrinkwrap.json": "npm",
  "package-lock.json": "npm",
  "pnpm-lock.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
};

export const LOCKFILES = Object.keys(PROGRAM_OF_LOCKFILE);

/** Goes by `packageManager` in package.json, then by the lockfile, and otherwise gives npm. */
export async function packageManagerOf(project: Project): Promise<PackageManager> {
  const { packageManager } = await readManifest(project);
  const [named, version] = typeof packageManager === "string" ? packageManager.split("@") : [];
  const found = new Map<string, string>();
  for (const [path, owner] of Object.entries(PROGRAM_OF_LOCKFILE)) {
    if (!found.has(owner) && (await project.hasFile(path))) found.set(owner, path);
  }
  if (!named && found.size > 1) {
    const advice = 'Keep one, or set "packageManager" in package.json.';
    throw new SdmError("invalid", `The project has ${[...found.values()].join(" and ")}. ${advice}`);
  }

  const program = named || ([...found.keys()][0] ?? "npm");
  const lockfile = found.get(program);
  if (program === "npm" || program === "pnpm") return { kind: program, program, lockfile };
  if (program !== "yarn") {
    throw new SdmError("invalid", `The project uses ${program}, but only npm, pnpm and yarn are supported.`);
  }
  const isBerry = version
    ? !isClassic(version)
    : /^"?__metadata"?:/m.test((await (await project.getFile("yarn.lock"))?.getContent()) ?? "");
  return { kind: isBerry ? "yarn-berry" : "yarn-classic", program, lockfile };
}

const isClassic = (yarnVersion: string): boolean => /^\s*[01]\./.test(yarnVersion);

/** One kind of Yarn would rewrite the other's lockfile, and ignore the flags that forbid it. */
export async function checkYarn(
  { kind, program }: PackageManager,
  exec: ProjectTools["exec"],
): Promise<void> {
  if (program !== "yarn") return;
  const version = (await exec("yarn", ["--version"])).stdout.trim();
  if (isClassic(version) === (kind === "yarn-classic")) return;
  const needed = kind === "yarn-classic" ? "Yarn 1" : "Yarn 2 or later";
  const advice = 'Set "packageManager" in package.json, and run "corepack enable" on the machine.';
  throw new SdmError("config", `The project needs ${needed}, but yarn is ${version}. ${advice}`);
}
