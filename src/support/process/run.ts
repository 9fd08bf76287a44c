import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Writable } from "node:stream";
import { codeOf, messageOf, SdmError } from "../errors.js";
import { type OutputListener, relayOutput } from "./output.js";
import { endGroup, endTree, TREE_VARIABLE } from "./tree.js";
import { guardTree } from "./watchdog.js";
import { settledWithin, unlessAborted } from "../waiting.js";

export { cleanEnvironment } from "./environment.js";

export interface ProcessOptions {
  cwd?: string;
  /** The complete environment: nothing is inherited. */
  env: Record<string, string | undefined>;
  signal?: AbortSignal;
  /** The time between SIGTERM and SIGKILL. Default 5000. */
  graceMs?: number;
  /** Without it, standard input is empty. */
  input?: string | Uint8Array;
  /** What the program can read from file descriptor 3. */
  extraInput?: string;
  /** The program only minds others, and kills them when it ends. SIGTERM goes to those, so that they get their grace. */
  supervises?: boolean;
  onStdout?: OutputListener;
  onStderr?: OutputListener;
}

export interface ProcessResult {
  code: number | null;
  signal: string | null;
}

export type RunProcess = typeof runProcess;

export const DEFAULT_GRACE_MS = 5000;
/** Lets a background `tee` pass on its last lines. */
const LAST_OUTPUT_MS = 100;
const BACKGROUND_GRACE_MS = 500;
const STALLED_LISTENER_MS = 1000;

/**
 * Runs a program in a process group of its own, which ends when the program does, or when we do.
 * An abort, or a listener that throws, rejects only after every process that it started is gone.
 */
export async function runProcess(
  command: string,
  args: readonly string[],
  options: ProcessOptions,
): Promise<ProcessResult> {
  const { signal, graceMs = DEFAULT_GRACE_MS } = options;
  signal?.throwIfAborted();
  const marker = randomUUID();
  using guard = guardTree(marker);
  const child = start(command, args, options, marker);
  if (child.pid === undefined) throw cannotStart(command, options, (await once(child, "error"))[0]);
  const tree = { group: child.pid, marker, supervised: options.supervises };
  guard.started(tree.group);

  // A program may end without reading its input.
  child.stdin?.on("error", () => undefined).end(options.input);
  (child.stdio[3] as Writable | undefined)?.on("error", () => undefined).end(options.extraInput);
  const exited = new Promise<ProcessResult>((resolve) => {
    child.once("exit", (code, signal) => resolve({ code, signal }));
  });
  const outputs = [relayOutput(child.stdout, options.onStdout), relayOutput(child.stderr, options.onStderr)];
  const listenerFailed = Promise.race(outputs.map((output) => output.failed));
  const drain = () => settledWithin(Promise.all(outputs.map((output) => output.drain())), LAST_OUTPUT_MS);
  const close = () => Promise.all(outputs.map((output) => output.close()));

  try {
    const result = await unlessAborted(Promise.race([exited, listenerFailed]), signal);
    await drain();
    await (tree.supervised ? endTree(tree, 0) : endGroup(tree, Math.min(graceMs, BACKGROUND_GRACE_MS)));
    await drain();
    await unlessAborted(close(), signal);
    return result;
  } catch (error) {
    await endTree(tree, graceMs);
    await drain();
    await settledWithin(close(), STALLED_LISTENER_MS);
    throw error;
  } finally {
    child.stdin?.destroy();
    child.stdio[3]?.destroy();
  }
}

function start(command: string, args: readonly string[], options: ProcessOptions, marker: string) {
  try {
    return spawn(command, args, {
      cwd: options.cwd,
      env: { ...options.env, [TREE_VARIABLE]: marker },
      detached: true,
      stdio: [options.input, options.onStdout, options.onStderr, options.extraInput].map((use) =>
        use === undefined ? "ignore" : "pipe",
      ),
    });
  } catch (error) {
    throw cannotStart(command, options, error);
  }
}

function cannotStart(command: string, { cwd, env }: ProcessOptions, cause: unknown): SdmError {
  const refuse = (code: SdmError["code"], reason: string) =>
    new SdmError(code, `Cannot run ${command}: ${reason}`, { cause });
  if (cwd !== undefined && !existsSync(cwd)) return refuse("failed", `the folder ${cwd} does not exist.`);
  // A folder on PATH that we may not enter turns "not found" into "permission denied".
  const isAbsent =
    !command.includes("/") && !env.PATH?.split(":").some((dir) => existsSync(join(dir, command)));
  switch (codeOf(cause) === "EACCES" && isAbsent ? "ENOENT" : codeOf(cause)) {
    case "ENOENT":
      return refuse("not-found", "no such program. Install it, or add its folder to PATH.");
    case "EACCES":
      return refuse("forbidden", "permission denied. Make it executable with chmod +x.");
    case "E2BIG":
      return refuse("too-large", "its arguments and environment are too long. Pass large values in a file.");
    case "ERR_INVALID_ARG_VALUE":
      // Node's message quotes the value, which may be a secret.
      return new SdmError("invalid", `Cannot run "${command}": it is empty, or a value holds a NUL byte.`);
    default:
      return refuse("failed", messageOf(cause));
  }
}
