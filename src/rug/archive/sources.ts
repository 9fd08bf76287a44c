import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { folderProject, SdmError } from "../../index.js";
import { hasManifest, readManifest, type RugManifest } from "./manifest.js";
import { compareVersions } from "./versions.js";

export interface ArchiveFolder {
  dir: string;
  manifest: RugManifest;
}

/** One version of an archive. A tag is checked out only when it is opened. */
export interface Offer {
  id: string;
  version: string;
  open(): Promise<ArchiveFolder>;
}

const GIT_TIMEOUT_MS = 300_000;

export function archiveFolder(dir: string, place = dir): ArchiveFolder {
  return { dir: resolve(dir), manifest: readManifest(folderProject(dir), place) };
}

export const isUrl = (source: string): boolean => /^[\w+]+:\/\/|^[\w.-]+@[\w.-]+:/.test(source);

/** A source is an archive's folder, a folder of archives, or a git repository whose tags are versions. */
export async function offersOf(source: string, warn: (warning: string) => void): Promise<Offer[]> {
  if (isUrl(source)) return taggedOffers(source);
  if (!isFolder(source)) {
    throw new SdmError(
      "config",
      `There is no folder ${source} to find archives in. Give a folder or a git URL.`,
    );
  }
  const dir = resolve(source);
  if (hasManifest(folderProject(dir)) || isBare(dir)) return folderOffers(dir);
  const offers: Offer[] = [];
  for (const folder of readdirSync(dir).map((name) => join(dir, name))) {
    try {
      if (isFolder(folder)) offers.push(...(await folderOffers(folder)));
    } catch (error) {
      warn(`Skipped ${(error as Error).message}`);
    }
  }
  return offers;
}

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
const isBare = (dir: string): boolean => existsSync(join(dir, "HEAD")) && isFolder(join(dir, "objects"));

async function folderOffers(dir: string): Promise<Offer[]> {
  if (!hasManifest(folderProject(dir))) return isBare(dir) ? taggedOffers(dir) : [];
  const folder = archiveFolder(dir);
  const { id, version } = folder.manifest;
  const tagged = existsSync(join(dir, ".git")) ? await taggedOffers(dir, id) : [];
  return [{ id, version, open: async () => folder }, ...tagged];
}

async function taggedOffers(url: string, knownId?: string): Promise<Offer[]> {
  const refs = await git(url, ["ls-remote", "--tags", "--refs", "--", url]);
  const tags = [...refs.matchAll(/\trefs\/tags\/(v?(\d[\w.+-]*))$/gm)]
    .map(([, tag = "", version = ""]) => {
      let opened: Promise<ArchiveFolder> | undefined;
      return { version, open: () => (opened ??= checkOut(url, tag, version)) };
    })
    .sort((a, b) => compareVersions(b.version, a.version));
  const id = knownId ?? (await tags[0]?.open())?.manifest.id;
  return id ? tags.map((tag) => ({ id, ...tag })) : [];
}

let checkouts: string | undefined;

async function checkOut(url: string, tag: string, version: string): Promise<ArchiveFolder> {
  if (!checkouts) {
    const made = (checkouts = mkdtempSync(join(tmpdir(), "sdm-rugs-")));
    process.once("exit", () => rmSync(made, { recursive: true, force: true }));
  }
  const dir = mkdtempSync(join(checkouts, "tag-"));
  await git(url, ["clone", "--quiet", "--depth=1", `--branch=${tag}`, "--", url, dir]);
  const { manifest } = archiveFolder(dir, `${withoutLogin(url)} at ${tag}`);
  return { dir, manifest: { ...manifest, version } };
}

/** What git ignores in a folder, if it is in a working tree. A folder's path ends with a slash. */
export async function ignoredIn(dir: string): Promise<string[]> {
  const args = ["-C", dir, "ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  return (await git(dir, args).catch(() => "")).split("\0");
}

const withoutLogin = (text: string): string => text.replace(/(?<=:\/\/)[^/\s]*@/g, "");

async function git(url: string, args: string[]): Promise<string> {
  // Inside a git hook, these would point git at the hook's repository.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  try {
    const options = {
      env: { ...env, GIT_TERMINAL_PROMPT: "0" },
      timeout: GIT_TIMEOUT_MS,
      maxBuffer: 2 ** 26,
    };
    return (await promisify(execFile)("git", args, options)).stdout;
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    throw new SdmError(
      "unavailable",
      withoutLogin(`Cannot read the tags of ${url}: ${stderr?.trim() || message}`),
    );
  }
}
