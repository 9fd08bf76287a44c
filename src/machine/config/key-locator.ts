import { existsSync } from "node:fs";
import type { SourceLocation } from "../source-location.js";
import { readText } from "./read-text.js";

/**
 * Finds where the keys of the goal sets stand, which no stack trace shows, by reading on from the
 * `configure` call. A key that is computed or written elsewhere gets the line of that call.
 */
export function keyLocator(call: SourceLocation | undefined): (key: string) => SourceLocation | undefined {
  if (!call || !existsSync(call.file)) return () => call;
  const lines = readText(call.file).split("\n");
  let from = call.line - 1;
  return (key) => {
    const literal = key.replace(/[^\w]/g, "\\$&");
    const opening = new RegExp(`(^|[{,])\\s*["']?${literal}["']?\\s*:\\s*\\{`);
    const index = lines.findIndex((line, at) => at >= from && opening.test(line));
    if (index === -1) return call;
    from = index;
    return { file: call.file, line: index + 1 };
  };
}
