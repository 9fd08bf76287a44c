import { statSync } from "node:fs";
import { readText } from "../../machine/config/read-text.js";
import { ApplySkillsDocument, SkillConfigurationsDocument } from "../../protocol/generated/cli.js";
import { labelOfConfiguration } from "../../protocol/skills.js";
import { SdmError, codeOf } from "../../support/errors.js";
import { printJson } from "../print/json.js";
import { colors, counted, plain, print } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { parseSkillsFile, skillsFile } from "./skills-file.js";

export interface ApplyOptions extends HubOptions {
  prune?: boolean;
  preview?: boolean;
}

const MAX_FILE_BYTES = 1024 * 1024;

const marks = { added: colors.green("+"), changed: colors.yellow("~"), removed: colors.red("-") };

export async function exportSkills(options: HubOptions): Promise<void> {
  const { SkillConfiguration } = await findHub(options).graph.request(SkillConfigurationsDocument, {});
  process.stdout.write(skillsFile(SkillConfiguration));
}

export async function applySkills(path: string, options: ApplyOptions): Promise<void> {
  const { prune, preview: dryRun } = options;
  const configurations = parseSkillsFile(path, read(path));
  const { applySkillConfigurations: changes } = await findHub(options).graph.request(ApplySkillsDocument, {
    configurations,
    prune,
    dryRun,
  });
  if (options.json) return printJson({ applied: !dryRun, changes });
  if (changes.length === 0) return print("Nothing to change.");
  for (const change of changes)
    print(
      `${marks[change.kind]} ${labelOfConfiguration(change)}`,
      ...change.details.map((line) => `    ${plain(line)}`),
    );
  print(`${dryRun ? "Would make" : "Made"} ${counted(changes.length, "change")}.`);
}

function read(path: string): string {
  let text: string | undefined;
  try {
    if (statSync(path).size <= MAX_FILE_BYTES) text = readText(path);
  } catch (error) {
    throw new SdmError("usage", `Cannot read ${path} (${codeOf(error)}).`);
  }
  if (text === undefined)
    throw new SdmError("usage", `${path} is over 1 MiB, the limit for a file of skills.`);
  if (text.includes("\uFFFD")) throw new SdmError("usage", `${path} is not UTF-8. Save it as UTF-8.`);
  return text;
}
