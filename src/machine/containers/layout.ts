import { constants } from "node:fs";
import { lstat, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { git, type GitOptions } from "../../git/run-git.js";
import { SdmError, codeOf } from "../../support/errors.js";
import type { ExecuteGoalResult } from "../goals/goal-invocation.js";

/** Every container of a goal sees the same three folders in it. */
export const ROOT_DIR = "/atm";
export const FOLDERS = ["home", "input", "output"] as const;
export const HOME_DIR = `${ROOT_DIR}/home`;
export const INPUT_DIR = `${ROOT_DIR}/input`;
export const OUTPUT_DIR = `${ROOT_DIR}/output`;
export const GOAL_FILE = "goal.json";
export const RESULT_FILE = "result.json";

const MAX_RESULT_BYTES = 1024 * 1024;

/** A working copy borrows its objects from a mirror, which no container can see. */
export async function stopBorrowing(
  workingCopy: string,
  options?: Pick<GitOptions, "signal" | "run">,
): Promise<void> {
  const gitDir = join(workingCopy, ".git");
  await git(["repack", "-a", "-d", "-q", "--window=0"], { ...options, cwd: workingCopy, gitDir });
  await rm(join(gitDir, "objects", "info", "alternates"), { force: true });
}

/** What the containers wrote to `$ATOMIST_RESULT`, if anything. Its fields are checked as any result's are. */
export async function readResult(outputDir: string): Promise<ExecuteGoalResult> {
  const refuse = (problem: string): SdmError =>
    new SdmError("invalid", `The result file ${OUTPUT_DIR}/${RESULT_FILE} ${problem}.`);
  const file = join(outputDir, RESULT_FILE);
  const stats = await lstat(file).catch((error: unknown) => {
    if (codeOf(error) !== "ENOENT") throw error;
  });
  if (!stats) return {};
  // A link would be followed here, outside the container.
  if (!stats.isFile()) throw refuse("must be a plain file");
  if (stats.size > MAX_RESULT_BYTES) throw refuse("is over 1 MiB");
  const bytes = await readFile(file, { flag: constants.O_RDONLY | constants.O_NOFOLLOW });
  const text = bytes.toString().trim();
  let value: unknown;
  try {
    value = text === "" ? {} : JSON.parse(text);
  } catch {
    // The parser's message quotes a few characters, and a part of a secret would not be masked.
    throw refuse("is not JSON");
  }
  if (typeof value === "object" && value && !Array.isArray(value)) return value;
  throw refuse('must hold an object, such as {"description": "Done"}');
}

export function failureOf(name: string, code: number, outOfMemory: boolean): ExecuteGoalResult {
  const how = outOfMemory ? "ran out of memory" : `exited with code ${code}`;
  return { code, message: `Container ${name} ${how}` };
}
