import { isUtf8 } from "node:buffer";

type Encoding = "utf8" | "utf16le" | "utf16be" | "latin1" | "binary";

/** A file's text, and how it was stored. */
export interface DecodedText {
  text: string;
  encoding: Encoding;
  bom: Buffer;
}

/** Git looks for a NUL in as many. */
const BYTES_THAT_TELL_BINARY = 8000;

/** Loses nothing: bytes that are not Unicode are read as Latin-1, one character each. */
export function decode(bytes: Buffer): DecodedText {
  const start = bytes.toString("hex", 0, 3);
  if (/^(fffe|feff)/.test(start) && bytes.length % 2 === 0) {
    const encoding = start.startsWith("fffe") ? "utf16le" : "utf16be";
    const units = encoding === "utf16le" ? bytes.subarray(2) : Buffer.from(bytes.subarray(2)).swap16();
    const text = units.toString("utf16le");
    // UTF-32 starts the same way.
    if (!text.includes("\0")) return { text, encoding, bom: bytes.subarray(0, 2) };
  }
  const bom = bytes.subarray(0, start === "efbbbf" ? 3 : 0);
  const body = bytes.subarray(bom.length);
  const encoding = isUtf8(body) ? "utf8" : "latin1";
  const isBinary = body.subarray(0, BYTES_THAT_TELL_BINARY).includes(0);
  return { text: body.toString(encoding), encoding: isBinary ? "binary" : encoding, bom };
}

/** Gives `text` the line endings of `model`, if those are all CRLF. */
export function withLineEndingsOf(model: string, text: string): string {
  const isCrlf = model.includes("\r\n") && !/(?<!\r)\n/.test(model);
  return isCrlf ? text.replace(/\r?\n/g, "\r\n") : text;
}

/** Stores new text as the original was stored, or says why that cannot be done. */
export function encodeLike(original: DecodedText, content: string): Buffer | { reason: string } {
  const { encoding, bom } = original;
  if (encoding === "binary") return { reason: "it is a binary file" };
  const repeatsBom = bom.length > 0 && content.startsWith("\uFEFF") && !original.text.startsWith("\uFEFF");
  const text = withLineEndingsOf(original.text, repeatsBom ? content.slice(1) : content);
  const foreign = encoding === "latin1" ? /[\u0100-\u{10FFFF}]/u.exec(text) : null;
  if (foreign) return { reason: `it is not in Unicode, and cannot hold "${foreign[0]}"` };
  const body = encoding === "utf16be" ? Buffer.from(text, "utf16le").swap16() : Buffer.from(text, encoding);
  return Buffer.concat([bom, body]);
}
