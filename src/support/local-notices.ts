import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { codeOf } from "./errors.js";

// A notice is a file named after the process that left it, and counts only while that process runs.

/** Where each of this user's hubs leaves the path of its data folder. */
export const hubNoticeDir = (): string =>
  join(process.env.XDG_STATE_HOME?.trim() || join(homedir(), ".local", "state"), "open-sdm", "hubs");

/** Where a machine that runs goals with no sandbox leaves its name, for a hub that they could read. */
export const unconfinedNoticeDir = (hubDir: string): string => join(hubDir, "unconfined");

export function unlessFailing<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** Returns the function that takes it down. Where it cannot be written, there is no notice. */
export function postNotice(dir: string, text: string): () => void {
  const file = join(dir, String(process.pid));
  unlessFailing(() => {
    mkdirSync(dir, { recursive: true, mode: 0o700 });
    for (const pid of readdirSync(dir)) if (!isRunning(Number(pid))) rmSync(join(dir, pid));
    writeFileSync(file, text);
  });
  return () => unlessFailing(() => rmSync(file));
}

export function readNotices(dir: string): string[] {
  const running = (unlessFailing(() => readdirSync(dir)) ?? []).filter((pid) => isRunning(Number(pid)));
  const texts = running.map((pid) => unlessFailing(() => readFileSync(join(dir, pid), "utf8")));
  return [...new Set(texts.flatMap((text) => text || []))];
}
