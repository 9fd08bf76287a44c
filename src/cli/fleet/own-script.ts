import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { shellWord } from "../print/output.js";

const FIRST_PATH = /^(?:'(\.{0,2}\/[^']+)'|"(\.{0,2}\/[^"$`]+)"|(\.{0,2}\/[^\s;&|]+))/;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The command line runs in a working copy, where a relative path to the user's own script would lead nowhere. */
export function withOwnScript(line: string): string {
  // The user's shell has taken the quotes off a path with spaces.
  if (FIRST_PATH.test(line) && isFile(line)) return shellWord(runnable(resolve(line)));
  return line.replace(FIRST_PATH, (word, single?: string, double?: string) => {
    const path = single ?? double ?? word;
    return isFile(path) ? shellWord(runnable(resolve(path))) : word;
  });
}

/** The file itself, or a copy without the byte order mark and CRLF that would keep it from running. */
function runnable(file: string): string {
  const text = readFileSync(file, "latin1");
  const tidy = text.replace(/^\xef\xbb\xbf/, "").replaceAll("\r\n", "\n");
  const isScript = tidy.startsWith("#!") || file.endsWith(".sh");
  if (!isScript || !/^(\xef\xbb\xbf|[^\n]*\r\n)/.test(text)) return file;
  const dir = mkdtempSync(join(tmpdir(), "sdm-"));
  process.once("exit", () => rmSync(dir, { recursive: true, force: true }));
  const copy = join(dir, basename(file));
  writeFileSync(copy, tidy, { encoding: "latin1", mode: 0o700 });
  return copy;
}
