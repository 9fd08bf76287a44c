import * as fs from "node:fs";
import { realpath, rm } from "node:fs/promises";
import { join, posix } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import type { ReadEntry } from "tar";
import { SdmError, codeOf, messageOf } from "../../../support/errors.js";
import { BOUNDS, entryAt, entryCounter, insidePath, type Bounds } from "./paths.js";

/** Room for an entry's headers, with the longest path and link. */
const HEADER_BYTES = 10 * 1024;

interface UnpackOptions {
  /** Leaves what is there already, so that a failure leaves the folder just as it was. */
  keepExisting?: boolean;
  bounds?: Bounds;
  signal?: AbortSignal;
}

/**
 * Unpacks a tar.gz into `dir`, and takes back what it added if it fails. The `tar` package only parses: its
 * own extraction drops links that point outside, which a virtualenv needs, and knows nothing of `.git`.
 */
export async function unpack(
  archive: AsyncIterable<Uint8Array>,
  dir: string,
  { keepExisting = false, bounds = BOUNDS, signal }: UnpackOptions = {},
): Promise<void> {
  const { Parser } = await import("tar");
  const target = new Target(await realpath(dir), keepExisting);
  const count = entryCounter(bounds);
  let room = bounds.bytes + bounds.entries * HEADER_BYTES;
  let isWhole = false;

  // Every listener is synchronous, so what they throw comes out of `write`, and nothing piles up.
  const parser = new Parser({ strict: true, brotli: false, zstd: false });
  parser.on("error", (error: unknown) => {
    throw damaged(messageOf(error));
  });
  parser.on("eof", () => (isWhole = true));
  parser.on("entry", (entry: ReadEntry) => {
    count(entry.size);
    target.add(entry);
    entry.resume();
  });
  const parse = async (chunks: AsyncIterable<Buffer>): Promise<void> => {
    for await (const chunk of chunks) {
      if ((room -= chunk.length) < 0) throw new SdmError("too-large", "The archive expands too far.");
      if (!isWhole) parser.write(chunk);
    }
    if (!isWhole) throw damaged("it ends early");
  };

  let failure: unknown;
  try {
    // `pipeline` would report the abort that follows from the failure, and not the failure.
    const parseAndNote = (chunks: AsyncIterable<Buffer>): Promise<void> =>
      parse(chunks).catch((error: unknown) => {
        throw (failure = error);
      });
    await pipeline(archive, createGunzip({ chunkSize: 128 * 1024 }), parseAndNote, { signal });
  } catch (thrown) {
    isWhole = true;
    await target.undo();
    const error = failure ?? thrown;
    throw codeOf(error)?.startsWith("Z_") ? damaged(messageOf(error)) : error;
  }
}

const damaged = (reason: string): SdmError => new SdmError("invalid", `The archive is damaged: ${reason}.`);

const refused = (path: string, reason: string): SdmError =>
  new SdmError("forbidden", `The archive's entry ${JSON.stringify(path.slice(0, 200))} ${reason}.`);

/** Writes entries below a folder. It never follows a link, and never writes into a file that was there. */
class Target {
  /** The paths that are known to be real folders, and whether this archive made each. */
  readonly #folders = new Map([[".", false]]);
  readonly #added: string[] = [];
  #openFile: number | undefined;

  constructor(
    private readonly root: string,
    private readonly keepExisting: boolean,
  ) {}

  add(entry: ReadEntry): void {
    const path = insidePath(entry.path);
    if (path === undefined) throw refused(entry.path, "leads outside the working copy or into .git");
    if (path === "") return;
    const file = join(this.root, path);
    const mode = (entry.mode ?? 0o644) & 0o777;
    if (entry.type === "Directory") {
      // A folder that its owner cannot write to could be neither filled nor cleaned up.
      if (this.#ensureFolder(path) || !this.keepExisting) fs.chmodSync(file, mode | 0o700);
      return;
    }
    this.#ensureFolder(posix.dirname(path));
    if (!this.#makeRoom(path)) return;
    if (entry.type === "SymbolicLink") fs.symlinkSync(entry.linkpath ?? "", file);
    else if (entry.type === "Link") fs.linkSync(this.#sourceOf(entry), file);
    else if (entry.type === "File") this.#write(entry, file, mode);
    else throw refused(path, "is not a file, a folder or a link");
  }

  async undo(): Promise<void> {
    if (this.#openFile !== undefined) fs.closeSync(this.#openFile);
    for (const path of this.#added) {
      if (entryAt(this.root, path)) await rm(join(this.root, path), { recursive: true, force: true });
    }
  }

  /** Returns whether this archive made it. */
  #ensureFolder(path: string): boolean {
    let isNew = this.#folders.get(path);
    if (isNew !== undefined) return isNew;
    this.#ensureFolder(posix.dirname(path));
    const file = join(this.root, path);
    isNew = !fs.lstatSync(file, { throwIfNoEntry: false })?.isDirectory();
    if (isNew && !this.#makeRoom(path)) throw refused(path, "is a folder, but not in the working copy");
    if (isNew) fs.mkdirSync(file);
    this.#folders.set(path, isNew);
    return isNew;
  }

  /** False if something is there that must stay. */
  #makeRoom(path: string): boolean {
    const file = join(this.root, path);
    const present = fs.lstatSync(file, { throwIfNoEntry: false });
    if (!present) {
      if (!this.#folders.get(posix.dirname(path))) this.#added.push(path);
    } else if (this.keepExisting) {
      return false;
    } else if (present.isDirectory()) {
      fs.rmSync(file, { recursive: true });
      // All of them, since a file system that ignores case may know this one by another name.
      this.#folders.clear();
      this.#folders.set(".", false);
    } else {
      fs.unlinkSync(file);
    }
    return true;
  }

  #sourceOf({ path, linkpath = "" }: ReadEntry): string {
    const source = insidePath(linkpath);
    if (source && entryAt(this.root, source)?.isFile()) return join(this.root, source);
    throw refused(path, "is a hard link to something other than a file of the working copy");
  }

  #write(entry: ReadEntry, file: string, mode: number): void {
    const fd = (this.#openFile = fs.openSync(file, "wx", 0o600));
    entry.on("end", () => {
      fs.fchmodSync(fd, mode);
      if (entry.mtime) fs.futimesSync(fd, entry.mtime, entry.mtime);
      this.#openFile = undefined;
      fs.closeSync(fd);
    });
    entry.on("data", (chunk) => fs.writeFileSync(fd, chunk));
  }
}
