import { refusingOthers, unsupported } from "../model/members.js";
import { decorators } from "./decorators.js";
import { handlers } from "./handlers.js";
import {
  PathExpression,
  Pattern,
  Result,
  ReviewComment,
  ReviewResult,
  Severity,
  Status,
} from "./operations.js";
import { stepFunctions, StepResult } from "./steps.js";

const PACKAGE = "@atomist/rug";

const MODULES = new Map<string, object>([
  ["operations/Decorators", decorators],
  ["operations/RugOperation", { Pattern, ReviewResult, ReviewComment, Severity, Result, Status }],
  ["operations/Handlers", handlers],
  ["tree/PathExpression", { PathExpression }],
  ["test/project/Core", stepFunctions("project")],
  ["test/handler/Core", stepFunctions("handler")],
  ["test/Result", { Result: StepResult }],
]);
const ONLY_TYPES = /^(model\/\w+|operations\/Project(Editor|Generator|Reviewer))$/;

export const isRugModule = (name: string): boolean => name === PACKAGE || name.startsWith(`${PACKAGE}/`);

/** Our own version of one of the modules of `@atomist/rug`. An installed copy is never loaded. */
export function rugModule(name: string): object {
  const path = name.slice(PACKAGE.length + 1).replace(/\.js$/, "");
  const exports = MODULES.get(path) ?? (ONLY_TYPES.test(path) ? {} : undefined);
  if (!exports) throw unsupported(`The module ${name}`);
  return refusingOthers(name, { ...exports });
}
