import { existsSync, readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { folderProject, SdmError } from "../../index.js";
import { git, withoutLogin } from "./git.js";
import { hasManifest, readManifest, type RugManifest } from "./manifest.js";
import { checkOutTag } from "./tag-cache.js";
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
  const tags = [...refs.matchAll(/^([\da-f]+)\trefs\/tags\/(v?(\d[\w.+-]*))$/gm)]
    .map(([, objectId = "", tag = "", version = ""]) => {
      let opened: Promise<ArchiveFolder> | undefined;
      return { version, open: () => (opened ??= openTag(url, tag, objectId, version)) };
    })
    .sort((a, b) => compareVersions(b.version, a.version));
  const id = knownId ?? (await tags[0]?.open())?.manifest.id;
  return id ? tags.map((tag) => ({ id, ...tag })) : [];
}

async function openTag(url: string, tag: string, id: string, version: string): Promise<ArchiveFolder> {
  const { dir, manifest } = archiveFolder(await checkOutTag(url, tag, id), `${withoutLogin(url)} at ${tag}`);
  return { dir, manifest: { ...manifest, version } };
}
