const HEADER_BYTES = 12;
const BYTES_BEFORE_PATH = 62;
const BYTES_BEFORE_ID = 40;
const BYTES_BEFORE_MODE = 24;
const BYTES_BEFORE_INODE = 20;

/** Where each path's entry starts. Reads version 2 of git's index, which it writes without any settings. */
export function trackedPaths(index: Buffer): Map<string, number> {
  if (index.readUInt32BE(4) !== 2) throw new Error("The index has an unknown version.");
  const paths = new Map<string, number>();
  let at = HEADER_BYTES;
  for (let left = index.readUInt32BE(8); left > 0; left--) {
    const end = index.indexOf(0, at + BYTES_BEFORE_PATH);
    paths.set(index.toString("utf8", at + BYTES_BEFORE_PATH, end), at);
    // One to eight NULs pad each entry to a multiple of eight bytes.
    at += (end - at + 8) & ~7;
  }
  return paths;
}

/** The low 32 bits, which is all that git keeps. */
export const inodeAt = (index: Buffer, at: number): number => index.readUInt32BE(at + BYTES_BEFORE_INODE);

export const entryAt = (index: Buffer, at: number): { mode: number; id: string } => ({
  mode: index.readUInt32BE(at + BYTES_BEFORE_MODE),
  id: index.toString("hex", at + BYTES_BEFORE_ID, at + BYTES_BEFORE_ID + 20),
});

/** The path and content id of every `.gitattributes`, as one text. Far quicker than reading all entries. */
export function attributeFileIds(index: Buffer): string {
  const name = ".gitattributes\0";
  let ids = "";
  for (let at = index.indexOf(name); at !== -1; at = index.indexOf(name, at + 1)) {
    // The two bytes before a path hold its length, which tells where it starts.
    const end = at + name.length - 1;
    let start = at;
    while (start > HEADER_BYTES + BYTES_BEFORE_PATH && index.readUInt16BE(start - 2) !== end - start) start--;
    ids += index.toString("latin1", start - BYTES_BEFORE_PATH + BYTES_BEFORE_ID, end);
  }
  return ids;
}
