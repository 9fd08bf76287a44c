/** What a person has typed. */
export interface Draft {
  phrase: string;
  terms: string;
  text: string;
}

export const MAX_LENGTHS = { phrase: 2_000, terms: 20_000, text: 500_000 };
/** Chat programs and mail cut longer links. */
export const MAX_FRAGMENT = 16_000;

const PREFIX = "#v1.";

/** Undefined if it is too long for a link. */
export function fragmentOf({ phrase, terms, text }: Draft): string | undefined {
  const bytes = new TextEncoder().encode(JSON.stringify([phrase, terms, text]));
  if (PREFIX.length + Math.ceil((bytes.length * 4) / 3) > MAX_FRAGMENT) return undefined;
  const base64 = btoa(String.fromCharCode(...bytes));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Undefined if it is broken. */
export function draftIn(fragment: string): Draft | undefined {
  if (!fragment.startsWith(PREFIX) || fragment.length > MAX_FRAGMENT) return undefined;
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (char) => char.charCodeAt(0));
    const parts: unknown = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
    if (!Array.isArray(parts) || parts.length !== 3) return undefined;
    if (!parts.every((part) => typeof part === "string")) return undefined;
    // A text box holds only LF, and offsets must agree with it.
    const [phrase = "", terms = "", text = ""] = parts.map((part) => part.replaceAll(/\r\n?/g, "\n"));
    return { phrase, terms, text };
  } catch {
    return undefined;
  }
}

/** `text` with some of a match's values replaced, as an updatable match would leave it. */
export function withValues(
  text: string,
  values: readonly { start: number; end: number }[],
  typed: Readonly<Record<number, string>>,
): string {
  return values.reduceRight(
    (result, { start, end }, index) =>
      typed[index] === undefined ? result : result.slice(0, start) + typed[index] + result.slice(end),
    text,
  );
}
