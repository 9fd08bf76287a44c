import { constants } from "node:os";
import { StringDecoder } from "node:string_decoder";
import { SdmError } from "../../support/errors.js";
import { cleanEnvironment, runProcess, type ProcessOptions } from "../../support/process.js";
import { describeDuration } from "../describe-value.js";
import { scopeOfLog, type GoalScope } from "../execution/goal-scope.js";
import type { ProgressLog } from "./goal-invocation.js";

const STANDALONE_TIMEOUT_MS = 600_000;
const MAX_CAPTURED_BYTES = 16 * 1024 * 1024;

export interface SpawnOptions {
  cwd?: string;
  /** Added to a clean environment and what the goal declares. */
  env?: Record<string, string | undefined>;
  /** Text for standard input. */
  input?: string;
  /** In milliseconds. By default the goal's own timeout applies, and 10 minutes outside a goal. */
  timeout?: number;
}

export interface SpawnResult {
  /** For a process that a signal ended, 128 plus the signal's number, as in a shell. */
  code: number;
  signal?: string;
}

export interface ExecResult {
  stdout: string;
  stderr: string;
}

type Output = Pick<ProcessOptions, "onStdout" | "onStderr">;

async function run(
  scope: GoalScope | undefined,
  command: string,
  args: readonly string[],
  { cwd, env, input, timeout = scope ? undefined : STANDALONE_TIMEOUT_MS }: SpawnOptions,
  output: Output,
): Promise<SpawnResult> {
  const limit = new AbortController();
  const expire = (ms: number): void =>
    limit.abort(new SdmError("timeout", `${command} timed out after ${describeDuration(ms)}.`));
  const timer = timeout === undefined ? undefined : setTimeout(expire, timeout, timeout);
  const running = runProcess(command, args, {
    cwd,
    input,
    ...output,
    env: { ...cleanEnvironment(), ...scope?.env, ...env },
    signal: scope ? AbortSignal.any([scope.signal, limit.signal]) : limit.signal,
  });
  scope?.own(running);
  const { code, signal } = await running.finally(() => clearTimeout(timer));
  if (signal === null) return { code: code ?? 1 };
  return { code: 128 + constants.signals[signal as NodeJS.Signals], signal };
}

/**
 * Runs a program, with no shell, and writes its output to a log. Resolves even if its code is not 0.
 * Given a goal's `progressLog`, the process gets that goal's environment and ends with it.
 */
export async function spawnLog(
  command: string,
  args: readonly string[],
  options: SpawnOptions & { log: Pick<ProgressLog, "write"> },
): Promise<SpawnResult> {
  const scope = scopeOfLog(options.log);
  const writer = (): ((chunk: Buffer) => void) => {
    if (scope) return (chunk) => scope.writeOutput(chunk);
    const decoder = new StringDecoder();
    return (chunk) => options.log.write(decoder.write(chunk));
  };
  return run(scope, command, args, options, { onStdout: writer(), onStderr: writer() });
}

/** Runs a program, with no shell, and returns its output. Rejects if its code is not 0. */
export async function execInGoal(
  scope: GoalScope,
  command: string,
  args: readonly string[],
  options: SpawnOptions,
): Promise<ExecResult> {
  const stdout: Buffer[] = [];
  const stderr: Buffer[] = [];
  let bytes = 0;
  const into = (chunks: Buffer[]) => (chunk: Buffer) => {
    bytes += chunk.length;
    if (bytes <= MAX_CAPTURED_BYTES) return chunks.push(chunk);
    throw new SdmError("too-large", `${command} printed over 16 MiB, which exec cannot hold. Use spawn.`);
  };
  const { code } = await run(scope, command, args, options, {
    onStdout: into(stdout),
    onStderr: into(stderr),
  });
  const result = { stdout: Buffer.concat(stdout).toString(), stderr: Buffer.concat(stderr).toString() };
  if (code === 0) return result;
  const complaint = (result.stderr || result.stdout).trim().slice(-2000);
  const message = `${command} exited with code ${code}.${complaint && `\n${complaint}`}`;
  throw Object.assign(new SdmError("failed", message), result, { status: code });
}
