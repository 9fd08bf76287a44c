import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { markAsBackup } from "../../hub/backup/after-restore.js";
import { copyHub, type HubPlace } from "../../hub/backup/copy-hub.js";
import { ENCRYPTION_KEY_FILE } from "../../hub/secrets/keyring.js";
import { openStore } from "../../hub/store/open-store.js";
import { Cleanup } from "../../support/cleanup.js";
import { SdmError } from "../../support/errors.js";
import { DEFAULT_DATA } from "../commands/options.js";
import { printJson } from "../print/json.js";
import { print, shellWord } from "../print/output.js";
import { setting } from "../settings.js";
import { claimHubFolder } from "./data-folder.js";
import { hubPlace, STORE_FILE } from "./hub-place.js";
import { hubIn, hubsOfThisUser, KEY_FILE } from "./local-hubs.js";

/** A backup is the data folder of an embedded hub, without what can be made again. */
const folderPlace = (dir: string): HubPlace => ({ dir, store: { sqliteFile: join(dir, STORE_FILE) } });

/** This folder's own, or else that of the one hub that runs on this host. */
function usualData(): string {
  // Another hub's files and keys must not be saved with the rows of the database that is named.
  if (setting("SDM_DATABASE_URL") || existsSync(join(DEFAULT_DATA, STORE_FILE))) return DEFAULT_DATA;
  const [only, ...others] = hubsOfThisUser();
  return only && others.length === 0 ? only.dir : DEFAULT_DATA;
}

export async function backUp(
  folder: string,
  options: { data?: string; files: boolean; json?: boolean },
): Promise<void> {
  const dir = resolve(folder);
  if (existsSync(dir) && readdirSync(dir).length > 0) {
    throw new SdmError("usage", `${dir} is not empty. Name a new folder for the backup.`);
  }
  const source = hubPlace(resolve(options.data ?? usualData()));
  mkdirSync(dir, { recursive: true, mode: 0o700 });
  const work = mkdtempSync(join(dir, "unfinished-"));
  try {
    const { rows, files } = await copyHub(source, folderPlace(work), { ...options, finish: markAsBackup });
    const keys = copyKeys(source.dir, work);
    // The store comes last, so a folder that has one is a whole backup.
    const others = readdirSync(work).filter((name) => name !== STORE_FILE);
    for (const name of [...others, STORE_FILE]) renameSync(join(work, name), join(dir, name));
    if (options.json) return printJson({ dir, from: source.dir, rows, files, keys });
    print(`Saved ${rows} rows and ${files} files of the hub at ${source.dir} in ${dir}.`);
    if (keys.length > 0) print(`It holds the hub's ${keys.join(" and ")}, so keep it private.`);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

export async function restore(folder: string, options: { data: string; json?: boolean }): Promise<void> {
  const dir = resolve(folder);
  if (!existsSync(join(dir, STORE_FILE))) {
    throw new SdmError("usage", `${dir} has no ${STORE_FILE}, so it is not a whole backup or a data folder.`);
  }
  if (hubIn(dir)) {
    throw new SdmError("usage", `A hub is running on ${dir}. Stop it first, or restore a backup of it.`);
  }
  await using cleanup = new Cleanup();
  const data = claimHubFolder(options.data);
  cleanup.defer(() => data.release());

  // An older format is brought up to date in a copy, so that the backup stays as it is.
  const work = mkdtempSync(join(data.dir, "restoring-"));
  cleanup.defer(() => rmSync(work, { recursive: true, force: true }));
  for (const name of [STORE_FILE, `${STORE_FILE}-wal`]) {
    if (existsSync(join(dir, name))) copyFileSync(join(dir, name), join(work, name));
  }
  const { store } = folderPlace(work);
  await (await openStore(store)).close();

  const { rows, files } = await copyHub({ dir, store }, hubPlace(data.dir), { files: true });
  copyKeys(dir, data.dir);
  if (options.json) return printJson({ dir: data.dir, from: dir, rows, files });
  print(`Restored ${rows} rows and ${files} files. Start the hub with --data ${shellWord(data.dir)}.`);
}

function copyKeys(from: string, to: string): string[] {
  const names = [KEY_FILE, ENCRYPTION_KEY_FILE].filter((name) => existsSync(join(from, name)));
  for (const name of names) copyFileSync(join(from, name), join(to, name));
  return names;
}
