import { Console } from "node:console";
import { realpathSync } from "node:fs";
import { folderProject } from "../../index.js";
import { Draft } from "../model/draft.js";
import { Archive, type Surroundings } from "./archive.js";
import { ignoredIn } from "./git.js";
import { resolveDependencies } from "./resolve.js";
import { archiveFolder, type Offer, offersOf } from "./sources.js";

/** The version of Rug whose behaviour we follow, and that `requires` is checked against. */
const RUG_VERSION = "1.0.0-m.7";

export interface RugArchiveOptions {
  /** Where to find the archives that it depends on: their folders, folders of them, and git URLs. */
  sources?: readonly string[];
  /** How long one Rug may run. Default 60. */
  timeoutSeconds?: number;
  /** What `console` is in a Rug. By default it writes to standard error. */
  console?: Console;
}

export async function openArchive(
  dir: string,
  options: RugArchiveOptions,
): Promise<{ archive: Archive; warnings: string[] }> {
  const { sources = [], timeoutSeconds = 60, console = new Console(process.stderr) } = options;
  const warnings: string[] = [];
  const warn = (warning: string): void => void warnings.push(warning);
  const root = archiveFolder(dir);
  const offers: Offer[] = [];
  if (root.manifest.dependencies.length > 0)
    for (const source of sources) offers.push(...(await offersOf(source, warn)));

  const archives = new Map<string, Archive>();
  const surroundings: Surroundings = {
    rootDir: realpathSync(dir),
    archives,
    console,
    warn,
    timeoutMs: Math.ceil(timeoutSeconds * 1000),
  };
  for (const { dir, manifest } of await resolveDependencies(root, offers)) {
    const { id, requires } = manifest;
    if (!requires.includes(RUG_VERSION))
      warn(`${id} requires Rug ${requires.text}, but this runtime is ${RUG_VERSION}. Its Rugs may not work.`);
    const files = await backingFiles(dir);
    archives.set(id, new Archive({ dir: realpathSync(dir), manifest }, files, surroundings));
  }
  return { archive: archives.get(root.manifest.id)!, warnings };
}

/** Without what git ignores, such as a `.env` file, which a generator would otherwise publish. */
async function backingFiles(dir: string): Promise<Draft> {
  const ignored = (await ignoredIn(dir)).filter((path) => !path.startsWith(".atomist/"));
  const isIgnored = (path: string): boolean =>
    ignored.some((each) => (each.endsWith("/") ? path.startsWith(each) : path === each));
  return Draft.of(folderProject(dir), (path) => !isIgnored(path));
}
