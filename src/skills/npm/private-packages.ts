import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { parseFile } from "./manifest.js";
import type { Runner } from "./npm-runner.js";
import type { Registry } from "./registry.js";

const lockfile = z.object({
  packages: z.record(z.string(), z.object({ resolved: z.string().optional() })).default({}),
});

/** Puts the scope's packages in npm's cache, where an install finds them by their integrity, with no token. */
export async function cachePrivatePackages(
  lockText: string,
  registry: Registry,
  runner: Runner,
): Promise<void> {
  const { scope } = registry;
  if (scope === undefined) return;
  const isPrivate = (address: string): boolean =>
    registry.has(address) &&
    new URL(address).href.startsWith(`${registry.url}${scope}/`) &&
    // With a query or an escape, a lockfile could have the token read more than a package.
    /^[^?#%]+\.tgz$/.test(address);
  const { packages } = parseFile("the lockfile", lockfile, lockText);
  const addresses = new Set(
    Object.values(packages)
      .flatMap(({ resolved }) => resolved ?? [])
      .filter(isPrivate),
  );
  if (addresses.size === 0) return;

  const dir = await runner.scratchDir();
  const files: string[] = [];
  for (const address of addresses) {
    const file = join(dir, `${files.length}.tgz`);
    await writeFile(file, await registry.download(address));
    files.push(file);
  }
  await runner.run("npm", ["cache", "add", ...files]);
}
