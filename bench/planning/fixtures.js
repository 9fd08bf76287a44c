import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { bundle } from "../../scripts/bundle.js";

export const DIST = resolve(process.env.SDM_DIST ?? fileURLToPath(new URL("../../dist", import.meta.url)));

/** Modules that the package does not export, built as it is. */
export async function loadInternals(...paths) {
  const outdir = fileURLToPath(new URL("../../.sdm/bench", import.meta.url));
  await bundle(paths, outdir);
  const modules = await Promise.all(paths.map((path) => import(pathToFileURL(resolve(outdir, path)).href)));
  return Object.assign({}, ...modules);
}

const env = { ...process.env, GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" };
export const git = (args, input) => execFileSync("git", args, { env, input, encoding: "utf8" }).trim();

const SERVICES = 50;

/** About 2 kB of source, different for each file and version. */
function sourceText(seed) {
  const line = (index) =>
    `export const value${index} = compute(${Math.imul(seed + 1, 2654435761 + index) >>> 0});\n`;
  return Array.from({ length: 45 }, (_, index) => line(index)).join("");
}

const sourcePath = (index) =>
  `services/s${index % SERVICES}/src/m${Math.floor(index / SERVICES) % 10}/f${index}.ts`;

/** A bare monorepo of 50 services in one commit. `commit(n)` adds n commits of three files each. */
export function monorepo(dir, fileCount) {
  const files = new Map([["package.json", '{ "name": "shop", "dependencies": { "react": "19" } }']]);
  for (let service = 0; service < SERVICES; service++) {
    files.set(`services/s${service}/package.json`, `{ "name": "s${service}" }`);
    if (service % 2 === 0) files.set(`services/s${service}/Dockerfile`, "FROM node:22\n");
  }
  const sources = fileCount - files.size;
  for (let index = 0; index < sources; index++) files.set(sourcePath(index), sourceText(index));

  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const record = (changes, from = "") =>
    `commit refs/heads/main\ncommitter Bench <bench@example.com> 1767225600 +0000\n${data("Change")}${from}` +
    [...changes].map(([path, text]) => `M 100644 inline ${path}\n${data(text)}`).join("");
  git(["init", "--quiet", "--bare", "--initial-branch=main", dir]);
  git(["-C", dir, "fast-import", "--quiet"], record(files));
  git(["-C", dir, "repack", "-adfq"]);

  let edits = 0;
  const edit = () => [sourcePath((++edits * 37) % sources), sourceText(fileCount + edits)];
  return {
    /** Returns the former head, and then the new commits. */
    commit(count) {
      const records = Array.from({ length: count }, (_, index) =>
        record([edit(), edit(), edit()], index === 0 ? "from refs/heads/main^0\n" : ""),
      );
      git(["-C", dir, "fast-import", "--quiet"], records.join(""));
      return git(["-C", dir, "rev-list", "--reverse", `--max-count=${count + 1}`, "main"]).split("\n");
    },
  };
}

const range = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** 50 rules, of which 45 read git. Five of those search the whole tree. */
const TESTS = [
  ...range(20, (n) => `isMaterialChange({ directories: "services/s${n}" })`),
  ...range(10, (n) => `hasFile("services/s${n}/Dockerfile")`),
  ...range(9, (n) => `hasFileContaining("services/s${n}/package.json", /"name"/)`),
  'hasFileContaining("package.json", "react")',
  ...["ts", "go", "java", "py"].map((extension) => `hasFileWithExtension("${extension}")`),
  'hasFileContaining("**/Dockerfile", /FROM golang/)',
  ...["ToDefaultBranch", 'isBranch("release/*")', 'isRepo("bench/*")', "not(FromAtomist)", "ToPublicRepo"],
];

export const RULE_COUNT = TESTS.length;

/** `extraGoal` makes a config that differs from the usual one on every push. */
export function writeConfig(file, extraGoal) {
  const sets = TESTS.map((test, n) => `rule${n}: { test: ${test}, goals: script("goal${n}", "true") },`);
  if (extraGoal) sets.push(`extra: { goals: script("${extraGoal}", "true") },`);
  const names =
    "configure, script, not, hasFile, hasFileContaining, hasFileWithExtension, isMaterialChange, " +
    "isBranch, isRepo, FromAtomist, ToDefaultBranch, ToPublicRepo";
  writeFileSync(
    file,
    `import { ${names} } from "open-sdm";
     export const configuration = configure(() => ({\n${sets.join("\n")}\n}), { name: "bench" });`,
  );
  return file;
}
