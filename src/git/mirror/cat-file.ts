import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import type { Socket } from "node:net";
import { codeOf, SdmError } from "../../support/errors.js";
import { isolatedEnvironment } from "../environment.js";
import { gitFailure, gitMissing } from "../run-git.js";

export interface GitObject {
  id: string;
  content: Buffer;
}

interface Request {
  resolve(object: GitObject | undefined): void;
  reject(error: unknown): void;
}

const MAX_PROCESSES = 16;
const IDLE_MS = 15_000;
const MAX_OBJECT_BYTES = 256 * 1024 * 1024;
const NEWLINE = 0x0a;

/** Resident `git cat-file` processes, one for each repository that was read lately. */
export class ObjectReaders {
  /** The least recently used comes first. */
  readonly #readers = new Map<string, CatFile>();

  /** `name` is an object id, with a suffix such as `^{tree}` or without. Undefined if there is none. */
  read(gitDir: string, name: string): Promise<GitObject | undefined> {
    let reader = this.#readers.get(gitDir);
    if (!reader?.isOpen) reader = new CatFile(gitDir);
    this.#readers.delete(gitDir);
    this.#readers.set(gitDir, reader);
    for (const oldest of this.#readers.keys()) {
      if (this.#readers.size <= MAX_PROCESSES) break;
      this.close(oldest);
    }
    return reader.read(name);
  }

  /** The process answers what it was asked, and then ends. */
  close(gitDir: string): void {
    this.#readers.get(gitDir)?.close();
    this.#readers.delete(gitDir);
  }

  closeAll(): void {
    for (const gitDir of this.#readers.keys()) this.close(gitDir);
  }
}

export function readObjectSync(gitDir: string, name: string): GitObject | undefined {
  const input = `${name}\n`;
  const result = spawnSync("git", ARGS, { ...spawnOptions(gitDir), input, maxBuffer: MAX_OBJECT_BYTES });
  if (result.error) throw codeOf(result.error) === "ENOBUFS" ? tooLarge(name) : startFailure(result.error);
  if (result.status !== 0) throw readFailure(gitDir, result.status, result.stderr.toString());
  const headerEnd = result.stdout.indexOf(NEWLINE);
  const header = parseHeader(result.stdout.toString("latin1", 0, headerEnd));
  return header && { id: header.id, content: result.stdout.subarray(headerEnd + 1, -1) };
}

const ARGS = ["cat-file", "--batch"];

function spawnOptions(gitDir: string) {
  return { cwd: "/", env: { ...isolatedEnvironment(), GIT_DIR: gitDir } };
}

/** Needs no watchdog: it ends when its input closes, which our death does too. */
class CatFile {
  isOpen = true;
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #requests: Request[] = [];
  readonly #idleTimer = setTimeout(() => this.close(), IDLE_MS).unref();
  #unsent = "";
  #header = "";
  /** `left` counts the newline after the content. An object that is too large has no buffer. */
  #body: { id: string; content: Buffer | undefined; left: number } | undefined;

  constructor(gitDir: string) {
    let stderr = "";
    // Detached, so that Ctrl-C in a terminal does not fail the goals that we let finish.
    this.#child = spawn("git", ARGS, { ...spawnOptions(gitDir), detached: true });
    this.#child.on("error", (error) => this.#fail(startFailure(error)));
    this.#child.on("close", (code) => this.#fail(readFailure(gitDir, code, stderr)));
    this.#child.stdin.on("error", () => undefined);
    this.#child.stdout.on("data", (chunk: Buffer) => this.#receive(chunk));
    this.#child.stderr.on("data", (chunk: Buffer) => (stderr = (stderr + chunk.toString()).slice(-2000)));
  }

  read(name: string): Promise<GitObject | undefined> {
    if (this.#requests.length === 0) this.#keepNodeAlive(true);
    // Requests made together go out in one write.
    if (this.#unsent === "") queueMicrotask(() => this.#send());
    this.#unsent += `${name}\n`;
    return new Promise((resolve, reject) => this.#requests.push({ resolve, reject }));
  }

  close(): void {
    this.isOpen = false;
    clearTimeout(this.#idleTimer);
    this.#send();
    this.#child.stdin.end();
  }

  #send(): void {
    if (this.#unsent === "") return;
    this.#child.stdin.write(this.#unsent);
    this.#unsent = "";
    if (this.isOpen) this.#idleTimer.refresh();
  }

  #receive(chunk: Buffer): void {
    let at = 0;
    while (at < chunk.length) at = this.#body ? this.#takeBody(chunk, at) : this.#takeHeader(chunk, at);
    if (this.#requests.length === 0) this.#keepNodeAlive(false);
  }

  #takeHeader(chunk: Buffer, at: number): number {
    const end = chunk.indexOf(NEWLINE, at);
    this.#header += chunk.toString("latin1", at, end === -1 ? undefined : end);
    if (end === -1) return chunk.length;
    const header = parseHeader(this.#header);
    this.#header = "";
    if (header) {
      const content = header.size > MAX_OBJECT_BYTES ? undefined : Buffer.allocUnsafe(header.size);
      this.#body = { id: header.id, content, left: header.size + 1 };
    } else this.#requests.shift()?.resolve(undefined);
    return end + 1;
  }

  #takeBody(chunk: Buffer, at: number): number {
    const body = this.#body!;
    const { id, content } = body;
    const end = Math.min(chunk.length, at + body.left);
    if (content) chunk.copy(content, content.length + 1 - body.left, at, end);
    body.left -= end - at;
    if (body.left === 0) {
      this.#body = undefined;
      const request = this.#requests.shift();
      if (content) request?.resolve({ id, content });
      else request?.reject(tooLarge(id));
    }
    return end;
  }

  #keepNodeAlive(keep: boolean): void {
    const { stdin, stdout, stderr } = this.#child;
    for (const handle of [this.#child, ...([stdin, stdout, stderr] as Socket[])]) {
      if (keep) handle.ref();
      else handle.unref();
    }
  }

  #fail(error: unknown): void {
    this.isOpen = false;
    clearTimeout(this.#idleTimer);
    for (const request of this.#requests.splice(0)) request.reject(error);
  }
}

/** `<id> <type> <size>`, or `<name> missing`. */
function parseHeader(line: string): { id: string; size: number } | undefined {
  const [id = "", , size] = line.split(" ");
  return size === undefined ? undefined : { id, size: Number(size) };
}

function startFailure(error: Error): Error {
  return codeOf(error) === "ENOENT" || codeOf(error) === "EACCES" ? gitMissing(error) : error;
}

function readFailure(gitDir: string, code: number | null, stderr: string): SdmError {
  return gitFailure(`Cannot read the mirror ${gitDir}`, { code, stdout: "", stderr });
}

function tooLarge(id: string): SdmError {
  return new SdmError("too-large", `The file with id ${id} is over 256 MB. Read it from a working copy.`);
}
