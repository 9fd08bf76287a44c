import { dirname, isAbsolute, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

export interface SourceLocation {
  file: string;
  line: number;
}

const ownCode = dirname(dirname(fileURLToPath(import.meta.url))) + sep;

/** The line of the user's code that led to this call. */
export const callerLocation = (): SourceLocation | undefined => locationOf(new Error());

/** The innermost line of the user's code in an error's stack. */
export function locationOf(error: unknown): SourceLocation | undefined {
  const stack = (error as Error | null | undefined)?.stack;
  for (const frame of typeof stack === "string" ? stack.split("\n") : []) {
    const [, place, line] = /^\s+at (?:async )?(?:[^(/]*\()?(.+):(\d+):\d+\)?$/.exec(frame) ?? [];
    const file = place?.startsWith("file://") ? fileURLToPath(place) : place;
    if (file && isAbsolute(file) && !file.startsWith(ownCode) && !file.includes(`${sep}node_modules${sep}`)) {
      return { file, line: Number(line) };
    }
  }
  return undefined;
}

export const formatLocation = (location: SourceLocation | undefined, baseDir: string): string | undefined =>
  location && `${relative(baseDir, location.file)}:${location.line}`;
