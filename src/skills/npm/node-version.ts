import { readdir } from "node:fs/promises";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { clean, maxSatisfying, satisfies, validRange } from "semver";
import { SdmError, type ProjectAwareGoalInvocation } from "../../index.js";

/** Where nvm, Volta, asdf and mise keep a folder for each version. */
function managedFolders(): string[] {
  const { NVM_DIR, VOLTA_HOME, ASDF_DATA_DIR } = process.env;
  const home = homedir();
  return [
    join(NVM_DIR ?? join(home, ".nvm"), "versions/node"),
    join(VOLTA_HOME ?? join(home, ".volta"), "tools/image/node"),
    join(ASDF_DATA_DIR ?? join(home, ".asdf"), "installs/nodejs"),
    join(home, ".local/share/mise/installs/node"),
  ];
}

async function installedVersions(): Promise<Map<string, string>> {
  const programs = new Map<string, string>();
  for (const folder of managedFolders()) {
    for (const name of await readdir(folder).catch(() => [])) {
      const version = clean(name);
      if (version) programs.set(version, join(folder, name, "bin"));
    }
  }
  return programs;
}

/** The variables that put a Node.js of this range on the PATH. It downloads none, and never takes another. */
export async function chooseNode(
  range: string | undefined,
  { exec, progressLog }: ProjectAwareGoalInvocation,
): Promise<Record<string, string>> {
  if (range === undefined) return {};
  if (!validRange(range)) throw new SdmError("config", `"${range}" is not a range of Node.js versions.`);
  const versionWith = async (env: Record<string, string>): Promise<string> =>
    (await exec("node", ["--version"], { env }).catch(() => undefined))?.stdout.trim() ?? "none";

  const usual = await versionWith({});
  const installed = await installedVersions();
  const best = satisfies(usual, range) ? null : maxSatisfying([...installed.keys()], range);
  const env: Record<string, string> = best
    ? { PATH: installed.get(best) + delimiter + process.env.PATH }
    : {};
  const version = best ? await versionWith(env) : usual;
  if (!satisfies(version, range)) {
    const others = [usual, ...installed.keys()].filter((one) => one !== best).join(", ");
    throw new SdmError(
      "config",
      `This machine has no Node.js ${range}, only ${others}. Install it with nvm, Volta, asdf or mise.`,
    );
  }
  progressLog.write(`Using Node.js ${version}`);
  return env;
}
