import {
  microgrammar,
  type Definitions,
  type InputStream,
  type MicrogrammarDefinition,
} from "../../src/microgrammar/index.js";

type Definition = MicrogrammarDefinition | Definitions;

export const values = (definition: Definition, input: string) =>
  microgrammar(definition)
    .findMatches(input)
    .map((match) => match.$value);

export const texts = (definition: Definition, input: string) =>
  microgrammar(definition)
    .findMatches(input)
    .map((match) => match.$matched);

export const offsets = (definition: Definition, input: string) =>
  microgrammar(definition)
    .findMatches(input)
    .map((match) => match.$offset);

/** Gives at most `size` characters for each read. */
export function streamOf(text: string, size = 1): InputStream & { offset: number } {
  return {
    offset: 0,
    exhausted() {
      return this.offset >= text.length;
    },
    read(n) {
      return text.slice(this.offset, (this.offset += Math.min(n, size)));
    },
  };
}
