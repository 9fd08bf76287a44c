import { afterAll } from "@jest/globals";
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { CLI } from "../../helpers/sdm-process.js";

// With no space in its name, as it takes the place of paths in scripts.
const root = realpathSync(mkdtempSync(join(tmpdir(), "sdm-volumes-")));
const running = new Set<PlainProcess>();
afterAll(() => {
  for (const one of running) one.kill("SIGKILL");
  rmSync(root, { recursive: true, force: true, maxRetries: 5 });
});

export const newVolume = () => mkdtempSync(join(root, "volume-"));

/** What the images have, beside this host's programs. Two only say how they were called. */
const programs = {
  sdm: `exec "${process.execPath}" "${CLI}" "$@"`,
  mvn: 'echo "mvn $*"',
  kaniko: 'echo "kaniko $*"; ls node_modules',
};
const bin = join(root, "bin");
mkdirSync(bin);
for (const [name, script] of Object.entries(programs)) {
  writeFileSync(join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}
const PATH = `${bin}:${process.env.PATH}`;

export const entrypointOf = (image: string) => (image.includes("kaniko") ? ["kaniko"] : []);

export const canPull = (image: string) => !image.includes("no-such-image");

export interface Setting {
  env: Record<string, string>;
  cwd?: string;
  /** Folders on this host, by their path in the container. */
  mounts: Record<string, string>;
}

export function onHost(text: string, mounts: Setting["mounts"]) {
  const paths = Object.keys(mounts).sort((a, b) => b.length - a.length);
  return text.replace(new RegExp(`(?<![\\w/.])(${paths.join("|")})(?![\\w-])`, "g"), (path) => mounts[path]);
}

/** Stands in for a container: its command runs here, with each mount's path replaced by that of a folder. */
export class PlainProcess extends EventEmitter {
  readonly output: { stream: number; chunk: Buffer }[] = [];
  /** Rejects if there is no such program. */
  readonly started: Promise<unknown>;
  readonly exited: Promise<number>;
  code: number | undefined;
  readonly #pid: number | undefined;

  constructor(command: string[], { env, cwd, mounts }: Setting) {
    super();
    const [program, ...args] = command.map((word) => onHost(word, mounts));
    const variables = Object.entries(env).map(([name, value]) => [name, onHost(value, mounts)]);
    const child = spawn(program, args, {
      cwd: cwd ? onHost(cwd, mounts) : root,
      env: { PATH, HOME: root, ...Object.fromEntries(variables) },
      stdio: ["ignore", "pipe", "pipe"],
      detached: true,
    });
    this.#pid = child.pid;
    running.add(this);
    for (const stream of [1, 2]) {
      child.stdio[stream].on("data", (chunk) => {
        this.output.push({ stream, chunk });
        this.emit("output", { stream, chunk });
      });
    }
    this.started = once(child, "spawn");
    child.once("exit", () => this.kill("SIGKILL"));
    this.exited = new Promise((resolve) => {
      child.once("close", (code, signal) => {
        running.delete(this);
        resolve((this.code = code ?? 128 + constants.signals[signal]));
      });
    });
  }

  kill(signal: NodeJS.Signals) {
    if (this.#pid === undefined || this.code !== undefined) return;
    try {
      process.kill(-this.#pid, signal);
    } catch {
      // Its group has just ended.
    }
  }
}
