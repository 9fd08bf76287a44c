import { type Keyword, type StepDefinition, StepResult } from "../api/steps.js";
import type { RugProject } from "../model/project.js";
import type { World } from "./world.js";

export const ABORTED = "the scenario aborted";

type Run = (project: RugProject, world: World, path: string, text: string) => unknown;

const STEPS: [Keyword, string, Run][] = [
  ["Given", "nothing", () => undefined],
  ["Given", "an empty project", (project) => project.deleteDirectory("")],
  ["Given", "the archive root", (_, world) => world.startFromArchive({ withRugs: true })],
  ["Given", "archive non Atomist content", (_, world) => world.startFromArchive({ withRugs: false })],
  ["Then", "changes were made", (_, world) => world.modificationsMade()],
  ["Then", "no changes were made", (_, world) => !world.modificationsMade()],
  ["Then", "(?:handler )?parameters were valid", (_, world) => !world.invalidParameters()],
  ["Then", "(?:handler )?parameters were invalid", (_, world) => Boolean(world.invalidParameters())],
  ["Then", "file at (\\S+) should exist", (project, _, path) => project.fileExists(path)],
  ["Then", "file at (\\S+) should not exist", (project, _, path) => !project.fileExists(path)],
  [
    "Then",
    "file at (\\S+) should contain (.*)",
    (project, _, path, text) => project.fileContains(path, text),
  ],
  ["Then", ABORTED, (_, world) => world.aborted !== undefined || StepResult.Failure("no step threw.")],
];

export const builtInSteps: StepDefinition[] = STEPS.map(([keyword, pattern, run]) => ({
  subject: "project",
  keyword,
  pattern,
  run,
}));
