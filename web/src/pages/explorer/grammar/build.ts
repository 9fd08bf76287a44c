import { Microgrammar, type Definitions } from "../../../../../src/microgrammar/index.js";
import type { Notation, Terms } from "./read-terms.js";

/** With no phrase, the terms are the grammar. */
export function buildGrammar(phrase: string, terms: Terms): Microgrammar {
  const definitions = valueOf(terms) as Definitions;
  return phrase ? Microgrammar.fromString(phrase, definitions) : Microgrammar.fromDefinitions(definitions);
}

function valueOf(notation: Notation): unknown {
  if (notation.kind === "object") {
    return Object.fromEntries(
      notation.entries.flatMap(({ name, value }) =>
        name === undefined ? Object.entries(valueOf(value) as object) : [[name, valueOf(value)]],
      ),
    );
  }
  if (notation.kind !== "word") return notation.value;
  const { word } = notation;
  const args = notation.args.map(valueOf) as never[];
  if (word.kind === "class") return new word.value(...args);
  return word.kind === "function" ? word.value(...args) : word.value;
}
