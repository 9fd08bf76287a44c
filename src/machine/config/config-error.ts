import { isAbsolute, relative } from "node:path";
import { SdmError, messageOf } from "../../support/errors.js";
import { GoalSetError } from "../rules/goal-data.js";
import { locationOf } from "../source-location.js";

export interface Place {
  file: string;
  line?: number;
}

export function configError(place: Place | undefined, problem: string, cause?: unknown): SdmError {
  if (!place) return new SdmError("config", problem, { cause });
  const nearby = relative(process.cwd(), place.file);
  const file = nearby.startsWith("..") || isAbsolute(nearby) ? place.file : nearby;
  return new SdmError("config", `${file}${place.line ? `:${place.line}` : ""}: ${problem}`, { cause });
}

/** For whatever a config's code threw. `fallback` is used if the stack has none of that code. */
export function thrownByConfig(error: unknown, fallback: Place | undefined): SdmError {
  const place = error instanceof GoalSetError ? error.location : locationOf(error);
  const { name } = Object(error) as { name?: unknown };
  const kind = typeof name === "string" && !["Error", "SdmError"].includes(name) ? `${name}: ` : "";
  return configError(place ?? fallback, `${kind}${messageOf(error)}`, error);
}
