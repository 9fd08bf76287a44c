import { DatabaseSync } from "@photostructure/sqlite";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { codeOf, messageOf, SdmError } from "../../support/errors.js";

const SQLITE_BUSY = 5;

/** A folder that only this process uses until it lets go or dies. */
export interface OwnedFolder {
  dir: string;
  release(): void;
}

function prepare(data: string): string {
  const dir = resolve(data);
  try {
    mkdirSync(dir, { recursive: true, mode: 0o700 });
  } catch (error) {
    if (codeOf(error) === "ENOSPC") throw error;
    throw new SdmError(
      "config",
      `Cannot use ${dir} as the data folder: ${messageOf(error)}. Pick another with --data.`,
    );
  }
  return dir;
}

/** SQLite's file lock, since the system drops that when its process is killed. Undefined if it is taken. */
function tryLock(dir: string, name: string): OwnedFolder | undefined {
  let lock: InstanceType<typeof DatabaseSync> | undefined;
  try {
    lock = new DatabaseSync(join(dir, name));
    lock.exec("pragma journal_mode = off; begin exclusive");
  } catch (error) {
    lock?.close();
    if ((error as { errcode?: number }).errcode === SQLITE_BUSY) return undefined;
    const message = `Cannot write to the data folder ${dir}: ${messageOf(error)}. Check its permissions and whether its disk is full.`;
    throw new SdmError("config", message);
  }
  return { dir, release: () => lock.close() };
}

export function claimHubFolder(data: string): OwnedFolder {
  const dir = prepare(data);
  const folder = tryLock(dir, "hub.lock");
  if (folder) return folder;
  throw new SdmError(
    "config",
    `Another hub is already using the data folder ${dir}. Stop it, or pick another with --data.`,
  );
}

/** Machines that share a data folder each take the first free one inside it, with its mirrors still warm. */
export function claimMachineFolder(data: string): OwnedFolder {
  for (let number = 1; ; number++) {
    const folder = tryLock(prepare(join(data, `machine-${number}`)), "machine.lock");
    if (folder) return folder;
  }
}

/** Reads a small private file, which the first call makes. A crash never leaves half of it. */
export function keptText(file: string, make: () => string): string {
  const kept = existsSync(file) ? readFileSync(file, "utf8").trim() : "";
  if (kept) return kept;
  const text = make();
  writeFileSync(`${file}.new`, `${text}\n`, { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
  return text;
}

/** The data folder is often inside a project, which must neither track it nor lend its settings to working copies. */
export function shieldFromProject(dir: string, data: string): void {
  if (resolve(data) !== process.cwd()) keptText(join(resolve(data), ".gitignore"), () => "*");
  keptText(join(prepare(dir), "package.json"), () => '{ "private": true }');
}
