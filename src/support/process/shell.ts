import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import type { Socket } from "node:net";
import { resolve as absolute } from "node:path";
import type { Readable } from "node:stream";
import type { OutputListener } from "./output.js";
import { endTree, TREE_VARIABLE } from "./tree.js";
import { guardTree } from "./watchdog.js";
import { DEFAULT_GRACE_MS, type ProcessOptions, type ProcessResult, runProcess } from "./run.js";
import { shellQuote } from "../shell-quote.js";
import { unlessAborted } from "../waiting.js";

const MAX_IDLE_SHELLS = 16;
const IDLE_MS = 60_000;
const CODE_DIGITS = 3;
/** A shell's codes for a program that it cannot start. */
const NOT_STARTED = [126, 127];
/** A shell adds 128 to the number of a signal. Git uses 128 and 129 itself. */
const MAX_OWN_CODE = 129;

/** The most recently used comes last. */
const idle: Shell[] = [];

/**
 * As `runProcess`, but from a resident shell. Node copies its address space for each start, and stands still
 * meanwhile; a small shell does it for far less. It suits only short programs that leave nothing in the background,
 * which would live on and write into the next one's output. A slow listener holds nothing back, and death by a
 * signal is an exit code. A program that exits as if it had not started is run once more.
 */
export async function runFromShell(
  command: string,
  args: readonly string[],
  options: ProcessOptions,
): Promise<ProcessResult> {
  const { signal, graceMs = DEFAULT_GRACE_MS } = options;
  signal?.throwIfAborted();
  const marker = randomUUID();
  const script = scriptFor([command, ...args], { ...options.env, [TREE_VARIABLE]: marker }, options.cwd);
  const isPlain = (options.input ?? options.extraInput ?? options.supervises) === undefined;
  const shell = isPlain && !script.includes("\0") ? (idle.pop() ?? Shell.start()) : undefined;
  if (!shell) return runProcess(command, args, options);

  const tree = { group: shell.pid, marker };
  using _guard = guardTree(marker, tree.group);
  const result = await unlessAborted(shell.run(script, options), signal).catch(async (error: unknown) => {
    await endTree(tree, graceMs);
    throw error;
  });
  const endedByItself = result.code !== null && result.code <= MAX_OWN_CODE;
  if (endedByItself) shell.rest();
  else await endTree(tree, graceMs);
  // Only a direct start can tell why a program does not start.
  return NOT_STARTED.includes(result.code ?? 0) ? runProcess(command, args, options) : result;
}

/** The shell's own messages are dropped: when a program is killed, bash quotes this script, secrets and all. */
export function scriptFor(words: string[], env: ProcessOptions["env"], cwd = "."): string {
  let exports = "";
  for (const [name, value] of Object.entries(env)) {
    // With `command`, a name that this shell keeps for itself, as bash does UID, stops nothing.
    if (value !== undefined && /^\w+$/.test(name)) exports += `command export ${name}=${shellQuote(value)};`;
  }
  const start = `exec ${words.map(shellQuote).join(" ")} </dev/null 2>&3 3>&-`;
  return `{ (cd ${shellQuote(absolute(cwd))} || exit 127; ${exports} ${start}); } 3>&2 2>/dev/null`;
}

/** Runs one script at a time, in a process group of its own. It ends when its input closes, as at our death. */
class Shell {
  #idleTimer: NodeJS.Timeout | undefined;
  #onEnd: ((result: ProcessResult) => void) | undefined;

  /** Undefined if no process can be started. */
  static start(): Shell | undefined {
    const child = spawn("/bin/sh", [], { cwd: "/", env: {}, detached: true }).on("error", () => undefined);
    return child.pid === undefined ? undefined : new Shell(child, child.pid);
  }

  constructor(
    readonly child: ChildProcessWithoutNullStreams,
    readonly pid: number,
  ) {
    for (const stream of [child.stdin, child.stdout, child.stderr] as Socket[]) {
      stream.on("error", () => undefined).unref();
    }
    child.once("exit", (_code, signal) => {
      this.#leavePool();
      this.#onEnd?.({ code: null, signal });
    });
  }

  run(script: string, { onStdout, onStderr }: ProcessOptions): Promise<ProcessResult> {
    const { stdin, stdout, stderr } = this.child;
    const id = randomUUID();
    // Each stream gets an end mark, since they are read apart.
    const report = `printf '\\000${id}%0${CODE_DIGITS}d' $code`;
    const end = `\0${id}`;
    this.#leavePool();
    this.child.ref();
    stdin.write(`${script}; code=$?; ${report} >&2; ${report}\n`);
    return new Promise((resolve, reject) => {
      this.#onEnd = resolve;
      Promise.all([readUntil(end, stdout, onStdout), readUntil(end, stderr, onStderr)]).then(
        ([code]) => resolve({ code, signal: null }),
        reject,
      );
    });
  }

  rest(): void {
    this.child.unref();
    if (idle.push(this) > MAX_IDLE_SHELLS) this.#close();
    else this.#idleTimer = setTimeout(() => this.#close(), IDLE_MS).unref();
  }

  #close(): void {
    this.#leavePool();
    this.child.stdin.end();
  }

  #leavePool(): void {
    clearTimeout(this.#idleTimer);
    if (idle.includes(this)) idle.splice(idle.indexOf(this), 1);
  }
}

/** Passes on what comes before `end`, and gives the exit code that follows it. */
function readUntil(end: string, stream: Readable, listener: OutputListener | undefined): Promise<number> {
  return new Promise((resolve, reject) => {
    let held: Buffer = Buffer.alloc(0);
    let delivered: Promise<unknown> = Promise.resolve();
    stream.on("data", function take(chunk: Buffer) {
      held = Buffer.concat([held, chunk]);
      const at = held.indexOf(end);
      // The last bytes may be the start of `end`.
      const keptFrom = at === -1 ? held.indexOf("\0", -end.length) : at;
      const output = keptFrom === -1 ? held : held.subarray(0, keptFrom);
      held = held.subarray(output.length);
      if (output.length > 0) (delivered = delivered.then(() => listener?.(output))).catch(reject);
      if (at === -1 || held.length < end.length + CODE_DIGITS) return;
      stream.off("data", take);
      const code = Number(held.toString("latin1", end.length, end.length + CODE_DIGITS));
      delivered.then(() => resolve(code), reject);
    });
  });
}
