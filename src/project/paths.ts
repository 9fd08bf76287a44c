import { posix } from "node:path";
import { SdmError } from "../support/errors.js";
import { type EntryKind, isFile, type Storage } from "./storage/storage.js";

const MAX_LINKS = 16;

/** `./a//b/` becomes `a/b`, and the top folder "". */
export function normalPath(path: string): string {
  const normal = normalInside(path);
  if (normal !== undefined) return normal;
  throw new SdmError(
    "invalid",
    `${JSON.stringify(path)} is not inside the project. Give a path from its top folder, such as "src/app.ts".`,
  );
}

function normalInside(path: string): string | undefined {
  const normal = posix.normalize(path);
  if (/^\/|^\.\.(\/|$)|\0/.test(normal)) return undefined;
  return normal.replace(/^\.\/?$|\/$/, "");
}

export function joinPath(folder: string, name: string): string {
  return folder === "" ? name : `${folder}/${name}`;
}

/** In any case, since some file systems ignore it. */
function isInGitDir(path: string): boolean {
  return /(^|\/)\.git(\/|$)/i.test(path);
}

export function isHiddenFromGlobs(path: string): boolean {
  return /^target\/|(^|\/)(node_modules\/|\.git(\/|$))/.test(path);
}

/** What a path leads to for reading. Links are followed, but only inside the project. */
export function follow(
  storage: Storage,
  path: string,
  links = 0,
): { path: string; kind: EntryKind } | undefined {
  if (isInGitDir(path) || links > MAX_LINKS) return undefined;
  const { at, kind } = descend(storage, path);
  if (kind !== "link") return kind && at === path ? { path, kind } : undefined;
  const target = storage.readLink(at);
  const next = posix.isAbsolute(target)
    ? undefined
    : normalInside(posix.join(posix.dirname(at), target) + path.slice(at.length));
  return next === undefined ? undefined : follow(storage, next, links + 1);
}

/** What is at the path itself, for changing it. A change never goes through a link or into a submodule. */
export function entryToChange(storage: Storage, path: string): EntryKind | undefined {
  if (path === "") throw cannotChange(".", "it is the project's top folder");
  if (isInGitDir(path)) throw cannotChange(path, "it belongs to git");
  const { at, kind } = descend(storage, path);
  if (at === path) return kind;
  if (kind === "link" || kind === "submodule") throw cannotChange(path, `${at} is a ${kind}`);
  return undefined;
}

/** Throws unless a file can be put at the path. */
export function checkRoomForFile(storage: Storage, path: string): void {
  entryToChange(storage, path);
  const { at, kind } = descend(storage, path);
  if (kind === undefined || (at === path && isFile(kind))) return;
  throw cannotChange(path, `${at} is a ${isFile(kind) ? "file" : kind}. Delete that first`);
}

/** Walks down the path to its end, or to the first part that is not a folder. */
function descend(storage: Storage, path: string): { at: string; kind: EntryKind | undefined } {
  for (let end = path.indexOf("/"); end !== -1; end = path.indexOf("/", end + 1)) {
    const kind = storage.kindOf(path.slice(0, end));
    if (kind !== "directory") return { at: path.slice(0, end), kind };
  }
  return { at: path, kind: storage.kindOf(path) };
}

function cannotChange(path: string, reason: string): SdmError {
  return new SdmError("invalid", `Cannot change ${path}: ${reason}.`);
}

export function noSuchFile(path: string): SdmError {
  return new SdmError("not-found", `The project has no file ${path}.`);
}
