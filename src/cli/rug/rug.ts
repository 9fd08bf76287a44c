import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { folderProject } from "../../project/folder-project.js";
import type { Project } from "../../project/project.js";
import { type FileChange, loadRugArchive, type Rug, type RugArchive } from "../../rug/index.js";
import { SdmError } from "../../support/errors.js";
import { parsePairs } from "../input/pairs.js";
import { printJson } from "../print/json.js";
import { colors, columns, counted, plain, print, remark } from "../print/output.js";

export interface RugOptions {
  archive: string;
  source?: string[];
  dir: string;
  json?: boolean;
}

async function open({ archive: dir, source: sources }: RugOptions): Promise<RugArchive> {
  const archive = await loadRugArchive(dir, { sources });
  for (const warning of archive.warnings) remark(`Warning: ${plain(warning)}`);
  return archive;
}

const asJson = (rug: Rug): object => ({
  ...rug,
  parameters: Object.entries(rug.parameters).map(([name, each]) => ({
    name,
    ...each,
    pattern: each.pattern?.source,
  })),
});

export async function list(options: RugOptions): Promise<void> {
  const { manifest, dependencies, rugs, problems, warnings } = await open(options);
  const { id, version } = manifest;
  if (options.json)
    return printJson({ id, version, dependencies, rugs: rugs.map(asJson), problems, warnings });
  print(
    colors.bold(plain(`${id} ${version}`)),
    ...Object.entries(dependencies).map((each) => plain(`uses ${each.join(" ")}`)),
    ...columns(
      rugs.map(({ kind, name, description }) => [kind, name, description].map(plain)),
      "  ",
    ),
  );
  if (rugs.length === 0) print("It has no Rug that can be used.");
  for (const { file, message } of problems) remark(plain(`Cannot use ${file}: ${message}`));
}

export async function describe(name: string, options: RugOptions): Promise<void> {
  const rug = (await open(options)).find(name);
  if (options.json) return printJson(asJson(rug));
  const facts = {
    file: rug.file,
    tags: rug.tags.join(", "),
    intent: rug.intent.join(", "),
    event: rug.expression ?? "",
  };
  const parameters = Object.entries(rug.parameters).map(([key, each]) => [
    key,
    each.required
      ? "required"
      : each.defaultValue
        ? `default ${JSON.stringify(each.defaultValue)}`
        : "optional",
    [each.description ?? each.displayName, each.validInput ?? each.pattern?.source]
      .filter(Boolean)
      .join("; "),
  ]);
  const table = (rows: string[][]): string[] =>
    columns(
      rows.map((row) => row.map(plain)),
      "  ",
    );
  print(
    `${colors.bold(plain(rug.name))} (${rug.kind}): ${plain(rug.description)}`,
    ...table(Object.entries(facts).filter(([, value]) => value)),
    ...(parameters.length > 0 ? ["Parameters:", ...table(parameters)] : []),
  );
}

export async function edit(name: string, pairs: string[], options: RugOptions): Promise<void> {
  const project = folderProject(options.dir);
  const archive = await open(options);
  printChanges(
    await archive.edit(name, project, valuesFor(archive.find(name, "editor"), pairs)),
    project,
    options,
  );
}

export async function generate(
  name: string,
  projectName: string,
  pairs: string[],
  options: RugOptions,
): Promise<void> {
  if (projectName.includes("=")) {
    throw new SdmError(
      "usage",
      `Name the new project before its parameters: sdm rug generate ${plain(name)} my-project ...`,
    );
  }
  const dir = resolve(options.dir, projectName);
  if (existsSync(dir) && readdirSync(dir).length > 0) {
    throw new SdmError("usage", `${plain(dir)} is not empty. Give the project another name.`);
  }
  const archive = await open(options);
  const values = valuesFor(archive.find(name, "generator"), pairs);
  const made = mkdirSync(dir, { recursive: true });
  try {
    const project = folderProject(dir);
    printChanges(await archive.generate(name, project, values), project, options);
  } catch (error) {
    if (made) rmSync(made, { recursive: true, force: true });
    throw error;
  }
}

export async function review(name: string, pairs: string[], options: RugOptions): Promise<void> {
  const project = folderProject(options.dir);
  const archive = await open(options);
  const { comments } = await archive.review(name, project, valuesFor(archive.find(name, "reviewer"), pairs));
  if (comments.some(({ severity }) => severity === "error")) process.exitCode = 1;
  if (options.json) return printJson({ comments });
  const rows = comments.map(({ severity, detail, sourceLocation: at }) =>
    [severity, [at?.path, at?.lineFrom1].filter(Boolean).join(":"), detail].map(plain),
  );
  print(...columns(rows), counted(comments.length, "comment"));
}

export async function test(filter: string | undefined, options: RugOptions): Promise<void> {
  const results = await (await open(options)).test(filter);
  if (results.length === 0) {
    throw new SdmError(
      "usage",
      `No scenario in .atomist/tests${filter ? ` matches "${plain(filter)}"` : ""}.`,
    );
  }
  const failed = results.filter(({ failure }) => failure !== undefined).length;
  if (failed > 0) process.exitCode = 1;
  if (options.json) return printJson({ passed: results.length - failed, failed, results });
  for (const [index, { file, scenario = "the whole file", failure }] of results.entries()) {
    if (file !== results[index - 1]?.file) print(colors.bold(plain(file)));
    print(`  ${failure === undefined ? colors.green("passed") : colors.red("failed")}  ${plain(scenario)}`);
    if (failure !== undefined) print(`          ${plain(failure)}`);
  }
  print(`${results.length - failed} passed, ${failed} failed`);
}

function valuesFor(rug: Rug, pairs: string[]): Record<string, string> {
  const known = Object.keys(rug.parameters);
  const entries = Object.entries(parsePairs(pairs)).map(([key, value]) => {
    if (known.includes(key) && typeof value === "string") return [key, value] as const;
    const problem = known.includes(key) ? `${key} is given twice.` : `${rug.name} has no parameter ${key}.`;
    throw new SdmError("usage", plain(`${problem} It takes ${known.join(", ") || "none"}.`));
  });
  return Object.fromEntries(entries);
}

function printChanges(changes: FileChange[], { skippedFiles }: Project, { json }: RugOptions): void {
  if (json) return printJson({ changes, skippedFiles });
  for (const { path, reason } of skippedFiles) remark(plain(`Left ${path} alone: ${reason}.`));
  print(
    ...columns(changes.map(({ change, path }) => [change, plain(path)])),
    changes.length === 0 ? "No changes" : `${counted(changes.length, "file")} changed`,
  );
}
