import { LRUCache } from "lru-cache";
import picomatch from "picomatch";
import type { Globs } from "./project.js";

export interface FileSelection {
  /** The deepest folder that holds every match. */
  folder: string;
  matches: (path: string) => boolean;
}

/** A machine's rules ask the same few globs on every push. */
const compiled = new LRUCache<string, FileSelection>({ max: 500 });

export function selectionOf(globs: Globs): FileSelection {
  const patterns = typeof globs === "string" ? [globs] : globs;
  const isExclusion = (glob: string) => /^!(?!\()/.test(glob);
  const excluded = patterns.filter(isExclusion).map((glob) => compile(glob.slice(1)));
  const included = patterns.filter((glob) => !isExclusion(glob)).map(compile);
  if (included.length === 0 && excluded.length > 0) included.push(compile("**"));
  if (included.length === 1 && excluded.length === 0) return included[0]!;
  const folder = included[0]?.folder ?? "";
  return {
    folder: included.every((glob) => glob.folder === folder) ? folder : "",
    matches: (path) =>
      included.some((glob) => glob.matches(path)) && !excluded.some((glob) => glob.matches(path)),
  };
}

function compile(given: string): FileSelection {
  let selection = compiled.get(given);
  if (!selection) {
    const glob = given.replace(/^(\.\/)+/, "");
    const pattern = glob === "" ? /^$/ : picomatch.makeRe(glob, { dot: true, flags: "s" });
    // The plain text at both ends rules out most paths, at a fraction of the pattern's cost.
    const isPlain = !glob.includes("|");
    const folder = (isPlain && /^(?:\.?\w[\w.-]*\/)+/.exec(glob)?.[0].slice(0, -1)) || "";
    const ending = (isPlain && !glob.includes("\\") && /[\w.-]*$/.exec(glob)?.[0]) || "";
    selection = {
      folder,
      matches: (path) =>
        path.endsWith(ending) && path.startsWith(folder) && (path === glob || pattern.test(path)),
    };
    compiled.set(given, selection);
  }
  return selection;
}
