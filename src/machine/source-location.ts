import { dirname, isAbsolute, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

export interface SourceLocation {
  file: string;
  line: number;
}

const FRAMES_TO_SEARCH = 25;
const ownCode = dirname(dirname(fileURLToPath(import.meta.url))) + sep;
/** These run a config, so a frame beyond them is their caller's. The build may add a digit to a name. */
const configRunners = /^\s+at (async )?(runBundle|loadConfig|runDefinition|assembleMachine)\d*\b/;

/** The line of the user's code that led to this call. */
export function callerLocation(): SourceLocation | undefined {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = FRAMES_TO_SEARCH;
  const here = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return locationOf(here);
}

/** The innermost line of the user's code in an error's stack. */
export function locationOf(error: unknown): SourceLocation | undefined {
  const stack = (error as Error | null | undefined)?.stack;
  for (const frame of typeof stack === "string" ? stack.split("\n") : []) {
    const [, place, line] = /^\s+at (?:async )?(?:[^(/]*\()?(.+):(\d+):\d+\)?$/.exec(frame) ?? [];
    const file = place?.startsWith("file://") ? fileURLToPath(place) : place;
    if (!file || !isAbsolute(file)) continue;
    if (file.startsWith(ownCode)) {
      if (configRunners.test(frame)) return undefined;
    } else if (!isLibrary(file)) {
      return { file, line: Number(line) };
    }
  }
  return undefined;
}

/** Not a TypeScript file: the demo's config stands in `node_modules` once the package is installed. */
const isLibrary = (file: string): boolean =>
  file.includes(`${sep}node_modules${sep}`) && !file.endsWith(".ts");

export const formatLocation = (location: SourceLocation | undefined, baseDir: string): string | undefined =>
  location && `${relative(baseDir, location.file)}:${location.line}`;
