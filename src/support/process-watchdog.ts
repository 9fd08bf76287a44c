import { spawn } from "node:child_process";
import type { Socket } from "node:net";
import { type ProcessTree, TREE_VARIABLE } from "./process-tree.js";

/**
 * Nothing of ours runs after SIGKILL, so one small shell outlives us. Each line on its input lists the
 * trees that are running. The kernel closes that input when we die, and the shell kills the last list.
 */
const SCRIPT = `
while read -r line; do trees=$line; done
for tree in $trees; do kill -s KILL -- "-\${tree%:*}"; done
for tree in $trees $trees; do
  for file in $(grep -ls "${TREE_VARIABLE}=\${tree#*:}" /proc/[0-9]*/environ); do
    pid=\${file#/proc/}
    kill -s KILL -- "-\${pid%/*}" "\${pid%/*}"
  done
done`;

const running = new Set<string>();
let watchdog: Socket | undefined;

/** Until the result is disposed of, the tree dies if this process does. */
export function guardTree({ group, marker }: ProcessTree): Disposable {
  const entry = `${group}:${marker}`;
  running.add(entry);
  report();
  return {
    [Symbol.dispose]() {
      running.delete(entry);
      report();
    },
  };
}

function report(): void {
  watchdog ??= startWatchdog();
  watchdog?.write(`${[...running].join(" ")}\n`);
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
