import { closeSync, constants, lstatSync, openSync, readSync, readlinkSync, type Stats } from "node:fs";
import { realpath } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { deflateRawSync, gzip } from "node:zlib";
import type { HeaderData } from "tar";
import { SdmError } from "../../../support/errors.js";
import { BOUNDS, entryCounter, insidePath, type Bounds } from "./paths.js";
import { walk } from "./select.js";

const TAR_BLOCK = 512;
const BATCH_BYTES = 2 ** 20;
const SAMPLE_BYTES = 4096;
const zeros = Buffer.alloc(2 * TAR_BLOCK);

/** A tar.gz of these paths of `dir`, with all that is below them. It reads only as fast as it is read. */
export async function* pack(dir: string, paths: readonly string[], bounds = BOUNDS): AsyncGenerator<Buffer> {
  const batch = Buffer.allocUnsafe(BATCH_BYTES);
  let filled = 0;
  for await (let piece of tarPieces(await realpath(dir), paths, bounds)) {
    while (piece.length > 0) {
      const copied = piece.copy(batch, filled);
      piece = piece.subarray(copied);
      filled += copied;
      if (filled < batch.length) break;
      yield await compress(batch);
      filled = 0;
    }
  }
  if (filled > 0) yield await compress(batch.subarray(0, filled));
}

/** Each batch is a gzip member of its own, so no time goes into images and jars, which are compressed already. */
function compress(batch: Buffer): Promise<Buffer> {
  const starts = [0.1, 0.35, 0.6, 0.85].map((share) => Math.floor(share * batch.length));
  const sample = Buffer.concat(starts.map((start) => batch.subarray(start, start + SAMPLE_BYTES)));
  const shrinks = deflateRawSync(sample, { level: 1 }).length < 0.95 * sample.length;
  return promisify(gzip)(batch, { level: shrinks ? 1 : 0, chunkSize: batch.length + 1024 });
}

/** A piece is good only until the next is asked for. */
async function* tarPieces(root: string, paths: readonly string[], bounds: Bounds): AsyncGenerator<Buffer> {
  const { Header, Pax } = await import("tar");
  const count = entryCounter(bounds);
  const firstNames = new Map<string, string>();
  const scratch = Buffer.allocUnsafe(BATCH_BYTES);
  for (const given of paths) {
    const top = insidePath(given);
    if (top === undefined) throw new SdmError("invalid", `"${given}" is not in the working copy.`);
    for await (const { path } of walk(root, top)) {
      const fields = fieldsOf(root, path, firstNames);
      if (!fields) continue;
      const { size = 0, linkpath } = fields;
      count(size);
      const header = new Header(fields);
      const block = Buffer.alloc(TAR_BLOCK);
      if (header.encode(block)) yield new Pax({ path: fields.path, linkpath, size }).encode();
      yield block;
      if (size > 0) yield* contents(root, path, size, scratch);
    }
  }
  yield zeros;
}

/** Undefined for sockets, pipes and devices, which mean nothing elsewhere. */
function fieldsOf(root: string, path: string, firstNames: Map<string, string>): HeaderData | undefined {
  const file = join(root, path);
  const stats: Stats = lstatSync(file);
  const common = { path, mode: stats.mode & 0o777, mtime: stats.mtime, uid: 0, gid: 0, size: 0 };
  if (stats.isDirectory()) return { ...common, type: "Directory", path: `${path}/` };
  if (stats.isSymbolicLink()) return { ...common, type: "SymbolicLink", linkpath: readlinkSync(file) };
  if (!stats.isFile()) return undefined;
  if (stats.nlink > 1) {
    const { dev, ino } = lstatSync(file, { bigint: true });
    const first = firstNames.get(`${dev}:${ino}`);
    if (first !== undefined) return first === path ? undefined : { ...common, type: "Link", linkpath: first };
    firstNames.set(`${dev}:${ino}`, path);
  }
  return { ...common, type: "File", size: stats.size };
}

function* contents(root: string, path: string, size: number, scratch: Buffer): Generator<Buffer> {
  const fd = openSync(join(root, path), constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  try {
    for (let left = size; left > 0;) {
      const read = readSync(fd, scratch, 0, Math.min(left, scratch.length), null);
      if (read === 0) throw new SdmError("failed", `${path} shrank while it was being saved.`);
      left -= read;
      yield scratch.subarray(0, read);
    }
  } finally {
    closeSync(fd);
  }
  yield zeros.subarray(0, (TAR_BLOCK - (size % TAR_BLOCK)) % TAR_BLOCK);
}
