import { spawn } from "node:child_process";
import type { Socket } from "node:net";
import { TREE_VARIABLE } from "./tree.js";

/**
 * Nothing of ours runs after SIGKILL, so one small shell outlives us. Each line on its input lists the
 * trees that are running. The kernel closes that input when we die, and the shell kills the last list.
 */
const SCRIPT = `
while read -r line; do trees=$line; done
for tree in $trees; do [ -z "\${tree%:*}" ] || kill -s KILL -- "-\${tree%:*}"; done
for tree in $trees $trees; do
  for file in $(grep -ls "${TREE_VARIABLE}=\${tree#*:}" /proc/[0-9]*/environ); do
    pid=\${file#/proc/}
    kill -s KILL -- "-\${pid%/*}" "\${pid%/*}"
  done
done`;

/** Group ids by marker. */
const running = new Map<string, number | undefined>();
let watchdog: Socket | undefined;

export interface TreeGuard extends Disposable {
  started(group: number): void;
}

/**
 * Until the guard is disposed of, the tree dies if this process does.
 * Call it before the program starts, so that there is no moment in which nobody would kill it.
 */
export function guardTree(marker: string, knownGroup?: number): TreeGuard {
  running.set(marker, knownGroup);
  report();
  return {
    started(group) {
      running.set(marker, group);
      report();
    },
    [Symbol.dispose]() {
      running.delete(marker);
      report();
    },
  };
}

function report(): void {
  watchdog ??= startWatchdog();
  watchdog?.write(`${[...running].map(([marker, group]) => `${group ?? ""}:${marker}`).join(" ")}\n`);
}

function startWatchdog(): Socket | undefined {
  const child = spawn("/bin/sh", ["-c", SCRIPT, "sdm-watchdog"], {
    cwd: "/",
    env: { PATH: process.env.PATH },
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  const forget = () => (watchdog = undefined);
  child.on("error", forget).on("exit", forget).unref();
  // It is missing when we are out of file descriptors; the next report tries again.
  const input = child.stdin as Socket | undefined;
  return input?.on("error", () => undefined).unref();
}
