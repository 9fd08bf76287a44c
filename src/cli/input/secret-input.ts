import { createReadStream } from "node:fs";
import { codeOf, SdmError } from "../../support/errors.js";

/** Enough for the hub's limit of 64 KiB, saved as UTF-16. */
const MAX_INPUT_BYTES = 132 * 1024;
const [INTERRUPT, END_OF_INPUT, ERASE_LINE] = ["\x03", "\x04", "\x15"];
const ERASE = ["\x7f", "\b"];
/** While these are on, a terminal marks the start and the end of what is pasted. */
const [PASTE_MARKS_ON, PASTE_MARKS_OFF] = ["\x1b[?2004h", "\x1b[?2004l"];
const [PASTE_START, PASTE_END] = ["\x1b[200~", "\x1b[201~"];

/** A secret's value, from a pipe, a file or a terminal, which does not show it. */
export async function readSecretValue(name: string, command = `sdm secret set ${name}`): Promise<string> {
  const value = tidy(process.stdin.isTTY ? await typed(name) : decode(await bytesOf(process.stdin)));
  if (value.trim() !== "") return value;
  throw new SdmError("usage", `No value was given. Type it, or pipe it in: ${command} < FILE`);
}

/** Undefined on a terminal, and when nothing is piped in. */
export async function readSecretIfPiped(): Promise<string | undefined> {
  const value = process.stdin.isTTY ? "" : tidy(decode(await bytesOf(process.stdin)));
  return value.trim() === "" ? undefined : value;
}

/** The error leaves the path out, since someone may have given the secret in its place. */
export async function readSecretFile(path: string): Promise<string> {
  const bytes = await bytesOf(path === "-" ? process.stdin : createReadStream(path)).catch(
    (error: unknown) => {
      if (error instanceof SdmError) throw error;
      throw new SdmError(
        "usage",
        `Cannot read the file with the credentials (${codeOf(error)}). Check its path.`,
      );
    },
  );
  const value = tidy(decode(bytes));
  if (value.trim() !== "") return value;
  throw new SdmError("usage", "The file with the credentials is empty.");
}

/** One line loses its ending. Several keep theirs, as LF: ssh refuses a key with CRLF, or with none at its end. */
function tidy(text: string): string {
  const lines = text.replaceAll("\r\n", "\n");
  const [first = "", ...rest] = lines.split("\n");
  return rest.every((line) => line === "") ? first : lines;
}

async function bytesOf(input: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of input) {
    size += chunk.length;
    if (size > MAX_INPUT_BYTES)
      throw new SdmError("usage", "The value is over 64 KiB, the limit for a secret.");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Drops a byte order mark. Windows PowerShell saves UTF-16 with one. */
function decode(bytes: Buffer): string {
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new SdmError("usage", "The value is not UTF-8 text. Encode it first, such as with base64.");
  }
}

async function typed(name: string): Promise<string> {
  const { stdin, stderr } = process;
  const marks = (code: string): string => (stderr.isTTY ? code : "");
  stdin.setRawMode(true).setEncoding("utf8");
  stderr.write(`${marks(PASTE_MARKS_ON)}Value of ${name} (not shown): `);
  try {
    let keys = "";
    for await (const chunk of stdin.iterator({ destroyOnReturn: false }) as AsyncIterable<string>) {
      if (chunk.includes(INTERRUPT)) break;
      keys += chunk;
      const isPasting = keys.lastIndexOf(PASTE_START) > keys.lastIndexOf(PASTE_END);
      if (!isPasting && ["\r", "\n", END_OF_INPUT].includes(keys.slice(-1))) return textOf(keys);
    }
    throw new SdmError("canceled", "Nothing was stored.");
  } finally {
    stdin.setRawMode(false).destroy();
    stderr.write(`${marks(PASTE_MARKS_OFF)}\n`);
  }
}

function textOf(keys: string): string {
  const kept: string[] = [];
  for (const key of keys.replaceAll(PASTE_START, "").replaceAll(PASTE_END, "")) {
    if (ERASE.includes(key)) kept.pop();
    else if (key === ERASE_LINE) kept.length = 0;
    else if (key !== END_OF_INPUT) kept.push(key);
  }
  return kept.join("").replace(/\r\n?/g, "\n").replace(/\n+$/, "\n");
}
