import { posix } from "node:path";
import type { Manifest } from "./manifest.js";

/**
 * An install reads the registry's copy of package.json, not the tarball's. So this adds what `npm publish`
 * derives for it from short forms and from the package's files, which are `paths`.
 */
export function registryManifest(manifest: Manifest, paths: readonly string[]): Manifest {
  const { bundledDependencies, ...rest } = manifest;
  const { bundleDependencies: bundled = bundledDependencies, scripts = {}, dependencies } = manifest;
  const hasAddon = paths.some((path) => /^[^/]+\.gyp$/.test(path));
  const buildsAddon = hasAddon && !scripts.install && !scripts.preinstall && manifest.gypfile !== false;
  return {
    ...rest,
    bin: binOf(manifest, paths),
    bundleDependencies: bundled === true ? Object.keys(dependencies ?? {}) : bundled || undefined,
    ...(buildsAddon && { gypfile: true, scripts: { ...scripts, install: "node-gyp rebuild" } }),
  };
}

function binOf({ name = "", bin, directories }: Manifest, paths: readonly string[]): object | undefined {
  const byName = (files: readonly unknown[]) => files.map((file) => [String(file), file] as const);
  const folder = (Object(directories) as { bin?: unknown }).bin;
  const inFolder = (path: string): boolean =>
    typeof folder === "string" && path.startsWith(posix.join(folder, "/")) && !/(^|\/)\./.test(path);

  let programs: (readonly [string, unknown])[];
  if (typeof bin === "string") programs = [[name, bin]];
  else if (Array.isArray(bin)) programs = byName(bin);
  else programs = bin ? Object.entries(bin) : byName(paths.filter(inFolder));
  if (programs.length === 0) return undefined;
  return Object.fromEntries(
    programs.map(([program, file]) => [posix.basename(program), posix.join("/", String(file)).slice(1)]),
  );
}
