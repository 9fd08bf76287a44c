import { codeOf, SdmError } from "../support/errors.js";
import { runProcess, type RunProcess } from "../support/process/run.js";
import { type Environment, isolatedEnvironment } from "./environment.js";
import { withoutCredentials } from "./names.js";

export interface GitOptions {
  /** Default: the root folder, so that git finds no repository by accident. */
  cwd?: string;
  gitDir?: string;
  /** Default: `isolatedEnvironment()`. */
  env?: Environment;
  input?: string;
  signal?: AbortSignal;
  /** Starts git in another way, such as in a sandbox. */
  run?: RunProcess;
}

export interface GitResult {
  code: number | null;
  stdout: string;
  stderr: string;
}

const MAX_STDOUT_BYTES = 256 * 1024 * 1024;
const MAX_STDERR_CHARACTERS = 16 * 1024;

/** Runs git, and leaves its exit code to the caller. */
export async function tryGit(args: readonly string[], options: GitOptions = {}): Promise<GitResult> {
  const stdout: Buffer[] = [];
  let size = 0;
  let stderr = "";
  const { run = runProcess } = options;
  const { code } = await run("git", args, {
    cwd: options.cwd ?? "/",
    env: { ...(options.env ?? isolatedEnvironment()), GIT_DIR: options.gitDir },
    input: options.input,
    signal: options.signal,
    graceMs: 1000,
    onStdout(chunk) {
      size += chunk.length;
      if (size > MAX_STDOUT_BYTES) throw new SdmError("too-large", `git ${args[0]} printed over 256 MB.`);
      stdout.push(chunk);
    },
    onStderr: (chunk) => (stderr = (stderr + chunk.toString()).slice(-MAX_STDERR_CHARACTERS)),
  }).catch((error: unknown) => {
    throw codeOf(error) === "not-found" && error !== options.signal?.reason ? gitMissing(error) : error;
  });
  return { code, stdout: Buffer.concat(stdout).toString(), stderr };
}

/** Runs git, and returns what it printed. */
export async function git(args: readonly string[], options?: GitOptions): Promise<string> {
  const result = await tryGit(args, options);
  if (result.code !== 0) throw gitFailure(`git ${args[0]} failed`, result);
  return result.stdout;
}

/** Runs a git command whose exit code 1 means "there is none", and returns its one line. */
export async function gitLookup(args: readonly string[], options?: GitOptions): Promise<string | undefined> {
  const result = await tryGit(args, options);
  if (result.code === 1) return undefined;
  if (result.code !== 0) throw gitFailure(`git ${args[0]} failed`, result);
  return result.stdout.replace(/\n$/, "");
}

export function gitMissing(cause: unknown): SdmError {
  return new SdmError("config", "Cannot find git. Install git 2.32 or later, and put it on PATH.", { cause });
}

export function gitFailure(what: string, result: GitResult): SdmError {
  return isDiskFull(result)
    ? diskFull(what)
    : new SdmError("failed", `${what}: ${complaintOf(result) || `exit code ${result.code}`}`);
}

/** Git has one exit code for all faults, so its words, held to English by LC_ALL, are all there is. */
export function isDiskFull({ stderr }: GitResult): boolean {
  return /^(?!remote:).*(No space left on device|quota exceeded|Out of diskspace)/im.test(stderr);
}

export function complaintOf({ stderr }: GitResult): string {
  const lines = withoutCredentials(stderr)
    .split(/[\r\n]+/)
    .map((line) => line.replace(/^(fatal|error): /, "").trim())
    .filter((line) => line !== "" && !line.startsWith("hint:"));
  return lines.slice(-8).join(" ");
}

function diskFull(what: string, cause?: unknown): SdmError {
  return new SdmError("disk-full", `${what}: the disk is full. Free some space and try again.`, { cause });
}

/** Gives a full disk its own code, and returns any other error as it is. */
export function explainDiskError(what: string, error: unknown): unknown {
  return codeOf(error) === "ENOSPC" || codeOf(error) === "EDQUOT" ? diskFull(what, error) : error;
}
