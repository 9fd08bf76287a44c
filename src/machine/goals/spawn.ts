import { constants } from "node:os";
import { resolve } from "node:path";
import { StringDecoder } from "node:string_decoder";
import { SdmError } from "../../support/errors.js";
import { cleanEnvironment, runProcess, type ProcessOptions } from "../../support/process/run.js";
import { describeDuration } from "../describe-value.js";
import { scopeOfFolder, scopeOfLog, type GoalScope } from "../execution/goal-scope.js";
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
  /** Ends the program early. */
  signal?: AbortSignal;
  /** For `spawn`: gets standard output as it comes, which also goes to the log. */
  onStdout?(this: void, text: string): void;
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
  { cwd, env, input, signal: stop, timeout = scope ? undefined : STANDALONE_TIMEOUT_MS }: SpawnOptions,
  output: Output,
): Promise<SpawnResult> {
  const limit = new AbortController();
  const expire = (ms: number): void =>
    limit.abort(new SdmError("timeout", `${command} timed out after ${describeDuration(ms)}.`));
  const timer = timeout === undefined ? undefined : setTimeout(expire, timeout, timeout);
  // A log of the caller's own must not be a way out of the sandbox.
  const owner = scope ?? (cwd === undefined ? undefined : scopeOfFolder(cwd));
  const sandbox = owner?.sandbox;
  const base = sandbox?.environment(cleanEnvironment()) ?? cleanEnvironment();
  const running = (sandbox?.run ?? runProcess)(command, args, {
    cwd,
    input,
    ...output,
    env: { ...base, ...scope?.env, ...scope?.secrets, ...env },
    signal: AbortSignal.any([limit.signal, owner?.signal, stop].filter((one) => one !== undefined)),
  });
  owner?.own(running);
  const { code, signal } = await running.finally(() => clearTimeout(timer));
  if (signal === null) return { code: code ?? 1 };
  return { code: 128 + constants.signals[signal as NodeJS.Signals], signal };
}

/**
 * Runs a program, with no shell, and writes its output to a log. Resolves even if its code is not 0.
 * Given a goal's `progressLog`, the process gets that goal's environment, secrets and sandbox, and ends with it.
 * With any other log, it is still confined if `cwd` is in a sandboxed goal's working copy.
 */
export async function spawnLog(
  command: string,
  args: readonly string[],
  options: SpawnOptions & { log: Pick<ProgressLog, "write"> },
): Promise<SpawnResult> {
  const scope = scopeOfLog(options.log);
  using stdout = scope ? goalLogWriter(scope) : textWriter(options.log);
  using stderr = scope ? goalLogWriter(scope) : textWriter(options.log);
  const decoder = new StringDecoder();
  const onStdout = (chunk: Buffer): void => {
    stdout.write(chunk);
    options.onStdout?.(decoder.write(chunk));
  };
  return await run(scope, command, args, options, { onStdout, onStderr: stderr.write });
}

interface Writer extends Disposable {
  write(this: void, chunk: Buffer): void;
}

/** Masks one stream by itself, since another may write between the two halves of a secret. */
function goalLogWriter(scope: GoalScope): Writer {
  const stream = scope.masker.stream();
  return {
    write: (chunk) => scope.writeOutput(stream.write(chunk)),
    [Symbol.dispose]: () => scope.writeOutput(stream.end()),
  };
}

function textWriter(log: Pick<ProgressLog, "write">): Writer {
  const decoder = new StringDecoder();
  return { write: (chunk) => log.write(decoder.write(chunk)), [Symbol.dispose]: () => undefined };
}

/** Runs a program, with no shell, and returns its output. Rejects if its code is not 0. */
async function execInGoal(
  scope: GoalScope | undefined,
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
  const output = result.stderr || result.stdout;
  const complaint = (scope?.masker.text(output) ?? output).trim().slice(-2000);
  const message = `${command} exited with code ${code}.${complaint && `\n${complaint}`}`;
  throw Object.assign(new SdmError("failed", message), result, { status: code });
}

/** Runs programs in a working copy, with no shell. */
export interface Programs {
  /** Logs the program's output. Resolves even if its code is not 0. */
  spawn(this: void, command: string, args?: readonly string[], options?: SpawnOptions): Promise<SpawnResult>;
  /** Returns the program's output. Rejects if its code is not 0. */
  exec(this: void, command: string, args?: readonly string[], options?: SpawnOptions): Promise<ExecResult>;
}

export function programsIn(dir: string, log: Pick<ProgressLog, "write">, signal?: AbortSignal): Programs {
  const here = (options?: SpawnOptions): SpawnOptions => ({
    signal,
    ...options,
    cwd: resolve(dir, options?.cwd ?? ""),
  });
  return {
    spawn: (command, args = [], options) => spawnLog(command, args, { ...here(options), log }),
    exec: (command, args = [], options) => execInGoal(scopeOfLog(log), command, args, here(options)),
  };
}
