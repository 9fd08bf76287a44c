import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { codeOf } from "../../support/errors.js";
import { setting } from "../settings.js";

// A running hub leaves its address in its data folder, and the folder's path in its user's state folder,
// so that commands find it from anywhere.

export const KEY_FILE = "admin.key";
const ADDRESS_FILE = "hub.json";

const pointerDir = (): string =>
  join(setting("XDG_STATE_HOME") ?? join(homedir(), ".local", "state"), "open-sdm", "hubs");

export interface LocalHub {
  url: string;
  /** Undefined when the hub was given its key. */
  readKey(): string | undefined;
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** Returns the function that takes the notice down. */
export function announceHub(dir: string, url: string): () => void {
  const pointer = join(pointerDir(), String(process.pid));
  writeFileSync(join(dir, ADDRESS_FILE), JSON.stringify({ url, pid: process.pid }));
  // Without a home folder, commands still find the hub by --data or --hub.
  attempt(() => {
    mkdirSync(pointerDir(), { recursive: true, mode: 0o700 });
    for (const pid of readdirSync(pointerDir())) if (!isRunning(Number(pid))) rmSync(join(pointerDir(), pid));
    writeFileSync(pointer, dir);
  });
  return () => [join(dir, ADDRESS_FILE), pointer].forEach((file) => attempt(() => rmSync(file)));
}

export function hubIn(dir: string): LocalHub | undefined {
  const notice = attempt(
    () => JSON.parse(readFileSync(join(dir, ADDRESS_FILE), "utf8")) as { url: string; pid: number },
  );
  if (!notice || !isRunning(notice.pid)) return undefined;
  return { url: notice.url, readKey: () => attempt(() => readFileSync(join(dir, KEY_FILE), "utf8").trim()) };
}

export function hubsOfThisUser(): LocalHub[] {
  const pointers = attempt(() => readdirSync(pointerDir())) ?? [];
  const dirs = pointers.flatMap(
    (name) => attempt(() => readFileSync(join(pointerDir(), name), "utf8")) ?? [],
  );
  return [...new Set(dirs)].flatMap((dir) => hubIn(dir) ?? []);
}
