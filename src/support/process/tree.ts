import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";

/** Descendants inherit this variable, which finds them on Linux after they have left the group. */
export const TREE_VARIABLE = "PROCESS_TREE_ID";

/** A program and all that it started. */
export interface ProcessTree {
  group: number;
  marker: string;
  /** The group holds only a supervisor. Outside it are its own init process and the work. */
  supervised?: boolean;
}

/** A process that waits on a dead disk cannot be killed, and must not hold us for ever. */
const KILL_PATIENCE_MS = 5000;
const MAX_POLL_MS = 200;

/** Ends the process group. One system call when it is empty already. */
export function endGroup({ group }: ProcessTree, graceMs: number): Promise<void> {
  return end(() => (send(-group, 0) ? survivors(group) : []), graceMs);
}

/** Ends the process group, and the descendants that left it. */
export function endTree({ group, marker, supervised }: ProcessTree, graceMs: number): Promise<void> {
  const sparingSupervisor = (targets: number[]): number[] => {
    const outside = targets.filter((target) => target !== -group);
    // Before the work has started, there is nothing to give grace to.
    return outside.length > 1 ? outside : targets;
  };
  return end(() => survivors(group, marker), graceMs, supervised ? sparingSupervisor : undefined);
}

async function end(
  findTargets: () => number[],
  graceMs: number,
  toAsk = (targets: number[]) => targets,
): Promise<void> {
  let targets = findTargets();
  for (const target of toAsk(targets)) send(target, "SIGTERM");
  const killAt = performance.now() + graceMs;
  let pollMs = 2;
  while (targets.length > 0 && performance.now() < killAt + KILL_PATIENCE_MS) {
    const graceLeft = killAt - performance.now();
    if (graceLeft <= 0) for (const target of targets) send(target, "SIGKILL");
    pollMs = Math.min(pollMs * 2, MAX_POLL_MS);
    await pause(graceLeft > 0 ? Math.min(pollMs, graceLeft) : 10);
    targets = findTargets();
  }
}

function send(target: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(target, signal);
  } catch {
    return false;
  }
}

/** Targets for `kill`: the negated group while it has a live member, and each marked process outside it. */
function survivors(group: number, marker?: string): number[] {
  if (readProc("self/stat") === "") return send(-group, 0) ? [-group] : [];
  const targets = new Set<number>();
  for (const pid of readdirSync("/proc").filter((name) => /^\d+$/.test(name))) {
    const stat = readProc(`${pid}/stat`);
    const [state, , itsGroup] = stat.slice(stat.lastIndexOf(")") + 2).split(" ", 3);
    // Zombies stay in their group, and in a container without an init nobody reaps them.
    if (stat === "" || state === "Z") continue;
    if (Number(itsGroup) === group) targets.add(-group);
    else if (marker && readProc(`${pid}/environ`).includes(`${TREE_VARIABLE}=${marker}`)) {
      targets.add(Number(pid));
    }
  }
  return [...targets];
}

function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, "latin1");
  } catch {
    return "";
  }
}
