import { inspect } from "node:util";

/** A shorter line of a value, such as `},`, gives nothing away and would be masked all over a log. */
const SHORTEST_PART = 4;
/** Where `base64`, PEM and `xxd -p` break their lines. */
const BASE64_WIDTHS = [76, 64];
const HEX_WIDTH = 60;

/** The texts that give a value away: itself, each of its lines, and what common tools make of it. */
export function formsOf(value: string): string[] {
  const whole = value.trim();
  if (whole === "") return [];
  const parts = [...whole.split(/[\r\n]+/).map((line) => line.trim()), ...quotedForms(whole)];
  // `echo` adds a newline, and a file has one, which changes how the end is encoded.
  const encoded = [...new Set([whole, value, `${value}\n`])].flatMap((text) => encodings(Buffer.from(text)));
  return [...new Set([whole, ...[...parts, ...encoded].filter((form) => form.length >= SHORTEST_PART)])];
}

function quotedForms(text: string): string[] {
  return [
    JSON.stringify(text).slice(1, -1),
    inspect(text, { breakLength: Infinity, maxStringLength: null }).slice(1, -1),
    // As `set -x` shows it, in bash and in dash.
    text.replaceAll("'", "'\\''"),
    text.replaceAll("'", `'"'"'`),
    encodeURIComponent(Buffer.from(text).toString()),
    new URLSearchParams({ "": text }).toString().slice(1),
  ];
}

function encodings(bytes: Buffer): string[] {
  const [base64, hex] = [bytes.toString("base64"), bytes.toString("hex")];
  const embedded = [0, 1, 2].map((offset) => base64Within(bytes, offset));
  return [
    ...[base64, ...embedded].flatMap((form) => [form, form.replaceAll("+", "-").replaceAll("/", "_")]),
    ...BASE64_WIDTHS.flatMap((width) => wrapped(base64, width)),
    ...[hex, hex.toUpperCase()].flatMap((form) => [form, ...wrapped(form, HEX_WIDTH)]),
  ];
}

/** The characters that depend on these bytes alone when others surround them, as in `user:password`. */
function base64Within(bytes: Buffer, offset: number): string {
  const encoded = Buffer.concat([Buffer.alloc(offset), bytes]).toString("base64");
  return encoded.slice(Math.ceil((offset * 8) / 6), Math.floor(((offset + bytes.length) * 8) / 6));
}

const wrapped = (text: string, width: number): string[] => text.match(new RegExp(`.{1,${width}}`, "g")) ?? [];
