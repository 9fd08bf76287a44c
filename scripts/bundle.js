// Node spends most of a start finding and compiling files, a thousand small ones if they are left as they are.
import { build } from "esbuild";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { readJson, root } from "./project.js";

/**
 * What every hub or machine loads; the other dependencies stay packages, and load on first use. Users install
 * only those of these whose types we export, so the rest are development dependencies.
 */
export const BUNDLED = [
  // It would warn each user of Node 20 about a version that it does not need.
  "@octokit/auth-app",
  "commander",
  "croner",
  "dataloader",
  "diff",
  "fastify",
  "graphql",
  "graphql-request",
  "kysely",
  "lru-cache",
  "picocolors",
  "picomatch",
  "uuid",
  "winston",
  "ws",
  "zod",
];

/** Parts of Fastify and of ws that we never ask for. */
const NEVER_LOADED = [
  "@fastify/ajv-compiler",
  "@fastify/fast-json-stringify-compiler",
  "bufferutil",
  "light-my-request",
  "pino",
  "utf-8-validate",
];

/** Compiles these files of src/ to the same paths in `outdir`, sharing all that they share. Returns what it wrote. */
export async function bundle(paths, outdir) {
  const { dependencies } = readJson(join(root, "package.json"));
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: paths.map((path) => join("src", path.replace(/\.js$/, ".ts"))),
    outbase: "src",
    outdir,
    // source-location.ts finds our own code from one folder down.
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    minifyWhitespace: true,
    lineLimit: 200,
    external: [...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)), ...NEVER_LOADED],
    banner: {
      js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
    },
    metafile: true,
    logLevel: "error",
  });
  const licences = join(outdir, "LICENSES.txt");
  writeFileSync(licences, licencesOf(Object.keys(metafile.inputs)));
  return [licences, ...Object.keys(metafile.outputs).map((path) => resolve(root, path))];
}

function licencesOf(inputs) {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  return [...new Set(folders)]
    .map((folder) => resolve(root, folder))
    .filter((folder) => existsSync(join(folder, "package.json")))
    .sort()
    .map((folder) => {
      const { name, version, license } = readJson(join(folder, "package.json"));
      const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
      return `== ${name} ${version}\n\n${file ? readFileSync(join(folder, file), "utf8") : license}\n`;
    })
    .join("\n");
}
