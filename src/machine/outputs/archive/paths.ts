import { lstatSync, realpathSync, type Stats } from "node:fs";
import { dirname, join } from "node:path";
import { SdmError, codeOf } from "../../../support/errors.js";

/** How far one archive may expand. Packing checks it too, so that the goal which made it is the one to fail. */
export interface Bounds {
  bytes: number;
  entries: number;
}

export const BOUNDS: Bounds = { bytes: 20 * 2 ** 30, entries: 1_000_000 };

/** Gives a function that counts one entry, and throws once there is too much. */
export function entryCounter(bounds: Bounds): (size: number) => void {
  let [bytes, entries] = [0, 0];
  return (size) => {
    bytes += size;
    if (bytes <= bounds.bytes && ++entries <= bounds.entries) return;
    const limit = bytes > bounds.bytes ? describeSize(bounds.bytes) : `${bounds.entries} files`;
    throw new SdmError("too-large", `It holds more than ${limit}. Narrow its pattern, or split it.`);
  };
}

export function describeSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${["bytes", "KiB", "MiB", "GiB"][power]}`;
}

/** `./a//b/` becomes `a/b`, and the top folder "". Undefined for a path that may lead outside, or into `.git`. */
export function insidePath(path: string): string | undefined {
  const parts = path.split("/").filter((part) => part !== "" && part !== ".");
  // Some file systems ignore case, and some ignore invisible characters.
  const top = parts[0]?.replace(/\p{Default_Ignorable_Code_Point}/gu, "").toLowerCase();
  const isInside = !path.startsWith("/") && !path.includes("\0") && !parts.includes("..") && top !== ".git";
  return isInside ? parts.join("/") : undefined;
}

/** What is at a path, unless a link leads there. `root` is a real path. */
export function entryAt(root: string, path: string): Stats | undefined {
  const file = join(root, path);
  try {
    return realpathSync.native(dirname(file)) === dirname(file) ? lstatSync(file) : undefined;
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "ELOOP"].includes(codeOf(error) ?? "")) return undefined;
    throw error;
  }
}
