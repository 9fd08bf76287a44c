// Compiles over dist/ and then prunes it, so that a program running from there never finds it empty.
import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, rmSync, rmdirSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { build } from "vite";
import { bundle } from "./bundle.js";
import { hashOfBuildInputs, readJson, root, stampFile } from "./project.js";

const EMITTED = "TSFILE: ";

function prune(dir, kept) {
  for (const entry of readdirSync(dir, { withFileTypes: true })) {
    const path = join(dir, entry.name);
    // Vite replaces the web app.
    if (path === join(root, "dist", "web")) continue;
    if (entry.isDirectory()) prune(path, kept);
    else if (!kept.has(path)) rmSync(path);
  }
  if (readdirSync(dir).length === 0) rmdirSync(dir);
}

const inputs = hashOfBuildInputs();
rmSync(stampFile, { force: true });

// `npm run check:types` checks them, so a user who only installs does not wait for that.
const tsc = spawnSync(
  process.execPath,
  ["node_modules/typescript/bin/tsc", "--emitDeclarationOnly", "--noCheck", "--listEmittedFiles"],
  {
    cwd: root,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    maxBuffer: Infinity,
  },
);
const lines = tsc.stdout.split("\n").filter(Boolean);
for (const line of lines) if (!line.startsWith(EMITTED)) console.error(line);
if (tsc.status !== 0) process.exit(1);

const emitted = lines.filter((line) => line.startsWith(EMITTED)).map((line) => line.slice(EMITTED.length));
const { bin, exports } = readJson(join(root, "package.json"));
const entryPoints = Object.values({ ...exports, ...bin }).filter((path) => path.endsWith(".js"));
const bundled = await bundle(
  entryPoints.map((path) => relative("dist", path)),
  join(root, "dist"),
);
prune(join(root, "dist"), new Set([...emitted, ...bundled]));
await build({ configFile: join(root, "web", "vite.config.js") });
for (const path of Object.values(bin)) chmodSync(join(root, path), 0o755);
writeFileSync(stampFile, inputs);
