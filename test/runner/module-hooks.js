// Node's module hooks for the tests. They work both as synchronous hooks and, for Node 20, in a thread.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import transform from "./transform.js";

const TESTS = new URL("..", import.meta.url).href;
const CACHE = fileURLToPath(new URL("../node_modules/.cache/compiled-tests", TESTS));
const GLOBALS = "test:globals";
const NAMES = "afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, jest, test";

const isOurs = (url) => url?.startsWith(new URL("..", TESTS).href) && new URL(url).pathname.endsWith(".ts");

/** A test file's URL has a query of its own. Its helpers inherit that, and so register their hooks for each file. */
export function resolve(specifier, context, nextResolve) {
  if (!isOurs(context.parentURL)) return nextResolve(specifier, context);
  const { search } = new URL(context.parentURL);
  if (specifier === "@jest/globals") return { url: GLOBALS + search, shortCircuit: true };

  if (/^\.\.?\/.*\.js$/.test(specifier)) {
    const source = new URL(specifier.replace(/js$/, "ts"), context.parentURL);
    if (source.href.startsWith(TESTS)) source.search = search;
    if (existsSync(source)) return { url: source.href, shortCircuit: true };
  }
  return nextResolve(specifier, context);
}

export function load(url, context, nextLoad) {
  const module = (source) => ({ format: "module", source, shortCircuit: true });
  if (url.startsWith(GLOBALS))
    return module(`export const { ${NAMES} } = globalThis[Symbol.for("${GLOBALS}")];`);
  if (!isOurs(url)) return nextLoad(url, context);
  return module(compiled(fileURLToPath(url)));
}

function compiled(path) {
  const source = readFileSync(path, "utf8");
  const kept = join(CACHE, transform.getCacheKey(source, path));
  if (!existsSync(kept)) {
    mkdirSync(CACHE, { recursive: true });
    // Another worker may be reading it.
    writeFileSync(`${kept}.${process.pid}`, transform.process(source, path).code);
    renameSync(`${kept}.${process.pid}`, kept);
  }
  return readFileSync(kept, "utf8");
}
