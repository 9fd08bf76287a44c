// Uses Node alone: on a fresh clone this runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

export const root = join(import.meta.dirname, "..");
export const stampFile = join(root, "dist", ".inputs");

const BUILD_INPUTS = [
  "src",
  "web",
  "tsconfig.json",
  "package.json",
  "package-lock.json",
  "scripts/build.js",
  "scripts/bundle.js",
];

// During `npm install -g`, `--prefix` or `npm pack --dry-run`, npm hands those settings to our npm as well.
const ONLY_HERE = ["--global=false", "--prefix=.", "--dry-run=false"];

export function readJson(path) {
  return JSON.parse(readFileSync(path, "utf8"));
}

/** The file at `path`, or every file below it. */
function filesAt(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesAt(join(path, name)));
}

/** By content, because git, Docker and editors set file times as they please. */
export function hashOfBuildInputs() {
  const hash = createHash("sha256");
  for (const file of BUILD_INPUTS.flatMap((input) => filesAt(join(root, input)))) {
    hash.update(`${file.slice(root.length)}\0`).update(readFileSync(file));
  }
  return hash.digest("hex");
}

export function isBuilt() {
  return existsSync(stampFile) && readFileSync(stampFile, "utf8") === hashOfBuildInputs();
}

/** Whether `dir` has each package of its lockfile, at the locked version. */
export function isInstalled(dir, { dev }) {
  return Object.entries(readJson(join(dir, "package-lock.json")).packages).every(([path, locked]) => {
    const isNeeded =
      path.startsWith("node_modules/") && !locked.optional && (dev || !(locked.dev || locked.devOptional));
    if (!isNeeded) return true;
    const manifest = join(dir, path, "package.json");
    return (
      existsSync(manifest) && (locked.link || readJson(manifest).version.replace(/^v/, "") === locked.version)
    );
  });
}

/** Exits if npm fails. Its output goes to standard error, to leave that of `npm pack --json` whole. */
export function npm(dir, ...args) {
  const { status, error } = spawnSync("npm", [...args, ...ONLY_HERE], { cwd: dir, stdio: ["ignore", 2, 2] });
  if (error) console.error(`Cannot run npm: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

export function install(dir) {
  console.error(`Installing the packages of ${dir}`);
  npm(dir, "ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");
}
