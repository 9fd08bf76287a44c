import type { Notation, Terms } from "./read-terms.js";

/** Written from what was read, never from what was typed, so a shared link cannot put code of its own in it. */
export function toTypeScript(phrase: string, terms: Terms): string {
  const imports = new Set(["microgrammar"]);

  const write = (notation: Notation, indent: string): string => {
    if (notation.kind === "plain") return JSON.stringify(notation.value);
    if (notation.kind === "regex") return String(notation.value);
    if (notation.kind === "object") {
      const inner = `${indent}  `;
      const lines = notation.entries.map(
        ({ name, value }) =>
          `${inner}${name === undefined ? "..." : `${keyOf(name)}: `}${write(value, inner)},\n`,
      );
      return `{\n${lines.join("")}${indent}}`;
    }
    const { word, args } = notation;
    imports.add(word.name);
    if (!("takes" in word)) return word.name;
    return `${word.kind === "class" ? "new " : ""}${word.name}(${args.map((arg) => write(arg, indent)).join(", ")})`;
  };

  const entries: Terms["entries"] = [];
  if (phrase) entries.push({ name: "phrase", value: { kind: "plain", value: phrase } });
  if (terms.entries.length > 0) entries.push({ name: "terms", value: terms });
  const definition = write({ kind: "object", entries }, "");
  const names = [...imports].sort((one, other) => one.localeCompare(other, "en")).join(", ");
  return `import { ${names} } from "open-sdm/microgrammar";\n\nexport const grammar = microgrammar(${definition});\n`;
}

const keyOf = (name: string): string => (/^\d/.test(name) ? JSON.stringify(name) : name);
