import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { FileTypes } from "../paths/project-tree.js";
import type { RugManifest } from "./manifest.js";
import type { ModuleLoader } from "./modules.js";

/** What an `execute` instruction runs. Its result is the `body` of the response. */
type RugFunction = (parameters: Record<string, unknown>, secrets: Record<string, string>) => unknown;

export interface Extensions {
  types: FileTypes;
  functions: Record<string, RugFunction>;
}

/** Loads the npm dependencies whose package.json says `"atomist": {"extension": "group:artifact"}`. */
export function loadExtensions(
  manifest: RugManifest,
  loader: ModuleLoader,
  warn: (warning: string) => void,
): Extensions {
  const extensions: Extensions = { types: {}, functions: {} };
  const installed =
    manifest.extensions.length === 0 ? [] : manifest.packages.map((name) => packageOf(name, loader));
  for (const { id, range } of manifest.extensions) {
    const found = installed.find((each) => each.extension === id);
    const needs = `${manifest.id} needs the extension ${id} ${range.text}`;
    if (!found) {
      warn(`${needs}, which no installed npm package supplies. Rugs that use it will fail.`);
    } else if (!range.includes(found.version)) {
      warn(`${needs}, but ${found.name} is at ${found.version}. Rugs that use it will fail.`);
    } else {
      try {
        const { types, functions } = loader.load(loader.findPackage(found.name) ?? found.name);
        Object.assign(extensions.types, types);
        Object.assign(extensions.functions, functions);
      } catch (error) {
        warn(`${needs}, but ${found.name} cannot be loaded: ${loader.explain(error)}`);
      }
    }
  }
  return extensions;
}

function packageOf(
  name: string,
  { dir, fallbackDir }: ModuleLoader,
): { name: string; version: string; extension?: string } {
  const file = [dir, fallbackDir]
    .map((top) => join(top, ".atomist/node_modules", name, "package.json"))
    .find(existsSync);
  const { version = "0", atomist } = JSON.parse(file ? readFileSync(file, "utf8") : "{}") as {
    version?: string;
    atomist?: { extension?: string };
  };
  return { name, version, extension: atomist?.extension };
}
