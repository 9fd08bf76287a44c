import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import * as z from "zod";
import { messageOf } from "../../support/errors.js";
import { configError } from "./config-error.js";
import { readText } from "./read-text.js";

const text = z.string().min(1).optional().catch(undefined);
const names = z.record(z.string(), z.unknown()).optional().catch(undefined);
const manifest = z.object({ name: text, version: text, dependencies: names, peerDependencies: names });

export type Manifest = z.infer<typeof manifest>;

/** The nearest package.json at or above `dir` that has a name. One without may only set a module type. */
export function nearestPackage(dir: string): Manifest | undefined {
  const file = join(dir, "package.json");
  const found = existsSync(file) ? readManifest(file) : undefined;
  if (found?.name !== undefined || found?.version !== undefined) return found;
  return dirname(dir) === dir ? undefined : nearestPackage(dirname(dir));
}

function readManifest(file: string): Manifest | undefined {
  try {
    return manifest.safeParse(JSON.parse(readText(file))).data;
  } catch (error) {
    throw configError({ file }, `It is not valid JSON: ${messageOf(error)}`, error);
  }
}
