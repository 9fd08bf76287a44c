import { randomUUID } from "node:crypto";
import { chmodSync, lstatSync, renameSync } from "node:fs";
import { join } from "node:path";
import { cleanEnvironment, runProcess } from "../../support/process/run.js";

const DELAY_MS = 1000;
const PATHS_PER_PROCESS = 200;
const REMOVE = 'rm -rf -- "$@" || { chmod -R u+rwx -- "$@"; rm -rf -- "$@"; }';

/** Removes folders later, in batches and in another process: a `node_modules` takes seconds. */
export class Trash {
  readonly #dir: string;
  readonly #paths: string[] = [];
  #timer: NodeJS.Timeout | undefined;
  #emptying = Promise.resolve();

  constructor(dir: string) {
    this.#dir = dir;
  }

  /** Moves a folder out of the way at once. */
  take(path: string): void {
    const stats = lstatSync(path);
    // Moving a folder rewrites its ".." entry.
    if (stats.isDirectory() && !(stats.mode & 0o200)) chmodSync(path, 0o700);
    const target = join(this.#dir, `trash-${randomUUID()}`);
    renameSync(path, target);
    this.add(target);
  }

  /** Removes a path where it is. */
  add(path: string): void {
    this.#paths.push(path);
    this.#timer ??= setTimeout(() => void this.empty(), DELAY_MS).unref();
  }

  /** What cannot be removed now is tried again when the folder is next opened. */
  empty(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#emptying = this.#emptying.then(async () => {
      while (this.#paths.length > 0) {
        const args = ["-c", REMOVE, "sh", ...this.#paths.splice(0, PATHS_PER_PROCESS)];
        await runProcess("/bin/sh", args, { cwd: "/", env: cleanEnvironment() }).catch(() => undefined);
      }
    });
    return this.#emptying;
  }
}
