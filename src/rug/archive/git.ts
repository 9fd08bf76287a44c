import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { SdmError } from "../../index.js";

const GIT_TIMEOUT_MS = 300_000;

/** What git ignores in a folder, if it is in a working tree. A folder's path ends with a slash. */
export async function ignoredIn(dir: string): Promise<string[]> {
  const args = ["-C", dir, "ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  return (await git(dir, args).catch(() => "")).split("\0");
}

export const withoutLogin = (text: string): string => text.replace(/(?<=:\/\/)[^/\s]*@/g, "");

/** Runs git with the user's own settings and credentials. `url` is for the error. */
export async function git(url: string, args: string[]): Promise<string> {
  // Inside a git hook, these would point git at the hook's repository.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  try {
    const options = {
      env: { ...env, GIT_TERMINAL_PROMPT: "0" },
      timeout: GIT_TIMEOUT_MS,
      maxBuffer: 2 ** 26,
    };
    return (await promisify(execFile)("git", args, options)).stdout;
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    throw new SdmError(
      "unavailable",
      withoutLogin(`Cannot read the tags of ${url}: ${stderr?.trim() || message}`),
    );
  }
}
