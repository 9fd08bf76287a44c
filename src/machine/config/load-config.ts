import { mkdtemp, realpath, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { SdmError } from "../../support/errors.js";
import { describeValue } from "../describe-value.js";
import { isMachine } from "../machine.js";
import { bundleConfig, type RunningModules } from "./bundle-config.js";
import { checkConfiguration } from "./check-configuration.js";
import { configError, thrownByConfig } from "./config-error.js";
import type { Configuration } from "./configuration.js";
import { nearestPackage } from "./nearest-package.js";
import { unlessStalled } from "./unless-stalled.js";

/** Compiles and runs a config file. The callback of `configure` runs later, in `assembleMachine`. */
export async function loadConfig(
  path: string,
  { modules }: { modules: RunningModules },
): Promise<Configuration> {
  const file = await existingFile(resolve(path));
  const manifest = nearestPackage(dirname(file));
  const scratch = await realpath(await mkdtemp(join(tmpdir(), "sdm-config-")));
  try {
    const bundle = join(scratch, "config.mjs");
    const hash = await bundleConfig(file, bundle, modules);
    const configuration = await unlessStalled(runBundle(bundle)).catch((error: unknown) => {
      throw thrownByConfig(error, { file });
    });
    return {
      ...configuration,
      name: configuration.name ?? manifest?.name ?? (basename(dirname(file)) || "sdm"),
      version: configuration.version ?? manifest?.version ?? "0.0.0",
      origin: { file, hash },
    };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

async function existingFile(file: string): Promise<string> {
  const stats = await stat(file).catch(() => undefined);
  if (stats?.isFile()) return realpath(file);
  const problem = stats ? "This is a folder, not a config file." : "There is no such config file.";
  throw configError({ file }, `${problem} Name one with --config, or make one with "sdm init".`);
}

async function runBundle(bundle: string): Promise<Configuration> {
  // From here on, stack traces show the lines of the user's own files.
  process.setSourceMapsEnabled(true);
  const exported: unknown = await exportOf(await import(pathToFileURL(bundle).href));
  if (isMachine(exported)) return { ...exported.configuration, machine: exported };
  const isObject = typeof exported === "object" && exported !== null && !Array.isArray(exported);
  if (!isObject || Object.keys(exported).length === 0) {
    const found = exported === undefined || isObject ? "no configuration" : describeValue(exported);
    throw new SdmError("config", `It exports ${found}. Write: export const configuration = configure(...).`);
  }
  checkConfiguration(exported);
  const { name, machine } = exported;
  return { ...exported, name: name ?? (isMachine(machine) ? machine.configuration.name : undefined) };
}

/** What CommonJS exports arrives as the default, so it is looked into once more. */
function exportOf(module: unknown): unknown {
  const { configuration, default: fallback } = Object(module) as Record<string, unknown>;
  if (configuration !== undefined || isMachine(fallback)) return configuration ?? fallback;
  const inner = Object(fallback) as Record<string, unknown>;
  return inner.configuration ?? inner.default ?? fallback;
}
