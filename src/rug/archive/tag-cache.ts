import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { utimes } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { git } from "./git.js";

const DAY_MS = 86_400_000;
const KEPT_DAYS = 30;

const remove = (dir: string): void => rmSync(dir, { recursive: true, force: true });

/** A folder with a tag's files. `id` is what the remote has for the tag now, so a tag that moved is fetched anew. */
export async function checkOutTag(url: string, tag: string, id: string): Promise<string> {
  const cache = cacheDir();
  const dir = existsSync(join(cache, id)) ? join(cache, id) : await cloneInto(cache, url, tag);
  // A machine reads these files for as long as it runs.
  const markUsed = (): Promise<void> => utimes(dir, new Date(), new Date()).catch(() => undefined);
  setInterval(() => void markUsed(), DAY_MS).unref();
  await markUsed();
  return dir;
}

async function cloneInto(cache: string, url: string, tag: string): Promise<string> {
  for (const old of readdirSync(cache).map((name) => join(cache, name))) {
    const usedAt = statSync(old, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (usedAt < Date.now() - KEPT_DAYS * DAY_MS) remove(old);
  }
  const draft = mkdtempSync(join(cache, "draft-"));
  try {
    await git(url, ["clone", "--quiet", "--depth=1", "--origin=origin", `--branch=${tag}`, "--", url, draft]);
    // Its address may hold a password.
    await git(url, ["-C", draft, "remote", "remove", "origin"]);
    const dir = join(cache, (await git(url, ["-C", draft, "rev-parse", `refs/tags/${tag}`])).trim());
    try {
      renameSync(draft, dir);
    } catch (error) {
      // Another process may have been quicker.
      if (!existsSync(dir)) throw error;
    }
    return dir;
  } finally {
    remove(draft);
  }
}

let temporary: string | undefined;

/** In a container, the home folder may be missing or read-only. */
function cacheDir(): string {
  try {
    const dir = join(process.env.XDG_CACHE_HOME?.trim() || join(homedir(), ".cache"), "open-sdm", "rugs");
    mkdirSync(dir, { recursive: true, mode: 0o700 });
    accessSync(dir, constants.W_OK);
    return dir;
  } catch {
    if (temporary) return temporary;
    const made = (temporary = mkdtempSync(join(tmpdir(), "sdm-rugs-")));
    process.once("exit", () => remove(made));
    return made;
  }
}
