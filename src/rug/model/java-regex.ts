import { unsupported } from "./members.js";

const POSIX_CLASSES: Record<string, string> = {
  Lower: "a-z",
  Upper: "A-Z",
  Alpha: "a-zA-Z",
  Digit: "0-9",
  Alnum: "a-zA-Z0-9",
  XDigit: "0-9a-fA-F",
  Punct: "!-/:-@\\[-`{-~",
  Blank: " \\t",
  Space: "\\s",
};
const ESCAPES: Record<string, string> = {
  "\\A": "(?<![^])",
  "\\z": "(?![^])",
  "\\Z": "(?=(?:\\r?\\n)?(?![^]))",
  "\\R": "(?:\\r\\n|[\\n\\r])",
  "\\h": "[ \\t]",
};

/** Rugs write regular expressions as strings in Java's syntax. `whole` makes one match all of a text. */
export function javaRegex(pattern: string, { whole = false, global = false } = {}): RegExp {
  const [, anchor = "", flags = "", body = ""] = /^(\^?)(?:\(\?([ims]+)\))?([^]*)$/.exec(pattern) ?? [];
  const refuse = (part: string) => unsupported(`${part} in the regular expression ${pattern}`);
  let isInClass = false;
  const source = body.replace(
    /\\Q([^]*?)(?:\\E|$)|\\[pP]\{(\w+)\}|\\[^]|&&|[[\]]/g,
    (token, quoted?: string, name?: string) => {
      if (quoted !== undefined) return quoted.replace(/[^\w\s]/g, "\\$&");
      if (name) {
        const characters = token[1] === "p" && Object.hasOwn(POSIX_CLASSES, name) && POSIX_CLASSES[name];
        if (!characters) throw refuse(token);
        return isInClass ? characters : `[${characters}]`;
      }
      // JavaScript would take these, and mean something else.
      if (token === "\\G" || (isInClass && (token === "&&" || token === "["))) throw refuse(token);
      if (token === "[" || token === "]") isInClass = token === "[";
      return isInClass ? token.replace("\\h", " \\t") : (ESCAPES[token] ?? token);
    },
  );
  try {
    const all = [...new Set(flags)].join("") + (global ? "g" : "");
    return new RegExp(whole ? `(?<![^])(?:${source})(?![^])` : anchor + source, all);
  } catch (error) {
    throw unsupported(`The regular expression ${pattern}`, (error as Error).message);
  }
}

/** As Java's `replaceAll`: `$0`, `$1` and `${name}` are groups, and a backslash quotes what follows it. */
export function replaceMatches(text: string, pattern: string, replacement: string): string {
  const translated = replacement.replace(
    /\\([^])|\$\{(\w+)\}|\$0|\$(?!\d)/g,
    (token, quoted?: string, name?: string) => {
      if (name) return `$<${name}>`;
      return token === "$0" ? "$&" : (quoted ?? token).replace("$", "$$$$");
    },
  );
  return text.replace(javaRegex(pattern, { global: true }), translated);
}
