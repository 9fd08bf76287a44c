import { basename, join } from "node:path";
import { AstBuilder, compile, GherkinClassicTokenMatcher, Parser } from "@cucumber/gherkin";
import { IdGenerator, type Pickle, type PickleStep } from "@cucumber/messages";
import { collectSteps, type Keyword, type StepDefinition, StepResult } from "../api/steps.js";
import { type Archive, RugFailure } from "../archive/archive.js";
import { sourceFiles } from "../archive/find-rugs.js";
import { javaRegex } from "../model/java-regex.js";
import { refusingOthers } from "../model/members.js";
import { ABORTED, builtInSteps } from "./built-in-steps.js";
import { World } from "./world.js";

export interface ScenarioResult {
  file: string;
  /** Absent when the whole file cannot be run. */
  scenario?: string;
  /** Absent when it passed. */
  failure?: string;
}

type Defined = StepDefinition & { file?: string };

const KEYWORDS: Record<string, Keyword> = { Context: "Given", Action: "When", Outcome: "Then" };
/** Step modules are run once, so what they define is kept. */
const definitions = new WeakMap<Archive, Map<string, Defined[] | string>>();

export function runFeatures(archive: Archive, filter = ""): ScenarioResult[] {
  const paths = archive.files.paths(".atomist/tests");
  const modules =
    definitions.get(archive) ?? new Map(sourceFiles(paths).map((file) => [file, stepsOf(archive, file)]));
  definitions.set(archive, modules);
  const steps = [...modules.values()].flatMap((found) => (typeof found === "string" ? [] : found));
  const isWanted = (text: string): boolean => text.toLowerCase().includes(filter.toLowerCase());

  return paths.flatMap((file): ScenarioResult[] => {
    const loaded = modules.get(file);
    if (typeof loaded === "string") return isWanted(file) ? [{ file, failure: loaded }] : [];
    if (file.endsWith(".rt") && isWanted(file)) {
      return [
        {
          file,
          failure: "Tests in the Rug DSL (.rt files) are not supported by this Rug runtime. Write a feature.",
        },
      ];
    }
    if (!/\.feature$/i.test(file)) return [];
    try {
      const known = [...nearestFirst(steps, file), ...builtInSteps];
      return scenariosOf(archive.files.read(file), file)
        .filter(({ name }) => isWanted(file) || isWanted(name))
        .map((scenario) => ({ file, scenario: scenario.name, failure: run(archive, scenario, known) }));
    } catch (error) {
      return isWanted(file) ? [{ file, failure: (error as Error).message }] : [];
    }
  });
}

/** Gives the reason instead, if the module cannot be loaded. */
function stepsOf({ loader }: Archive, file: string): Defined[] | string {
  try {
    return collectSteps(() => loader.load(join(loader.dir, file))).map((step) => ({ ...step, file }));
  } catch (error) {
    return loader.explain(error);
  }
}

function scenariosOf(text: string, file: string): readonly Pickle[] {
  const newId = IdGenerator.incrementing();
  const parser = new Parser(new AstBuilder(newId), new GherkinClassicTokenMatcher());
  const scenarios = compile(parser.parse(text.replace(/\r\n?/g, "\n")), file, newId);
  if (scenarios.length === 0) throw new Error('It has no scenario. Start each with "Scenario:".');
  return scenarios;
}

/** Where two modules define one step, `AddLicenseTest.feature` gets that of `AddLicenseSteps.ts`. */
function nearestFirst(steps: Defined[], feature: string): Defined[] {
  const stemOf = (file = ""): string => basename(file).replace(/(Tests?|Steps)?\.\w+$/, "");
  const subject = feature.startsWith(".atomist/tests/handlers/") ? "handler" : "project";
  const nearness = (step: Defined): number =>
    Number(stemOf(step.file) === stemOf(feature)) * 2 + Number(step.subject === subject);
  return steps.toSorted((a, b) => nearness(b) - nearness(a));
}

/** Gives the reason that it failed. */
function run(archive: Archive, scenario: Pickle, steps: Defined[]): string | undefined {
  if (scenario.steps.length === 0) return 'It has no step. Start each with "Given", "When" or "Then".';
  const world = new World(archive);
  const mayAbort = scenario.steps.some(({ text }) => text === ABORTED);
  for (const step of scenario.steps) {
    const keyword = KEYWORDS[step.type ?? ""];
    const line = `${keyword ?? "*"} ${step.text}`;
    const found = definitionOf(step, keyword, steps);
    if (!found)
      return `${line.replaceAll("\u00a0", "<no-break space>")}: no module in .atomist/tests defines this step.`;
    const isCheck = found.keyword === "Then";
    if (world.aborted !== undefined && !isCheck) continue;
    try {
      const subjects = [
        ...(found.subject === "project" ? [world.project] : []),
        refusingOthers("ScenarioWorld", world),
      ];
      const result = archive.limited(() => found.run(...([...subjects, ...found.args] as never[])));
      if (
        !isCheck ||
        result === undefined ||
        result === true ||
        (result instanceof StepResult && result.result)
      )
        continue;
      const why = result instanceof StepResult ? result.message : world.invalidParameters()?.message;
      return `${line}: ${why ?? "this is not so."}`;
    } catch (error) {
      world.aborted = error instanceof RugFailure ? error.message : archive.loader.explain(error);
      if (isCheck || !mayAbort) return `${line}: ${world.aborted}`;
    }
  }
  return undefined;
}

function definitionOf({ text, argument }: PickleStep, keyword: Keyword | undefined, steps: Defined[]) {
  const rows = argument?.dataTable?.rows.map(({ cells }) => cells.map(({ value }) => value));
  const attached = [argument?.docString?.content, rows].filter((each) => each !== undefined);
  for (const step of steps.filter((each) => !keyword || each.keyword === keyword)) {
    const groups = step.pattern === text ? [] : groupsOf(step.pattern, text);
    if (groups) return { ...step, args: [...groups, ...attached] };
  }
  return undefined;
}

function groupsOf(pattern: string, text: string): string[] | undefined {
  try {
    return javaRegex(pattern, { whole: true }).exec(text)?.slice(1);
  } catch {
    // It is plain text that only looks like a pattern.
    return undefined;
  }
}
